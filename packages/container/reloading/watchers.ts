import { poll, UNSETTLED, type VerifyReading } from '../../project/poll.js';
import { CastlistError, type Problem } from '../../runtime/problem.js';
import type { ConfigReader } from '../config-reader.js';
import type { Changes } from './changes.js';

/** What `watch` tells of each reload. */
export interface WatchOptions {
  onReload?: (changes: Changes) => void;
  /** The old wiring stays in force. Default: print the error's message. */
  onError?: (error: CastlistError) => void;
}

const print = (error: unknown): void => console.error(error instanceof CastlistError ? error.message : error);

/** Those who watch one container. They share one poll of its files. */
export class Watchers {
  /** Failures to dispose an old wiring that no watcher was there for. `dispose` reports them. */
  readonly untold: Problem[] = [];
  readonly #all = new Set<WatchOptions>();
  readonly #reader: ConfigReader;
  readonly #reload: (vet: VerifyReading) => Promise<Changes>;
  #stopPolling: (() => void) | undefined;

  constructor(reader: ConfigReader, reload: (vet: VerifyReading) => Promise<Changes>) {
    this.#reader = reader;
    this.#reload = reload;
  }

  add(options?: WatchOptions): () => void {
    const watcher = { ...options };
    this.#all.add(watcher);
    this.#stopPolling ??= poll(
      () => this.#reader.probes,
      (vet) =>
        this.#reload(vet).then(
          (changes) => this.#tell(({ onReload }) => onReload?.(changes)),
          (error) => (error === UNSETTLED ? undefined : this.#tell(({ onError = print }) => onError(error))),
        ),
    );
    return () => this.#remove(watcher);
  }

  removeAll(): void {
    for (const watcher of this.#all) this.#remove(watcher);
  }

  report(problems: Problem[]): void {
    if (!this.#all.size) this.untold.push(...problems);
    else if (problems.length) this.#tell(({ onError = print }) => onError(new CastlistError(problems)));
  }

  #remove(watcher: WatchOptions): void {
    this.#all.delete(watcher);
    if (this.#all.size) return;
    this.#stopPolling?.();
    this.#stopPolling = undefined;
  }

  /** A callback that fails must not end the watch, nor the process. */
  #tell(call: (watcher: WatchOptions) => unknown): void {
    for (const watcher of this.#all) new Promise((resolve) => resolve(call(watcher))).catch(print);
  }
}
