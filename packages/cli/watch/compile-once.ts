// The program that a Recompiler starts for each compile. Its one argument is a file that holds the flags, and that is
// given the Result in its place.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { CastlistError } from '../../runtime/problem.js';
import { plain } from '../terminal.js';
import { enableTypeScript } from '../enable-typescript.js';
import type { GenerateFlags } from '../generated-file.js';
import type { Result } from './job.js';
import { anyChanged } from './looks.js';
import { Tracer } from './tracer.js';

const file = process.argv[2]!;
const flags: GenerateFlags = JSON.parse(readFileSync(file, 'utf8'));
const out = resolve(flags.out);
const result: Result = { problems: [], warnings: [], looks: [] };
const imports = flags.import !== false;

const tracer = new Tracer(out);
// Deno does not let `fs` be traced, and neither it nor Bun tells what is imported.
if (process.versions.deno || (process.versions.bun && imports)) {
  for (const folder of new Set(['.', dirname(flags.config ?? '.'), ...(flags.root ?? [])].map((it) => resolve(it)))) {
    tracer.recordTree(folder);
  }
} else if (imports) tracer.followImports();

// The parent prints them, once for as long as they last.
process.removeAllListeners('warning').on('warning', ({ name, message }) => {
  if (name === 'CastlistWarning') result.warnings.push(message);
});

// A module may end the process as it is imported, and what led to it must still be watched.
process.on('exit', () => {
  result.looks = tracer.looks(result.text === undefined);
  try {
    writeFileSync(file, JSON.stringify(result));
  } catch {
    // Whoever asked has left, and has taken the folder along.
  }
});

// A module may never finish loading, and the edit that mends it must not wait for that.
setInterval(() => {
  if (!anyChanged(tracer.looks(false), out)) return;
  result.overtaken = true;
  process.exit();
}, 2000).unref();

try {
  // Only now, since libraries take their functions out of `fs` as they load.
  const { wiringFor } = await import('../commands/generate-command.js');
  enableTypeScript();
  result.text = await wiringFor(flags);
} catch (error) {
  if (!(error instanceof CastlistError)) throw error;
  result.problems = error.problems.map(plain);
}
// Warnings are emitted on the next tick, and a module that was imported may have left a timer or a socket open.
setImmediate(() => process.exit());
