import type { NodeInfo } from '../recipe.js';

export type Methods = Record<PropertyKey, ((...args: unknown[]) => unknown) | undefined>;

/** A call of an object's `stop` method or of its disposer, which is due at shutdown. */
export interface Hook {
  /** A reload that keeps the object changes this to the object's node in the new wiring. */
  node: NodeInfo;
  readonly kind: 'stop' | 'dispose';
  readonly object: unknown;
  readonly method: PropertyKey;
  /** False if the node's factory only returned an object that existed already. */
  readonly isCreator: boolean;
}

/** `Symbol.asyncDispose` or `Symbol.dispose`, if the object has one of them. */
export function standardDisposerOf(object: unknown): symbol | undefined {
  if ((object as Methods)[Symbol.asyncDispose]) return Symbol.asyncDispose;
  return (object as Methods)[Symbol.dispose] ? Symbol.dispose : undefined;
}

/**
 * Sorts hooks so that each object comes after all that it uses. The order in which objects were built is that order
 * already, unless one gets a dependency after it is built, through `@later` or the like.
 */
function sortDependenciesFirst(hooks: Hook[]): void {
  if (!hooks.some(({ node }) => node.hasDeferredUses)) return;

  // Two wirings that share a singleton each have a node for it.
  const keyOf = (node: NodeInfo): unknown => node.singleton ?? node;
  const areSingletons = hooks[0]!.node.singleton !== undefined;
  const entered = new Set<unknown>();
  const ranks = new Map<unknown, number>();
  // A depth-first search without recursion, since a chain of @later may be of any length.
  const stack = hooks.map(({ node }) => node).reverse();
  for (let node = stack.at(-1); node; node = stack.at(-1)) {
    const key = keyOf(node);
    if (entered.has(key)) {
      stack.pop();
      if (!ranks.has(key)) ranks.set(key, ranks.size);
    } else {
      entered.add(key);
      if (node.singleton && !areSingletons) continue;
      for (const next of [...node.needs, ...node.uses].reverse()) stack.push(next);
    }
  }
  hooks.sort((a, b) => ranks.get(keyOf(a.node))! - ranks.get(keyOf(b.node))!);
}

/** Hooks that are yet to be called. They come off it dependants first. */
export class HookStack {
  readonly #hooks: Hook[] = [];
  #isSorted = true;

  get isEmpty(): boolean {
    return this.#hooks.length === 0;
  }

  /** Adds a hook, unless it repeats a `stop`, or a disposer that the object's creator has already. */
  push(hook: Hook): void {
    const isStop = hook.kind === 'stop';
    const repeats = (it: Hook): boolean =>
      it.object === hook.object && it.method === hook.method && (isStop || it.isCreator);
    if ((isStop || !hook.isCreator) && this.#hooks.some(repeats)) return;
    this.#isSorted = this.#hooks.push(hook) === 1;
  }

  /** Takes off the next hook, or the next that `accepts` accepts. */
  pop(accepts?: (hook: Hook) => boolean): Hook | undefined {
    const hooks = this.#sorted();
    if (!accepts) return hooks.pop();
    const index = hooks.findLastIndex(accepts);
    return index < 0 ? undefined : hooks.splice(index, 1)[0];
  }

  /** The hooks, in the order in which they would come off. */
  list(): Hook[] {
    return [...this.#sorted()].reverse();
  }

  #sorted(): Hook[] {
    if (!this.#isSorted) sortDependenciesFirst(this.#hooks);
    this.#isSorted = true;
    return this.#hooks;
  }
}
