import { didYouMean, nearest, some } from '../runtime/nearest.js';

/** How many short names may be compared one by one before the index takes over. */
const SCAN_BUDGET = 20_000;
const LONGEST_INDEXED = 64;
const BUCKET_SIZE = 4;

/** Hashes of the name, and of the name less each one letter. Names a typo apart share one. */
function fingerprints(name: string): number[] {
  if (name.length > LONGEST_INDEXED) return [];
  const text = name.toLowerCase();
  return Array.from({ length: text.length + 1 }, (_, skipped) => {
    let hash = 0;
    for (let i = 0; i < text.length; i++) if (i !== skipped) hash = Math.imul(hash ^ text.charCodeAt(i), 16777619);
    return hash >> 2;
  });
}

/** What a hint or a note suggests: the reverse of `didYouMean`, for an editor's quick fix. */
export function meantIn(text: string): string[] {
  const [, meant] = /(?:^|\. )Did you mean (.+?)\?(?:\s|$)/m.exec(text) ?? [];
  return meant?.split(/ or (?=@)/) ?? [];
}

/** Suggests among many names for many misspellings, in time that grows with their sum and not their product. */
export class Suggester {
  readonly #names: readonly string[];
  #budget = SCAN_BUDGET;
  #index: Map<number, string[]> | undefined;

  constructor(names: Iterable<string>) {
    this.#names = [...names];
  }

  nearest(name: string): string | undefined {
    if (this.#budget > 0 || (this.#names.length < 20 && name.length < 20)) {
      this.#budget -= this.#names.length * Math.ceil((name.length / 16) ** 2);
      return nearest(name, this.#names);
    }
    const index = (this.#index ??= this.#buildIndex());
    return nearest(name, new Set(fingerprints(name).flatMap((key) => index.get(key) ?? [])));
  }

  /** The nearest name, then the first few after `label`. */
  hint(name: string, label: string): string {
    return `${didYouMean(this.nearest(name))}${label} ${some(this.#names)}.`;
  }

  #buildIndex(): Map<number, string[]> {
    const index = new Map<number, string[]>();
    const add = (key: number, name: string): void => {
      const bucket = index.get(key);
      if (!bucket) index.set(key, [name]);
      else if (bucket.length < BUCKET_SIZE) bucket.push(name);
    };
    for (const name of this.#names) for (const key of fingerprints(name)) add(key, name);
    return index;
  }
}
