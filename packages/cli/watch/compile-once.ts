// The program that a Recompiler starts for each compile. Its one argument is the path of a JSON file that holds the flags.
// As it exits, it writes its CompileResult over that file.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { onEveryRead } from '../../project/disk.js';
import { inNodeModules } from '../../project/file-kinds.js';
import { ReadLog } from '../../project/read-log.js';
import { CastlistError } from '../../runtime/problem.js';
import { wiringFor } from '../commands/generate-command.js';
import { enableTypeScript } from '../enable-typescript.js';
import type { GenerateFlags } from '../generated-file.js';
import { plain } from '../terminal.js';
import type { CompileResult } from './compile-job.js';
import { logAllUnder, logAroundModules, logImportedModules } from './imported-modules.js';

const file = process.argv[2]!;
const flags: GenerateFlags = JSON.parse(readFileSync(file, 'utf8'));
const imports = flags.import !== false;
const log = new ReadLog(resolve(flags.out));
const result: CompileResult = { problems: [], warnings: [], reads: log.reads };

// An installed package changes as a whole, so its package.json stands for its modules.
onEveryRead((aspect, path) => {
  if (!inNodeModules(path) || !/\.[cm]?[jt]sx?$/.test(path)) log.note(aspect, resolve(path));
});

function logApplication(): void {
  for (const folder of ['.', dirname(flags.config ?? '.'), ...(flags.root ?? [])]) logAllUnder(resolve(folder), log);
}

// Neither Bun nor Deno tells what it imports.
if (imports && (process.versions.deno || process.versions.bun)) logApplication();
else if (imports) await logImportedModules(log);

// The parent prints each warning once, for as long as it lasts.
process.removeAllListeners('warning').on('warning', ({ name, message }) => {
  if (name === 'CastlistWarning') result.warnings.push(message);
});

// The result is written at exit, since a module may end the process as it is imported.
process.on('exit', () => {
  if (imports && result.text === undefined) {
    logAroundModules(log);
    logApplication();
  }
  try {
    writeFileSync(file, JSON.stringify(result));
  } catch {
    // The parent has stopped watching, and has removed the folder.
  }
});

// A module may never finish loading, and the edit that mends it must not wait for that.
setInterval(() => {
  if (!log.hasChanged()) return;
  result.outdated = true;
  process.exit();
}, 2000).unref();

try {
  enableTypeScript();
  result.text = await wiringFor(flags);
} catch (error) {
  if (!(error instanceof CastlistError)) throw error;
  result.problems = error.problems.map(plain);
}
// Warnings are emitted on the next tick, and a module that was imported may have left a timer or a socket open.
setImmediate(() => process.exit());
