import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Context } from '../runtime/context.js';
import { disposeAll, track, type Owned } from '../runtime/dispose.js';
import type { Node } from '../runtime/node.js';
import type { Problem } from '../runtime/problem.js';
import type { LiveWiring } from './wiring.js';

export const singletonsOf = (wiring: LiveWiring): Node[] => [...wiring.nodes_.values()].filter((node) => node.home_);

/**
 * The wirings that are alive: the one in force, one being prepared, and old ones that open scopes still use. A
 * singleton is disposed when the last wiring that has it goes.
 */
export class Wirings {
  readonly #root: Context;
  readonly #onProblems: (problems: Problem[]) => void;
  readonly #living = new Set<LiveWiring>();
  /** Those of the root's tasks that dispose, and build nothing. */
  readonly #retirements = new WeakSet<Promise<unknown>>();
  /** Wirings go one at a time, so that what two of them share outlasts the dependants in both. */
  #sweeps: Promise<void> = Promise.resolve();
  #sweeping = false;

  /** `onProblems` is told when disposing an old wiring fails, which no caller may be waiting for. */
  constructor(first: LiveWiring, onProblems: (problems: Problem[]) => void) {
    this.#root = first.root_;
    this.#onProblems = onProblems;
    this.#living.add(first);
  }

  /** Admits a wiring to be built. The function that it gives takes it back, and disposes what only it has. */
  prepare(wiring: LiveWiring): () => Promise<Problem[]> {
    this.#living.add(wiring);
    const earlier = new Set(this.#builds());
    return async () => {
      const problems: Problem[] = [];
      const own = Promise.allSettled(this.#builds().filter((work) => !earlier.has(work)));
      await this.#retire(wiring, own, (found) => problems.push(...found));
      return problems;
    };
  }

  /** Puts a prepared wiring in force at once. The old one is disposed now, or else after its last scope. */
  async swap(wiring: LiveWiring): Promise<void> {
    const root = this.#root;
    const old = root.wiring_ as LiveWiring;
    root.wiring_ = wiring;
    for (const { home_: home } of singletonsOf(wiring)) home!.wiring_ = wiring;
    // A kept singleton would otherwise hold on to the wiring that built it.
    for (const owned of root.owned_?.values() ?? []) {
      if (owned[0].home_!.wiring_ === wiring) owned[0] = wiring.nodes_.get(owned[0].recipe_.id)!;
    }
    if (old.scopes.count) this.#retireWhenIdle(old);
    else await this.#retireOld(old);
  }

  /** A method of its own, so that the closure does not hold the next wiring. */
  #retireWhenIdle(old: LiveWiring): void {
    old.scopes.idle = async () => {
      // It may be a disposer that closes this scope, and it cannot wait for its own end.
      const nested = this.#sweeping;
      const done = this.#retireOld(old);
      if (!nested) await done;
    };
  }

  /** A `getAsync` finishes on the wiring where it began. It may be waiting for our caller, who so cannot wait for it. */
  async #retireOld(old: LiveWiring): Promise<void> {
    const builds = this.#builds();
    const built = Promise.allSettled(builds);
    const done = this.#retire(old, built, this.#onProblems);
    if (!builds.length || (await Promise.race([built, nextTurn()]))) await done;
  }

  #builds(): Promise<unknown>[] {
    return [...(this.#root.busy_ ?? [])].filter((work) => !this.#retirements.has(work));
  }

  #retire(wiring: LiveWiring, after: Promise<unknown>, tell: (problems: Problem[]) => void): Promise<void> {
    const work = after.then(() => (this.#sweeps = this.#sweeps.then(() => this.#sweep(wiring)).then(tell)));
    this.#retirements.add(work);
    return track(this.#root, undefined, work);
  }

  async #sweep(wiring: LiveWiring): Promise<Problem[]> {
    const root = this.#root;
    const problems: Problem[] = [];
    this.#living.delete(wiring);
    this.#sweeping = true;
    // A disposer may build more, through @later. A closing container disposes everything itself, after open scopes.
    for (let orphans; !root.closing_ && (orphans = this.#orphans()).length;) await disposeAll(root, orphans, problems);
    this.#sweeping = false;
    wiring.retired = true;
    return problems;
  }

  /** The objects that no living wiring has. One that a factory gave to two wirings passes to the one that is left. */
  #orphans(): Owned[] {
    const singletons = [...this.#living].flatMap(singletonsOf);
    const homes = new Set(singletons.map(({ home_: home }) => home));
    const holders = new Map(singletons.map((node) => [node.home_!.$, node]));
    return [...(this.#root.owned_?.values() ?? [])].filter((owned) => {
      const [node, value] = owned;
      if (!homes.has(node.home_)) owned[0] = holders.get(value) ?? node;
      return !homes.has(owned[0].home_);
    });
  }
}
