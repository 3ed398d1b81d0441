/** Edit distance, with a swap of two neighbours counted as one edit. */
function distance(a: string, b: string): number {
  let before: number[] = [];
  let above: number[] = [];
  for (let i = 0; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swap = j > 1 && a[i - 2] === b[j - 1] && a[i - 1] === b[j - 2] ? before[j - 2]! + 1 : i + j;
      row[j] = i ? Math.min(above[j]! + 1, row[j - 1]! + 1, above[j - 1]! + +(a[i - 1] !== b[j - 1]), swap) : j;
    }
    before = above;
    above = row;
  }
  return above[b.length]!;
}

/** The candidate that `name` is most likely a misspelling of, if any is close. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let limit = Math.min(3, (name.length + 1) / 3);
  for (const candidate of candidates) {
    // The name may come from a request, and the distance costs the product of the lengths.
    if (name.length > 99 || Math.abs(name.length - candidate.length) > limit) continue;
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits <= limit) {
      best = candidate;
      limit = edits - 1;
    }
  }
  return best;
}

export const didYouMean = (name: string | undefined): string => (name ? `Did you mean ${name}? ` : '');

export const some = (names: readonly string[]): string =>
  names.slice(0, 12).join(', ') + (names.length > 12 ? ' and more' : '') || 'none';

/** A hint for a name that is not among `names`: the nearest of them, then the first few. */
export const choices = (name: string, names: readonly string[], label: string): string =>
  `${didYouMean(nearest(name, names))}${label} ${some(names)}.`;
