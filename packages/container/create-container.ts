import type { Container as Inversify } from 'inversify';
import type { AnyServices, Container } from '../runtime/services.js';
import type { ContainerOptions } from './config-reader.js';
import { Live } from './live.js';
import type { Changes } from './reloading/changes.js';
import type { WatchOptions } from './reloading/watchers.js';

export type { WatchOptions };

/** A container that reads its config as it runs, and can read it again. */
export interface LiveContainer<S = AnyServices> extends Container<S> {
  /** Applies edited config, all of it or none. Modules that have been imported are not read again. */
  reload(): Promise<Changes>;
  /** Reloads whenever a config file changes, until the function that it returns, or `dispose`, is called. */
  watch(options?: WatchOptions): () => void;
  /** An inversify container that serves these services. A reload puts a new one in its place. */
  readonly inversify: Inversify;
}

/** Reads, loads and checks the wiring, and builds nothing. Bad wiring rejects with every problem at once. */
export async function createContainer<S = AnyServices>(options: ContainerOptions<S> = {}): Promise<LiveContainer<S>> {
  return (await Live.open(options as ContainerOptions)) as unknown as LiveContainer<S>;
}
