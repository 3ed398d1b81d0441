import type { Context } from './context.js';
import { explain } from './fault.js';
import { nodesOf, type Node, type Service } from './node.js';
import type { Problem } from './problem.js';

/** An object to dispose. */
export type Owned = [node: Node, value: unknown, methods: readonly PropertyKey[]];

/** The context that answers for `home`. The root holds on to a scope only from here on. */
const keeperOf = (home: Context): Context => {
  if (!home.scoped_) return home.root_;
  (home.root_.open_ ??= new Set()).add(home);
  return home;
};

/** Records work in progress: disposal waits for it and, if it has a key, other callers share it. */
export const track = <T>(home: Context, key: unknown, work: Promise<T>): Promise<T> => {
  const keeper = keeperOf(home);
  const done = (): void => {
    home.work_?.delete(key);
    keeper.busy_!.delete(work);
    if (!keeper.busy_!.size && !keeper.owned_) home.root_.open_?.delete(keeper);
  };
  if (key) (home.work_ ??= new Map()).set(key, work);
  (keeper.busy_ ??= new Set()).add(work);
  work.then(done, done);
  return work;
};

/** The standard method by which an object is disposed, if it has one. */
export const disposerOf = (value: unknown): PropertyKey[] | undefined =>
  (value as Service)![Symbol.asyncDispose]
    ? [Symbol.asyncDispose]
    : (value as Service)![Symbol.dispose]
      ? [Symbol.dispose]
      : undefined;

/** Records an object for disposal, if it has a way to be disposed. */
export const own = (node: Node, home: Context, value: unknown): void => {
  // A factory may pass on an object that another binding built, and disposes.
  const methods =
    node.recipe_.dispose ?? (!home.root_.owned_?.has(value) && !home.owned_?.has(value) && disposerOf(value));
  if (methods) (keeperOf(home).owned_ ??= new Map()).set(value, [node, value, methods]);
};

/** Newest first, except that an object goes before those that it reaches through `@later` and `@lookup`. */
const inOrder = (owned: Owned[], keeper: Context): Owned[] => {
  const rank = new Map<unknown, number>();
  const key = (node: Node): unknown => node.home_ ?? node;
  // A chain of @later has no limit, so this keeps its own stack. A node is met twice, and ranked the second time.
  const stack = owned.map(([node]) => node).reverse();
  for (let node, next = 1; (node = stack.pop());) {
    if (rank.has(key(node))) rank.set(key(node), rank.get(key(node)) || next++);
    else if (!keeper.scoped_ || !node.home_) {
      rank.set(key(node), 0);
      stack.push(node, ...[...nodesOf(node, node.recipe_.needs), ...nodesOf(node, node.recipe_.uses)].reverse());
    }
  }
  return owned.sort(([a], [b]) => rank.get(key(b))! - rank.get(key(a))!);
};

/** Disposes `owned`, which `keeper` holds, one at a time, going on past failures. */
export const disposeAll = async (keeper: Context, owned: Owned[], problems: Problem[]): Promise<void> => {
  for (const [node, value, methods] of inOrder(owned, keeper)) {
    for (const method of keeper.owned_!.delete(value) ? methods : []) {
      try {
        const result = (value as Record<PropertyKey, () => unknown>)[method]!();
        if (result !== value) await result;
      } catch (error) {
        problems.push(...explain(node, error, 'dispose-failed'));
      }
    }
  }
};

const drain = async (keeper: Context): Promise<Problem[]> => {
  const problems: Problem[] = [];
  // Calls take turns, or a `dispose` during the cleanup of a failed `start` would overtake a slow dependant.
  await keeper.releasing_;
  // A disposer may itself build something, through @later.
  for (;;) {
    if (keeper.open_?.size) problems.push(...(await Promise.all([...keeper.open_].map((it) => it.close_()))).flat());
    else if (keeper.busy_?.size) await Promise.allSettled(keeper.busy_);
    else if (keeper.owned_?.size) await disposeAll(keeper, [...keeper.owned_.values()], problems);
    else break;
  }
  keeper.closed_ = keeper.closing_;
  keeper.root_.open_?.delete(keeper);
  return problems;
};

/** Waits for what is being built, and disposes all that `keeper` holds: on the root, the open scopes first. */
export const release = (keeper: Context): Promise<Problem[]> => (keeper.releasing_ = drain(keeper));
