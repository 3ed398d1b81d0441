import { relative, resolve } from 'node:path';
import { poll, refuseEmpty } from '../../container/reloading/poll.js';
import { identity } from '../../model/report.js';
import { BLANK, MISSING } from '../../project/disk.js';
import type { Probe } from '../../providers/files.js';
import { formatOf } from '../../providers/formats/formats.js';
import { CastlistError, type Problem } from '../../runtime/problem.js';
import { deliver, type Delivery } from '../generated-file.js';
import { runJob, type Job, type Result } from './job.js';
import { answer, type Look } from './looks.js';

/** How a compile differs from the one before it. */
export interface News {
  /** All that stand. While there are any, the file is left as it was. */
  problems: Problem[];
  arisen: Problem[];
  /** Some problem has gone. */
  mended: boolean;
  /** Those that are new. */
  warnings: string[];
  /** A sentence on what was done with the file: after a write, the first compile, or the last problem's going. */
  said: string | undefined;
}

/** Keeps a compiled file fresh, for `compile --watch` and for the Vite plug-in. */
export class Recompiler {
  /** The file's absolute path. */
  readonly out: string;
  /** Those of the last compile. */
  problems: Problem[] = [];
  readonly #job: Job;
  readonly #tell: (news: News) => void;
  readonly #closing = new AbortController();
  /** The configs that have had content. */
  readonly #filled = new Set<string>();
  #warnings: string[] = [];
  #probes: Probe[] | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #stop: (() => void) | undefined;

  constructor(job: Job, tell: (news: News) => void) {
    this.out = resolve(job.folder, job.flags.out);
    this.#job = job;
    this.#tell = tell;
  }

  /** Compiles, unless all that the last compile looked at is as it was. Compiles never overlap. */
  refresh(): Promise<void> {
    const done = this.#queue.then(async () => {
      if (!this.#probes || this.#probes.some((it) => it.look() !== it.seen)) await this.#compile();
    });
    this.#queue = done.catch(() => {});
    return done;
  }

  /** Refreshes after each change, until `close`. `onError` gets what is no problem of the wiring, such as a full disk. */
  watch(onError: (error: unknown) => void): void {
    if (this.#closing.signal.aborted) return;
    this.#stop ??= poll(
      () => this.#probes ?? [],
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
    const first = !this.#probes;
    // Should it fail to run, it is tried again at the next change and no sooner.
    this.#probes = this.#probes?.map((it) => ({ ...it, seen: it.look() }));
    let result: Result;
    try {
      do result = await runJob(this.#job, signal);
      while (result.overtaken);
    } catch (error) {
      if (signal.aborted) return;
      throw error;
    }

    const { problems, delivery } = this.#deliver(result);
    const own = { asks: 'content', path: this.out } as const;
    const probeOf = (it: Look): Probe => ({ seen: it.seen, look: () => answer(it, this.out) });
    // A process that was killed has told of no looks.
    if (result.looks.length || first) {
      this.#probes = [...result.looks, { ...own, seen: answer(own, this.out) }].map(probeOf);
    }

    const [before, now] = [new Set(this.problems.map(identity)), new Set(problems.map(identity))];
    const arisen = problems.filter((it) => !before.has(identity(it)));
    const mended = [...before].some((it) => !now.has(it));
    const warnings = result.warnings.filter((it) => !this.#warnings.includes(it));
    const said = delivery?.written || first || mended ? delivery?.said : undefined;
    this.problems = problems;
    this.#warnings = problems.length ? [...this.#warnings, ...warnings] : result.warnings;
    if (arisen.length || mended || warnings.length || said) this.#tell({ problems, arisen, mended, warnings, said });
  }

  #deliver({ text, problems, looks }: Result): { problems: Problem[]; delivery?: Delivery } {
    try {
      this.#refuseEmptied(looks);
      if (text === undefined) return { problems };
      return { problems: [], delivery: deliver(text, this.#job.flags, this.#job.folder) };
    } catch (error) {
      if (!(error instanceof CastlistError)) throw error;
      return { problems: [...error.problems] };
    }
  }

  #refuseEmptied(looks: Look[]): void {
    for (const { asks, path, seen } of looks) {
      if (asks !== 'content' || !formatOf(path) || seen === MISSING) continue;
      if (!seen.endsWith(BLANK)) this.#filled.add(path);
      else if (this.#filled.has(path)) refuseEmpty(relative(this.#job.folder, path));
    }
  }
}
