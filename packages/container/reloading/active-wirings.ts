import type { Node, SingletonCache } from '../../runtime/building/node.js';
import type { RootContext } from '../../runtime/container.js';
import { toProblems } from '../../runtime/failure.js';
import type { Hook } from '../../runtime/lifecycle/hooks.js';
import type { Reporter } from '../../runtime/lifecycle/lifecycle.js';
import type { Problem } from '../../runtime/problem.js';
import type { LiveWiring } from '../live-wiring.js';

type OnProblems = (problems: Problem[]) => void;

const collectInto =
  (problems: Problem[]): Reporter =>
  (failure) =>
    problems.push(...toProblems(failure.node, failure));

/**
 * A factory may give one object to two wirings. This gives a function that passes a hook on to the one of `successors` that
 * has the same object, and tells whether there is one.
 */
function handOverTo(successors: readonly Node[]): (hook: Hook) => boolean {
  const nodesByObject = new Map(successors.map((node) => [node.singleton!.object, node]));
  return (hook) => {
    const successor = nodesByObject.get(hook.object);
    if (successor) hook.node = successor;
    return successor !== undefined;
  };
}

/**
 * The wirings that are in use: the current one, one that a reload is preparing, and old ones that scopes or unfinished
 * builds still retain. A singleton is stopped when it leaves the current wiring, and disposed when no wiring has it.
 */
export class ActiveWirings {
  /** Wirings are disposed one at a time, so that a singleton which two of them share outlasts its dependants in both. */
  disposals: Promise<void> = Promise.resolve();
  readonly #root: RootContext;
  readonly #onProblems: OnProblems;
  readonly #wirings = new Set<LiveWiring>();
  #isDisposing = false;

  /** `onProblems` is told when stopping or disposing an old wiring fails, which no caller may be waiting for. */
  constructor(root: RootContext, onProblems: OnProblems) {
    this.#root = root;
    this.#onProblems = onProblems;
    this.#wirings.add(root.graph as LiveWiring);
  }

  get singletons(): Node[] {
    return [...this.#wirings].flatMap((wiring) => wiring.singletons);
  }

  /** Adds a wiring that is about to be built. */
  add(wiring: LiveWiring): void {
    this.#wirings.add(wiring);
  }

  /** Takes back a wiring that could not be built, and disposes the singletons that only it has. */
  async discard(wiring: LiveWiring): Promise<Problem[]> {
    const problems: Problem[] = [];
    await this.#retire(wiring, (found) => problems.push(...found));
    return problems;
  }

  /** Makes a wiring that has been added and built the current one. */
  switchTo(wiring: LiveWiring): Promise<void> | undefined {
    const root = this.#root;
    const old = root.graph as LiveWiring;
    root.graph = wiring;
    for (const { singleton } of wiring.singletons) singleton!.context.graph = wiring;
    // An unchanged singleton would otherwise keep the wiring that built it in memory.
    for (const hook of root.container.hooks) {
      const node = wiring.nodes.get(hook.node.recipe.id);
      if (node?.singleton && node.singleton === hook.node.singleton) hook.node = node;
    }
    return this.#retire(old, this.#onProblems);
  }

  /**
   * Stops a wiring's own singletons now, and disposes them when nothing retains it. The caller can wait for that only if
   * the wiring is idle: a reload may come from one of the requests that a `stop` method waits for.
   */
  #retire(wiring: LiveWiring, onProblems: OnProblems): Promise<void> | undefined {
    if (wiring.isIdle) return this.#stop(wiring, onProblems).then(() => this.#disposeWhenIdle(wiring, onProblems));
    wiring.retain();
    void this.#disposeWhenIdle(wiring, this.#onProblems);
    void this.#stop(wiring, this.#onProblems).then(() => wiring.release());
    return undefined;
  }

  async #stop(wiring: LiveWiring, onProblems: OnProblems): Promise<void> {
    const { container, graph: current } = this.#root;
    const kept = new Set(current.singletons.map(({ singleton }) => singleton));
    const replaced = new Set<unknown>(wiring.singletons.map((it) => it.singleton).filter((it) => !kept.has(it)));
    const stops = container.hooks.filter(({ kind, node }) => kind === 'stop' && replaced.has(node.singleton));
    stops.forEach(handOverTo(current.singletons));
    const problems: Problem[] = [];
    await container.stopSingletons(({ singleton }) => replaced.has(singleton), collectInto(problems));
    onProblems(problems);
  }

  #disposeWhenIdle(wiring: LiveWiring, onProblems: OnProblems): Promise<void> | undefined {
    if (wiring.isIdle) return this.#queueDisposal(wiring, onProblems);
    wiring.onIdle = () => {
      wiring.onIdle = undefined;
      const disposed = this.#queueDisposal(wiring, this.#onProblems);
      // It may be a disposer that has closed the last scope, and a disposer cannot wait for its own end.
      return this.#isDisposing ? undefined : disposed;
    };
    return undefined;
  }

  #queueDisposal(wiring: LiveWiring, onProblems: OnProblems): Promise<void> {
    wiring.successor = this.#root;
    return (this.disposals = this.disposals.then(() => this.#dispose(wiring)).then(onProblems));
  }

  async #dispose(wiring: LiveWiring): Promise<Problem[]> {
    const { container } = this.#root;
    const problems: Problem[] = [];
    this.#wirings.delete(wiring);
    this.#isDisposing = true;
    // A container that is being disposed calls all hooks itself, after it has disposed its scopes.
    const isOpen = (): boolean => container.state === 'open';
    // A disposer may build more, through @later.
    for (let hooks = this.#orphanedHooks(); hooks.length && isOpen(); hooks = this.#orphanedHooks()) {
      for (const hook of hooks) if (isOpen()) await container.callEarly(hook, collectInto(problems));
    }
    this.#isDisposing = false;
    wiring.isDisposed = true;
    return problems;
  }

  /** The hooks of the singletons that no active wiring has. */
  #orphanedHooks(): Hook[] {
    const { singletons } = this;
    const caches = new Set(singletons.map(({ singleton }) => singleton));
    const handOver = handOverTo(singletons);
    const isOrphaned = (hook: Hook): boolean =>
      !caches.has(hook.node.singleton as SingletonCache) && !(hook.isCreator && handOver(hook));
    return this.#root.container.hooks.filter(isOrphaned);
  }
}
