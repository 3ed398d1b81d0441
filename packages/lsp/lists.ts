/** Removes the items that are deeply equal to an earlier one. */
export const distinct = <T>(items: readonly T[]): T[] => [
  ...new Map(items.map((it) => [JSON.stringify(it), it])).values(),
];

/** An asynchronous `flatMap`, which awaits `work` for one item after another. */
export async function gather<T, R>(items: Iterable<T>, work: (it: T) => Promise<R[]>): Promise<R[]> {
  const results = [];
  for (const it of items) results.push(...(await work(it)));
  return results;
}
