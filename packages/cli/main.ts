#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { CastlistError } from '../runtime/problem.js';
import type { ExitStatus, Flags } from './flags.js';
import { printProblems } from './terminal.js';
import { enableTypeScript } from './enable-typescript.js';

/** Set by the build. */
declare const VERSION: string;

const program = new Command('castlist')
  .description('Dependency injection whose wiring lives in a config file, and is proven before it runs.')
  .version(VERSION)
  .option('--config <file>', 'the config file (default: castlist.{yaml,yml,json,properties})')
  .option(
    '--env <name>',
    'an environment, or several with commas or repeats; base is the one with no overlay',
    (it, earlier?: string) => (earlier ? `${earlier},${it}` : it),
  )
  .option('--root <dir>', 'a folder where names are looked up; may be repeated', (it, all: string[] = []) => [
    ...all,
    it,
  ])
  .option('--parent <name>', 'an export that is an inversify container, or a function that gives one')
  .option('--chained', "join the parent's members of a collection with the config's")
  .option('--no-chained', "leave the parent's members out where the config has some, with no warning")
  .option('--no-import', "read the application's modules and run none (not with run)")
  .option('--json', 'print JSON')
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError('Run "castlist --help" for the commands and flags.')
  .exitOverride();

/** A command's module is imported only when it is called. */
type Load<F> = () => Promise<(flags: Flags & F, ...words: string[]) => Promise<ExitStatus>>;

function command<F>(usage: string, description: string, load: Load<F>): Command {
  const it = program.command(usage).description(description);
  return it.action(async () => {
    const flags = it.optsWithGlobals<Flags & F>();
    if (it.name() === 'run' && !flags.import)
      it.error("error: run has to import modules, so it takes no '--no-import'");
    try {
      const action = await load();
      enableTypeScript();
      process.exitCode = await action(flags, ...it.args);
    } catch (error) {
      if (!(error instanceof CastlistError)) throw error;
      printProblems(error.problems, flags);
      process.exitCode = 1;
    }
  });
}

function milliseconds(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number of milliseconds.');
  return Number(text);
}

command(
  'init',
  'write a small working config and its classes',
  async () => (await import('./commands/init-command.js')).init,
);

command(
  'migrate <source>',
  'write a config from an inversify container or a YAML file of node-dependency-injection, and compare the two',
  async () => (await import('./commands/migrate.js')).migrate,
)
  .option('--out <file>', 'the config to write (default: castlist.yaml)')
  .option('--autowire', 'turn autowiring on, and leave out the arguments that it gives')
  .option('--check', 'write nothing, and compare the existing config with the source');

command(
  'run <token> [method]',
  'start the container, call a method of a service (default: run), then dispose',
  async () => (await import('./commands/run-command.js')).run,
)
  .option('--watch', 'stay running, reload when the config changes, and call the method again if it has ended')
  .option(
    '--timeout <ms>',
    'the longest wait for any one factory, init or disposer (default: 30000 for a disposer)',
    milliseconds,
  );

command(
  'check',
  'report every problem of the base and of each overlay, building nothing',
  async () => (await import('./commands/check-command.js')).check,
)
  .option('--types', "also prove the wiring against the application's types")
  .option('--strict', 'fail on notes too');

command('list', 'list the bindings', async () => (await import('./commands/list-command.js')).list);

command(
  'explain <token>',
  'show what a token resolves to, where it is defined, what it needs and what uses it',
  async () => (await import('./commands/explain-command.js')).explain,
);

command(
  'diff <from> <to>',
  'show what differs between two environments, and which services that touches',
  async () => (await import('./commands/diff-command.js')).diff,
);

command('graph', 'draw the wiring', async () => (await import('./commands/graph-command.js')).graph)
  .addOption(
    new Option('--format <format>', "default: by --out's extension, else mermaid").choices([
      'mermaid',
      'dot',
      'json',
      'html',
    ]),
  )
  .option('--out <file>', 'the file to write, in place of standard output');

command(
  'lsp',
  'serve an editor, on standard input and output',
  async () => (await import('./commands/lsp-command.js')).lsp,
)
  .option('--stdio', 'accepted, since editors pass it')
  .addOption(new Option('--clientProcessId <id>').hideHelp());

/** A command that writes a module, to a file whose name matches `names`. */
function generator(name: 'types' | 'compile', description: string, names: RegExp, kinds: string): Command {
  const out = (file: string): string => {
    if (!names.test(file)) throw new InvalidArgumentError(`It must be a ${kinds} file.`);
    return file;
  };
  return command(name, description, async () => (await import('./commands/generate-command.js'))[name])
    .requiredOption('--out <file>', `the ${kinds} file to write`, out)
    .option('--check', 'write nothing, and fail if the file is stale')
    .addOption(
      new Option('--extension <ending>', 'how imports of sources end (default: as the project needs)').choices([
        'js',
        'ts',
        'none',
      ]),
    );
}

generator('types', 'write the Services interface', /\.[cm]?ts$/, '.ts or .d.ts');
generator('compile', 'write the wiring of one environment as plain code', /(?<!\.d)\.m?[jt]s$/, '.ts, .js or .mjs')
  .option('--sync', 'have createContainer return the container itself, and import everything statically')
  .addOption(
    new Option('--watch', 'stay running, and compile again when a config or a source changes').conflicts('check'),
  );

// The reader of a pipe, such as `head`, may close it early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode && 2;
}
// A module that was imported may have left a timer or a socket open.
await Promise.all(
  [process.stdout, process.stderr].map((stream) => new Promise((flushed) => stream.write('', flushed))),
);
process.exit();
