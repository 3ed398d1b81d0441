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

/** Whether `name` is the beginning of `whole`, as `maxLen` is of `maxLength`, or its last words, as `mailer` is of `consoleMailer`. */
function isShortFor(name: string, whole: string): boolean {
  if (name.length < 3 || name.length >= whole.length) return false;
  return whole.startsWith(name) || whole.endsWith(name[0]!.toUpperCase() + name.slice(1));
}

/** The one candidate that `name` is short for. A candidate that differs from it by about one letter is likelier, and rules it out. */
function spelledOut(name: string, candidates: readonly string[], near: string | undefined): string | undefined {
  if (near && isOneTypoApart(name, near)) return undefined;
  const [only, second] = candidates.filter((it) => isShortFor(name, it));
  return second ? undefined : only;
}

function isOneTypoApart(a: string, b: string): boolean {
  const ofA = new Set(fingerprints(a));
  return fingerprints(b).some((it) => ofA.has(it));
}

/** The candidate that a name which is known to be wrong was most likely meant to be: misspelt, or cut short. */
export function likeliest(name: string, candidates: readonly string[]): string | undefined {
  const near = nearest(name, candidates);
  return spelledOut(name, candidates, near) ?? near;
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

  /** The likeliest name, then the first few after `label`. */
  hint(name: string, label: string): string {
    const near = this.nearest(name);
    const whole = this.#budget > 0 ? spelledOut(name, this.#names, near) : undefined;
    return `${didYouMean(whole ?? near)}${label} ${some(this.#names)}.`;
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
