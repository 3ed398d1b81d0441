import type { Container as Inversify } from 'inversify';
import { containerMethods } from '../runtime/container.js';
import type { Context } from '../runtime/context.js';
import { wiringOf } from '../runtime/find.js';
import { CastlistError, failOn, type Problem } from '../runtime/problem.js';
import type { AnyServices, Container } from '../runtime/services.js';
import type { Changes } from './changes.js';
import type { Generation } from './generation.js';
import { Reloader } from './reload.js';
import { Source, type ContainerOptions } from './source.js';
import { poll, UNSETTLED } from './watch.js';

/** What `watch` tells of each reload. */
export interface WatchOptions {
  onReload?: (changes: Changes) => void;
  /** The old wiring stays in force. Default: print the error's message. */
  onError?: (error: CastlistError) => void;
}

/** A container that reads its config as it runs, and can read it again. */
export interface LiveContainer<S = AnyServices> extends Container<S> {
  /** Applies edited config, all of it or none. Modules that have been imported are not read again. */
  reload(): Promise<Changes>;
  /** Reloads whenever a config file changes, until the function that it returns, or `dispose`, is called. */
  watch(options?: WatchOptions): () => void;
  /** The inversify container underneath. A reload puts a new one in its place. */
  readonly inversify: Inversify;
}

const print = (error: unknown): void => console.error(error instanceof CastlistError ? error.message : error);

/** What a live container adds to the runtime's. */
class Live {
  readonly reloader: Reloader;
  readonly #root: Context;
  readonly #source: Source;
  readonly #watchers = new Set<WatchOptions>();
  #stopPolling: (() => void) | undefined;
  /** Failures to dispose an old wiring that no watcher was told of. `dispose` reports them. */
  readonly #untold: Problem[] = [];

  constructor(source: Source, first: Generation) {
    this.#root = first.wiring.root_;
    this.#source = source;
    this.reloader = new Reloader(first, source, (problems) => {
      if (!this.#watchers.size) this.#untold.push(...problems);
      else if (problems.length) this.#tell(({ onError = print }) => onError(new CastlistError(problems)));
    });
  }

  watch(options?: WatchOptions): () => void {
    wiringOf(this.#root);
    const watcher = { ...options };
    this.#watchers.add(watcher);
    this.#stopPolling ??= poll(
      () => this.#source.probes,
      (vet) =>
        this.reloader.reload(vet).then(
          (changes) => this.#tell(({ onReload }) => onReload?.(changes)),
          (error) => (error === UNSETTLED ? undefined : this.#tell(({ onError = print }) => onError(error))),
        ),
    );
    return () => this.#unwatch(watcher);
  }

  async dispose(): Promise<void> {
    for (const watcher of this.#watchers) this.#unwatch(watcher);
    const problems = await this.#root.close_();
    failOn([...this.#untold.splice(0), ...problems]);
  }

  #unwatch(watcher: WatchOptions): void {
    this.#watchers.delete(watcher);
    if (this.#watchers.size) return;
    this.#stopPolling?.();
    this.#stopPolling = undefined;
  }

  /** A callback that fails must not end the watch, nor the process. */
  #tell(call: (watcher: WatchOptions) => unknown): void {
    for (const watcher of this.#watchers) new Promise((resolve) => resolve(call(watcher))).catch(print);
  }
}

/** Reads, loads and checks the wiring, and builds nothing. Bad wiring rejects with every problem at once. */
export async function createContainer<S = AnyServices>(options: ContainerOptions<S> = {}): Promise<LiveContainer<S>> {
  const source = new Source(options);
  const first = await source.read();
  const root = first.wiring.root_;
  const methods = containerMethods(root);
  const live = new Live(source, first);
  Object.defineProperty(root, 'inversify', { get: () => live.reloader.current.inversify });
  return Object.assign(root, methods, {
    start() {
      live.reloader.started = true;
      return methods.start();
    },
    reload: () => live.reloader.reload(),
    watch: (options?: WatchOptions) => live.watch(options),
    dispose: () => live.dispose(),
  }) as unknown as LiveContainer<S>;
}
