import { poll, UNSETTLED, type VerifyReading } from '../../project/poll.js';
import { CastlistError, type Problem } from '../../runtime/problem.js';
import type { ConfigReader } from '../config-reader.js';
import type { Changes } from './changes.js';

/** The callbacks of `watch`. */
export interface WatchOptions {
  onReload?: (changes: Changes) => void;
  /** The old wiring stays in force. Default: print the error's message. */
  onError?: (error: CastlistError) => void;
}

const print = (error: unknown): void => console.error(error instanceof CastlistError ? error.message : error);

/** The callers of one container's `watch`. They share one poll of its files. */
export class Watchers {
  /** Failures to dispose an old wiring while there was no watcher. `dispose` reports them. */
  readonly unreported: Problem[] = [];
  readonly #all = new Set<WatchOptions>();
  readonly #reader: ConfigReader;
  readonly #reload: (verify: VerifyReading) => Promise<Changes>;
  #stopPolling: (() => void) | undefined;

  constructor(reader: ConfigReader, reload: (verify: VerifyReading) => Promise<Changes>) {
    this.#reader = reader;
    this.#reload = reload;
  }

  add(options?: WatchOptions): () => void {
    const watcher = { ...options };
    this.#all.add(watcher);
    this.#stopPolling ??= poll(
      () => this.#reader.probes,
      (verify) =>
        this.#reload(verify).then(
          (changes) => this.#notify(({ onReload }) => onReload?.(changes)),
          (error) => (error === UNSETTLED ? undefined : this.#notify(({ onError = print }) => onError(error))),
        ),
    );
    return () => this.#remove(watcher);
  }

  removeAll(): void {
    for (const watcher of this.#all) this.#remove(watcher);
  }

  report(problems: Problem[]): void {
    if (!this.#all.size) this.unreported.push(...problems);
    else if (problems.length) this.#notify(({ onError = print }) => onError(new CastlistError(problems)));
  }

  #remove(watcher: WatchOptions): void {
    this.#all.delete(watcher);
    if (this.#all.size) return;
    this.#stopPolling?.();
    this.#stopPolling = undefined;
  }

  /** A callback that fails must not end the watch, nor the process. */
  #notify(call: (watcher: WatchOptions) => unknown): void {
    for (const watcher of this.#all) new Promise((resolve) => resolve(call(watcher))).catch(print);
  }
}
