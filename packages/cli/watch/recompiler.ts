import { relative, resolve } from 'node:path';
import { identity } from '../../model/report.js';
import { BLANK, MISSING, stateOf } from '../../project/disk.js';
import { poll, refuseEmpty } from '../../project/poll.js';
import { ReadLog, type Probe, type Read } from '../../project/read-log.js';
import { formatOf } from '../../providers/formats/formats.js';
import { CastlistError, type Problem } from '../../runtime/problem.js';
import { deliver, type Delivery } from '../generated-file.js';
import { compileInChild, type CompileJob, type CompileResult } from './compile-job.js';

/** How a compile differs from the one before it. */
export interface CompileUpdate {
  /** All current problems. While there are any, the file is left as it was. */
  problems: Problem[];
  newProblems: Problem[];
  /** At least one earlier problem is gone. */
  hasFixes: boolean;
  /** The warnings that are new. */
  warnings: string[];
  /** What was done with the file, after a write, the first compile, or the fix of the last problem. */
  said: string | undefined;
}

/** Keeps a compiled file fresh, for `compile --watch` and for the Vite plug-in. */
export class Recompiler {
  /** The file's absolute path. */
  readonly out: string;
  /** The problems of the last compile. */
  problems: Problem[] = [];
  readonly #job: CompileJob;
  readonly #onUpdate: (update: CompileUpdate) => void;
  readonly #closing = new AbortController();
  /** The config files that have had content, so that one becoming empty can be refused. */
  readonly #filled = new Set<string>();
  #warnings: string[] = [];
  /** What the last compile read, and the output as it was left. */
  #log: ReadLog | undefined;
  #probes: Probe[] = [];
  #queue: Promise<unknown> = Promise.resolve();
  #stop: (() => void) | undefined;

  constructor(job: CompileJob, onUpdate: (update: CompileUpdate) => void) {
    this.out = resolve(job.folder, job.flags.out);
    this.#job = job;
    this.#onUpdate = onUpdate;
  }

  /** Compiles, unless all that the last compile read is unchanged. Compiles never overlap. */
  refresh(): Promise<void> {
    const done = this.#queue.then(async () => {
      if (this.#log?.hasChanged() ?? true) await this.#compile();
    });
    this.#queue = done.catch(() => {});
    return done;
  }

  /** Refreshes after each change, until `close`. `onError` gets failures outside the wiring, such as a full disk. */
  watch(onError: (error: unknown) => void): void {
    if (this.#closing.signal.aborted) return;
    this.#stop ??= poll(
      () => this.#probes,
      () => this.refresh().catch(onError),
    );
  }

  /** Stops watching, and ends a compile that is under way. */
  async close(): Promise<void> {
    this.#stop?.();
    this.#closing.abort();
    await this.#queue;
  }

  async #compile(): Promise<void> {
    const { signal } = this.#closing;
    const first = !this.#log;
    // Should the compile fail to run, it is tried again at the next change and no sooner.
    if (this.#log) this.#watchOver(this.#log.reads.map(({ aspect, path }) => ({ aspect, path })));
    let result: CompileResult;
    try {
      do result = await compileInChild(this.#job, signal);
      while (result.outdated);
    } catch (error) {
      if (signal.aborted) return;
      throw error;
    }

    const { problems, delivery } = this.#deliver(result);
    // A compile that fails may stop short of files that it needs, and one that is killed tells of none.
    const kept = result.text === undefined ? (this.#log?.reads ?? []) : [];
    this.#watchOver([...result.reads, ...kept]);

    const [before, now] = [new Set(this.problems.map(identity)), new Set(problems.map(identity))];
    const newProblems = problems.filter((it) => !before.has(identity(it)));
    const hasFixes = [...before].some((it) => !now.has(it));
    const warnings = result.warnings.filter((it) => !this.#warnings.includes(it));
    const said = delivery?.written || first || hasFixes ? delivery?.said : undefined;
    this.problems = problems;
    this.#warnings = problems.length ? [...this.#warnings, ...warnings] : result.warnings;
    if (newProblems.length || hasFixes || warnings.length || said)
      this.#onUpdate({ problems, newProblems, hasFixes, warnings, said });
  }

  /** From now on, a change to one of these reads or to the output calls for a compile. One with no `seen` is taken as it is now. */
  #watchOver(reads: readonly (Omit<Read, 'seen'> & { seen?: string })[]): void {
    const log = (this.#log = new ReadLog(this.out));
    for (const { aspect, path, seen } of reads) log.note(aspect, path, seen);
    log.search(this.out, () => stateOf(this.out));
    this.#probes = [...log.probes.values()];
  }

  #deliver({ text, problems, reads }: CompileResult): { problems: Problem[]; delivery?: Delivery } {
    try {
      this.#refuseEmptied(reads);
      if (text === undefined) return { problems };
      return { problems: [], delivery: deliver(text, this.#job.flags, this.#job.folder) };
    } catch (error) {
      if (!(error instanceof CastlistError)) throw error;
      return { problems: [...error.problems] };
    }
  }

  #refuseEmptied(reads: Read[]): void {
    for (const { aspect, path, seen } of reads) {
      if (aspect !== 'content' || !formatOf(path) || seen === MISSING) continue;
      if (!seen.endsWith(BLANK)) this.#filled.add(path);
      else if (this.#filled.has(path)) refuseEmpty(relative(this.#job.folder, path));
    }
  }
}
