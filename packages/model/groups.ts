/** Adds an item to the list of its key. */
export function append<K, T>(lists: Map<K, T[] | undefined>, key: K, item: T): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** Sorts items by a key, and gives the function that finds those with one. */
export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): (key: string) => readonly T[] {
  const groups = new Map<string, T[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return (key) => groups.get(key) ?? [];
}
