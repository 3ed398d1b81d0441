import type { Context } from './context.js';
import { explain } from './fault.js';
import { nodesOf, type Node } from './node.js';
import type { Problem } from './problem.js';

export const { asyncDispose, dispose } = Symbol;

/** An object to dispose. */
export type Owned = [node: Node, value: unknown, methods: readonly PropertyKey[]];

/** The context that answers for `home`. The root holds on to a scope only from here on. */
function keeperOf(home: Context): Context {
  if (!home.scoped) return home.root;
  (home.root.open ??= new Set()).add(home);
  return home;
}

/** Records work in progress: disposal waits for it and, if it has a key, other callers share it. */
export function track<T>(home: Context, key: unknown, work: Promise<T>): Promise<T> {
  const keeper = keeperOf(home);
  const done = (): void => {
    home.work?.delete(key);
    keeper.busy!.delete(work);
    if (!keeper.busy!.size && !keeper.owned) home.root.open?.delete(keeper);
  };
  if (key) (home.work ??= new Map()).set(key, work);
  (keeper.busy ??= new Set()).add(work);
  work.then(done, done);
  return work;
}

/** The standard method by which an object is disposed, if it has one. */
export const disposerOf = (value: unknown): PropertyKey[] | undefined =>
  (value as Record<symbol, unknown>)[asyncDispose]
    ? [asyncDispose]
    : (value as Record<symbol, undefined>)[dispose] && [dispose];

/** Records an object for disposal, if it has a way to be disposed. */
export function own(node: Node, home: Context, value: unknown): void {
  // A factory may pass on an object that another binding built, and disposes.
  const methods = node.recipe.dispose ?? (!home.root.owned?.has(value) && !home.owned?.has(value) && disposerOf(value));
  if (methods) (keeperOf(home).owned ??= new Map()).set(value, [node, value, methods]);
}

/** Newest first, except that an object goes before those that it reaches through `@later` and `@lookup`. */
function inOrder(owned: Owned[], keeper: Context): Owned[] {
  const rank = new Map<unknown, number>();
  const key = (node: Node): unknown => node.home ?? node;
  // A chain of @later has no limit, so this keeps its own stack. A node is met twice, and ranked the second time.
  const stack = owned.map(([node]) => node).reverse();
  for (let node, next = 1; (node = stack.pop());) {
    if (rank.has(key(node))) rank.set(key(node), rank.get(key(node)) || next++);
    else if (!keeper.scoped || !node.home) {
      rank.set(key(node), 0);
      const { needs = [], uses = [] } = node.recipe;
      stack.push(node, ...nodesOf(node, [...needs, ...uses]).reverse());
    }
  }
  return owned.sort((a, b) => rank.get(key(b[0]))! - rank.get(key(a[0]))!);
}

/** Disposes `owned`, which `keeper` holds, one at a time, going on past failures. */
export async function disposeAll(keeper: Context, owned: Owned[], problems: Problem[]): Promise<void> {
  for (const [node, value, methods] of inOrder(owned, keeper)) {
    for (const method of keeper.owned!.delete(value) ? methods : []) {
      try {
        const result = (value as Record<PropertyKey, () => unknown>)[method]!();
        if (result !== value) await result;
      } catch (error) {
        problems.push(...explain(node, error, 'dispose-failed'));
      }
    }
  }
}

async function drain(keeper: Context): Promise<Problem[]> {
  const problems: Problem[] = [];
  // Calls take turns, or a `dispose` during the cleanup of a failed `start` would overtake a slow dependant.
  await keeper.releasing;
  // A disposer may itself build something, through @later.
  for (;;) {
    const { open, busy, owned } = keeper;
    if (open?.size) problems.push(...(await Promise.all([...open].map((it) => it.close()))).flat());
    else if (busy?.size) await Promise.allSettled(busy);
    else if (owned?.size) await disposeAll(keeper, [...owned.values()], problems);
    else break;
  }
  keeper.closed = keeper.closing;
  keeper.root.open?.delete(keeper);
  return problems;
}

/** Waits for what is being built, and disposes all that `keeper` holds: on the root, the open scopes first. */
export const release = (keeper: Context): Promise<Problem[]> => (keeper.releasing = drain(keeper));
