import type { Holder, Node } from '../../runtime/building/node.js';
import type { RootSite } from '../../runtime/container.js';
import type { Disposer } from '../../runtime/lifetime/disposers.js';
import type { Problem } from '../../runtime/problem.js';
import type { LiveWiring } from '../live-wiring.js';

type Tell = (problems: Problem[]) => void;

/**
 * The wirings that are alive: the one in force, one being prepared, and old ones that scopes or constructions still
 * retain. A singleton is disposed when the last wiring that has it goes.
 */
export class Succession {
  /** Wirings go one at a time, so that what two of them share outlasts the dependants in both. */
  sweeps: Promise<void> = Promise.resolve();
  readonly #root: RootSite;
  readonly #onProblems: Tell;
  readonly #living = new Set<LiveWiring>();
  #isSweeping = false;

  /** `onProblems` is told when disposing an old wiring fails, which no caller may be waiting for. */
  constructor(root: RootSite, onProblems: Tell) {
    this.#root = root;
    this.#onProblems = onProblems;
    this.#living.add(root.graph as LiveWiring);
  }

  get singletons(): Node[] {
    return [...this.#living].flatMap((wiring) => wiring.singletons);
  }

  /** Admits a wiring to be built. */
  admit(wiring: LiveWiring): void {
    this.#living.add(wiring);
  }

  /** Takes back a wiring that could not be built, and disposes what only it has. */
  async withdraw(wiring: LiveWiring): Promise<Problem[]> {
    const problems: Problem[] = [];
    await this.#retire(wiring, (found) => problems.push(...found));
    return problems;
  }

  /** Puts an admitted wiring in force at once. */
  swap(wiring: LiveWiring): Promise<void> | undefined {
    const root = this.#root;
    const old = root.graph as LiveWiring;
    root.graph = wiring;
    for (const { holder } of wiring.singletons) holder!.site.graph = wiring;
    // A kept singleton would otherwise hold on to the wiring that built it.
    for (const disposer of root.container.due()) {
      const node = wiring.nodes.get(disposer.part.recipe.id);
      if (node?.holder && node.holder === disposer.part.holder) disposer.part = node;
    }
    return this.#retire(old, this.#onProblems);
  }

  /** Disposes a wiring now, if nothing retains it. Otherwise that happens later, and nobody here waits for it. */
  #retire(wiring: LiveWiring, tell: Tell): Promise<void> | undefined {
    if (wiring.isIdle) return this.#queueSweep(wiring, tell);
    wiring.onIdle = () => {
      wiring.onIdle = undefined;
      const swept = this.#queueSweep(wiring, this.#onProblems);
      // It may be a disposer that has closed the last scope, and it cannot wait for its own end.
      return this.#isSweeping ? undefined : swept;
    };
    return undefined;
  }

  #queueSweep(wiring: LiveWiring, tell: Tell): Promise<void> {
    return (this.sweeps = this.sweeps.then(() => this.#sweep(wiring)).then(tell));
  }

  async #sweep(wiring: LiveWiring): Promise<Problem[]> {
    const { container } = this.#root;
    const problems: Problem[] = [];
    this.#living.delete(wiring);
    this.#isSweeping = true;
    // A container that is being emptied disposes everything itself, after its scopes.
    const isOpen = (): boolean => container.state === 'open';
    // A disposer may build more, through @later.
    for (let orphans = this.#orphans(); orphans.length && isOpen(); orphans = this.#orphans()) {
      for (const orphan of orphans) if (isOpen()) await container.disposeNow(orphan, problems);
    }
    this.#isSweeping = false;
    wiring.successor = this.#root;
    return problems;
  }

  /** What no living wiring has. An object that a factory gave to two wirings passes to the one that is left. */
  #orphans(): Disposer[] {
    const { singletons } = this;
    const holders = new Set(singletons.map(({ holder }) => holder));
    const nodesByObject = new Map(singletons.map((node) => [node.holder!.object, node]));
    return this.#root.container.due().filter((disposer) => {
      if (holders.has(disposer.part.holder as Holder)) return false;
      const heir = disposer.isMaker ? nodesByObject.get(disposer.object) : undefined;
      if (heir) disposer.part = heir;
      return !heir;
    });
  }
}
