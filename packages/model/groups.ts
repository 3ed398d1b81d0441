/** Adds an item to the list of its key. */
export function append<K, T>(lists: Map<K, T[] | undefined>, key: K, item: T): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** What is known for a key. `find` is called only the first time. */
export function once<K, T>(known: Map<K, T>, key: K, find: () => T): T {
  let found = known.get(key);
  if (found === undefined && !known.has(key)) known.set(key, (found = find()));
  return found as T;
}

/** Sorts items by a key, and gives the function that finds those with one. */
export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): (key: string) => readonly T[] {
  const groups = new Map<string, T[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return (key) => groups.get(key) ?? [];
}
