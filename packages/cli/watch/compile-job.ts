import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Read } from '../../project/read-log.js';
import { problem, type Problem } from '../../runtime/problem.js';
import type { GenerateFlags } from '../generated-file.js';

/** The outcome of one compile. */
export interface CompileResult {
  /** The wiring, unless there are problems. */
  text?: string;
  problems: Problem[];
  warnings: string[];
  /** What the compile read from disk. */
  reads: Read[];
  /** The compile gave up, because something that it had read changed meanwhile. */
  outdated?: boolean;
}

export interface CompileJob {
  flags: GenerateFlags;
  /** The working folder of the compile, from which its problems name their files. */
  folder: string;
  /** Options for the runtime, such as Node's `--conditions`. */
  execArgv: string[];
}

/**
 * Compiles in a process of its own, and writes nothing. Node runs a module once and remembers each package.json, so
 * only a new process sees the application as it now is. It also keeps the type checker off a dev server's thread.
 */
export async function compileInChild(
  { flags, folder, execArgv }: CompileJob,
  signal: AbortSignal,
): Promise<CompileResult> {
  // There is no CommonJS copy of the program.
  const program = createRequire(import.meta.url).resolve('../esm/compile-once.js');
  const scratch = mkdtempSync(join(tmpdir(), 'castlist-compile-'));
  const file = join(scratch, 'job.json');
  try {
    writeFileSync(file, JSON.stringify(flags));
    const runtime = process.versions.deno ? ['run', '--allow-all'] : execArgv;
    // What a module prints goes to standard error, as in any other command.
    const child = spawn(process.execPath, [...runtime, program, file], {
      cwd: folder,
      stdio: ['ignore', 2, 2],
      signal,
    });
    const [status, ending] = await once(child, 'exit');
    const result: CompileResult = { problems: [], warnings: [], reads: [], ...JSON.parse(readFileSync(file, 'utf8')) };
    if (result.text === undefined && !result.problems.length) {
      const message = `the compile ended early, with ${ending ?? `status ${status}`}`;
      const hint = flags.import === false ? undefined : 'A module may end the process as it loads. Try --no-import.';
      result.problems = [problem('module-failed', message, {}, { hint })];
    }
    return result;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
