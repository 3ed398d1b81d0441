import type { VerifyReading } from '../../project/poll.js';
import { buildAll } from '../../runtime/building/build-all.js';
import type { Node } from '../../runtime/building/node.js';
import { failDisposed } from '../../runtime/building/get-service.js';
import type { RootContext } from '../../runtime/container.js';
import { withWatchdog } from '../../runtime/lifecycle/watchdog.js';
import { failOn } from '../../runtime/problem.js';
import type { ConfigReader } from '../config-reader.js';
import type { Generation } from '../generation.js';
import type { LiveWiring } from '../live-wiring.js';
import { compare, type Changes } from './changes.js';
import type { ActiveWirings } from './active-wirings.js';

/** Moves a container from one wiring to the next: read, build what changed, swap. */
export class Reloader {
  current: Generation;
  /** Whether `start` has been called, after which added singletons are built too. */
  isStarted = false;
  readonly #root: RootContext;
  readonly #reader: ConfigReader;
  readonly #wirings: ActiveWirings;
  #reloads: Promise<unknown> = Promise.resolve();

  constructor(first: Generation, root: RootContext, reader: ConfigReader, wirings: ActiveWirings) {
    this.current = first;
    this.#root = root;
    this.#reader = reader;
    this.#wirings = wirings;
  }

  /** Reloads run one at a time, each reading the files as they then are. `verify` may throw to discard a reading. */
  reload(verify?: VerifyReading): Promise<Changes> {
    const result = this.#reloads.then(async () => {
      const next = await this.#read(verify);
      return withWatchdog(this.#root.container, 'reload', this.#apply(next));
    });
    this.#reloads = result.catch(() => undefined);
    return result;
  }

  async #read(verify?: VerifyReading): Promise<Generation> {
    const { loaded } = this.current;
    for (;;) {
      if (this.#root.container.isShuttingDown) failDisposed(this.#root);
      const known = loaded.size;
      const next = await this.#reader.read(this.current, verify);
      // A lazy binding that is first used during the reading must be read as loaded too, or it would seem changed.
      if (known === loaded.size) return next;
    }
  }

  async #apply(next: Generation): Promise<Changes> {
    const { wiring } = next;
    const { changes, stale } = compare(this.current, next);
    const fresh = new Set<Node>();
    for (const node of wiring.singletons) {
      if (stale.has(node.recipe.id)) fresh.add(node);
      else node.singleton = this.current.wiring.node(node.recipe.id).singleton;
    }
    this.#wirings.add(wiring);
    await this.#build(wiring, fresh);
    this.current = next;
    await this.#wirings.switchTo(wiring);
    return changes;
  }

  /** Builds the new singletons that are due. More may become due meanwhile: by a call of `start`, or the first use of a lazy singleton. */
  async #build(wiring: LiveWiring, fresh: Set<Node>): Promise<void> {
    const root = this.#root;
    const { container } = root;
    for (;;) {
      while (container.state === 'resetting') await container.resetting;
      const due = root.container.isShuttingDown ? [] : [...fresh].filter((node) => this.#isDue(node));
      for (const node of due) fresh.delete(node);
      const problems = due.length ? await buildAll(due, root, (node) => (node as Node).graph === wiring) : [];
      if (problems.length || root.container.isShuttingDown) {
        failOn([...problems, ...(await this.#wirings.discard(wiring))]);
        failDisposed(root);
      }
      if (!due.length) return;
    }
  }

  /** Whether a new or changed singleton is built before the swap, and not left until it is asked for. */
  #isDue({ recipe }: Node): boolean {
    const was = this.current.wiring.nodes.get(recipe.id);
    return recipe.lazy ? was?.singleton?.object !== undefined : !!was || this.isStarted;
  }
}
