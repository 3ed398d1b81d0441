/** Adds an item to the list of its key. */
export function append<K, T>(lists: Map<K, T[] | undefined>, key: K, item: T): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** A `Map` or a `WeakMap`. */
type Cache<K, T> = Pick<Map<K, T>, 'has' | 'get'> & { set(key: K, value: T): unknown };

/** The cached value of a key. `find` is called only the first time. */
export function once<K, T>(cache: Cache<K, T>, key: K, find: () => T): T {
  if (!cache.has(key)) cache.set(key, find());
  return cache.get(key)!;
}

/** Sorts items by a key, and gives the function that finds those with one. */
export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): (key: string) => readonly T[] {
  const groups = new Map<string, T[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return (key) => groups.get(key) ?? [];
}
