import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { problem, type Problem } from '../../runtime/problem.js';
import type { GenerateFlags } from '../generated-file.js';
import type { Look } from './looks.js';

/** What one compile came to. */
export interface Result {
  /** The wiring, unless there are problems. */
  text?: string;
  problems: Problem[];
  warnings: string[];
  looks: Look[];
  /** It gave up, since what it had read changed. */
  overtaken?: boolean;
}

export interface Job {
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
export async function runJob({ flags, folder, execArgv }: Job, signal: AbortSignal): Promise<Result> {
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
    const result: Result = { problems: [], warnings: [], looks: [], ...JSON.parse(readFileSync(file, 'utf8')) };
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
