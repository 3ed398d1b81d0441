#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { CastlistError } from '../runtime/problem.js';
import type { ExitStatus, Flags } from './flags.js';
import { printProblems } from './terminal.js';
import { enableTypeScript } from './enable-typescript.js';

/** Set by the build. */
declare const VERSION: string;

const GRAPH_FORMATS = ['mermaid', 'dot', 'json', 'html'];
const ENDINGS = ['js', 'ts', 'none'];

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const onlyOption = (): Option =>
  new Option('--only <token>', 'hold just this token or @all(tag), and what it needs; may be repeated').argParser(
    collect,
  );

const program = new Command('castlist')
  .description('Dependency injection whose wiring lives in a config file, and is proven before it runs.')
  .version(VERSION)
  .option('--config <file>', 'the config file (default: castlist.{yaml,yml,json,properties})')
  .option(
    '--env <name>',
    'an environment, or several with commas or repeats; base is the one with no overlay',
    (it, earlier?: string) => (earlier ? `${earlier},${it}` : it),
  )
  .option('--root <dir>', 'a folder where names are looked up; may be repeated', collect)
  .option('--parent <name>', 'an export that is an inversify container, or a function that gives one')
  .option('--chained', "join the parent's members of a collection with the config's")
  .option('--no-chained', "leave the parent's members out where the config has some, with no warning")
  .option('--no-import', "read the application's modules and run none (not with run)")
  .option('--json', 'print JSON')
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError('Run "castlist --help" for the commands and flags.')
  .exitOverride();

/** A command's function. Each declares the flags that it takes, which commander has parsed by then. */
type Action = (flags: never, ...words: string[]) => Promise<ExitStatus>;

/** Adds a command. `load` imports its module, which exports it under `name`, only when the command is called. */
function command<N extends string>(
  name: N,
  description: string,
  load: () => Promise<Record<NoInfer<N>, Action>>,
): Command {
  const it = program.command(name).description(description);
  return it.action(async () => {
    const flags = it.optsWithGlobals<Flags>();
    if (it.name() === 'run' && !flags.import)
      it.error("error: run has to import modules, so it takes no '--no-import'");
    try {
      const action = (await load())[name];
      enableTypeScript();
      process.exitCode = await action(flags as never, ...it.args);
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

command('init', 'write a small working config and its classes', () => import('./commands/init-command.js'));

command(
  'migrate',
  'write a config from an inversify container or a YAML file of node-dependency-injection, and compare the two',
  () => import('./commands/migrate.js'),
)
  .arguments('<source>')
  .option('--out <file>', 'the config to write (default: castlist.yaml)')
  .option('--autowire', 'turn autowiring on, and leave out the arguments that it gives')
  .option('--check', 'write nothing, and compare the existing config with the source');

command(
  'run',
  'start the container, call a method of a service (default: run), then dispose',
  () => import('./commands/run-command.js'),
)
  .arguments('<token> [method]')
  .addOption(onlyOption())
  .option('--timings', 'print where the start went, to standard error')
  .option('--trace <file>', 'write where the start went in the Trace Event format, which Perfetto opens')
  .option('--watch', 'stay running, reload when the config changes, and call the method again if it has ended')
  .option(
    '--timeout <ms>',
    'the longest wait for any one factory, init or disposer (default: 30000 for a disposer)',
    milliseconds,
  );

command(
  'check',
  'report every problem of the base and of each overlay, building nothing',
  () => import('./commands/check-command.js'),
)
  .addOption(onlyOption())
  .option('--types', "also prove the wiring against the application's types")
  .option('--strict', 'fail on notes too');

command('list', 'list the bindings', () => import('./commands/list-command.js'))
  .addOption(onlyOption())
  .option('--unused', 'list the bindings that the tokens of --only do not reach')
  .hook('preAction', (it) => {
    const { unused, only } = it.opts();
    if (unused && !only) it.error("error: '--unused' needs '--only <token>', to say what is in use");
  });

command(
  'explain',
  'show what a token resolves to, where it is defined, what it needs and what uses it',
  () => import('./commands/explain-command.js'),
).arguments('<token>');

command(
  'diff',
  'show what differs between two environments, and which services that touches',
  () => import('./commands/diff-command.js'),
).arguments('<from> <to>');

command('graph', 'draw the wiring', () => import('./commands/graph-command.js'))
  .addOption(onlyOption())
  .addOption(new Option('--format <format>', "default: by --out's extension, else mermaid").choices(GRAPH_FORMATS))
  .option('--out <file>', 'the file to write, in place of standard output');

command('lsp', 'serve an editor, on standard input and output', () => import('./commands/lsp-command.js'))
  .option('--stdio', 'accepted, since editors pass it')
  .addOption(new Option('--clientProcessId <id>').hideHelp());

/** A command that writes a module, to a file whose name matches `names`. */
function generator(name: 'types' | 'compile', description: string, names: RegExp, kinds: string): Command {
  const out = (file: string): string => {
    if (!names.test(file)) throw new InvalidArgumentError(`It must be a ${kinds} file.`);
    return file;
  };
  return command(name, description, () => import('./commands/generate-command.js'))
    .requiredOption('--out <file>', `the ${kinds} file to write`, out)
    .option('--check', 'write nothing, and fail if the file is stale')
    .addOption(
      new Option('--extension <ending>', 'how imports of sources end (default: as the project needs)').choices(ENDINGS),
    );
}

generator('types', 'write the Services interface', /\.[cm]?ts$/, '.ts or .d.ts');
generator('compile', 'write the wiring of one environment as plain code', /(?<!\.d)\.m?[jt]s$/, '.ts, .js or .mjs')
  .addOption(onlyOption())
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
