/** A shorter text would match by chance, all over a message. */
const SHORTEST = 4;
/** Node and V8 quote only the head of a long text, and mark the cut with dots. A head this long is known by them. */
const SHORTEST_HEAD = 8;
const DEEPEST = 5;

/** A URL's password may hold any character that its writer forgot to escape, so each reading of it counts. */
const PASSWORDS = [
  /\/\/[^:/]*:([^@]+)@/,
  /\/\/[^:/]*:([^/?#]+)@/,
  /\/\/[^:/]*:(.+)@/,
  /\b(?:password|pwd)=([^&;\s]+)/i,
];

/** Errors of another realm, as under Jest, fail `instanceof`. */
const isError = (it: object): boolean =>
  it instanceof Error || /^\[object (Error|DOMException)\]$/.test(Object.prototype.toString.call(it));

const isCollection = (it: object): boolean => /^\[object (Map|Set)\]$/.test(Object.prototype.toString.call(it));

export function isPlainData(it: unknown): it is Record<string, unknown> {
  if (typeof it !== 'object' || it === null) return false;
  const prototype: unknown = Object.getPrototypeOf(it);
  return Array.isArray(it) || prototype === null || Object.getPrototypeOf(prototype) === null;
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function replaceHeads(text: string, secret: string, mask: string): string {
  const head = secret.slice(0, SHORTEST_HEAD);
  for (let start = text.indexOf(head); start >= 0; start = text.indexOf(head, start + 1)) {
    let end = start;
    while (end < text.length && text[end] === secret[end - start]) end++;
    // The secret's own next character may be a dot.
    const cut = /^\.*['"`]?\.\.\./.test(text.slice(end, end + 6)) || /\.\.\.$/.test(text.slice(end - 1, end + 2));
    if (!cut) continue;
    text = text.slice(0, start) + mask + text.slice(end);
    start += mask.length - 1;
  }
  return text;
}

/** Keeps the values of variables out of errors, by putting their names in their place. */
export class Secrets {
  /** From each text that must not be shown to the name of its variable. */
  readonly #names = new Map<string, string>();
  #longestFirst: [string, string][] | undefined;

  /** Takes in every text within `value`, and the forms in which a message may quote it. */
  remember(value: unknown, name: string): void {
    if (isPlainData(value)) for (const part of Object.values(value)) this.remember(part, name);
    if (typeof value !== 'string') return;
    const passwords = PASSWORDS.flatMap((pattern) => pattern.exec(value)?.[1] ?? []);
    const decoded = passwords.map((it) => attempt(() => decodeURIComponent(it)) ?? it);
    for (const text of [value, JSON.stringify(value).slice(1, -1), ...passwords, ...decoded]) {
      if (text.length >= SHORTEST) this.#names.set(text, name);
    }
    this.#longestFirst = undefined;
  }

  /**
   * Errors are changed in place. What they point to may be a service that goes on using the values, so plain data,
   * maps and sets are copied, and other instances are left alone.
   */
  hide<T>(it: T, depth = DEEPEST): T {
    if (typeof it === 'string') return this.#inText(it) as T;
    if (typeof it !== 'object' || it === null || !depth || !this.#names.size) return it;
    if (attempt(() => isError(it))) return this.#inError(it, depth) as T;
    if (attempt(() => isCollection(it))) return (attempt(() => this.#inCollection(it as never, depth)) ?? it) as T;
    return attempt(() => isPlainData(it)) ? (this.#inData(it, depth) as T) : it;
  }

  #inText(text: string): string {
    this.#longestFirst ??= [...this.#names].sort(([a], [b]) => b.length - a.length);
    for (const [secret, name] of this.#longestFirst) {
      const mask = `\${${name}}`;
      // A short word such as "test" is also part of other words.
      const pattern = /^[a-z]{4,6}$/.test(secret) ? new RegExp(`(?<![a-z])${secret}(?![a-z])`) : secret;
      text = text.split(pattern).join(mask);
      if (secret.length > SHORTEST_HEAD) text = replaceHeads(text, secret, mask);
    }
    return text;
  }

  /** The fields that hold a secret, each with what should stand there. */
  #replacements(it: object, keys: string[], depth: number): [string, unknown][] {
    return keys.flatMap((key): [string, unknown][] => {
      const field: unknown = attempt(() => Reflect.get(it, key));
      const hidden = this.hide(field, depth - 1);
      return Object.is(hidden, field) ? [] : [[key, hidden]];
    });
  }

  #inError(error: object, depth: number): unknown {
    // A DOMException has its message from a getter of its class.
    const keys = [...new Set(['stack', 'message', ...Object.getOwnPropertyNames(error)])];
    for (const [key, value] of this.#replacements(error, keys, depth)) {
      // A frozen error gives way to its text.
      if (!Reflect.defineProperty(error, key, { value })) return this.#inText(String((error as Error).stack));
    }
    return error;
  }

  #inCollection(it: Map<unknown, unknown> | Set<unknown>, depth: number): unknown {
    const items = [...it];
    // A map's pairs are no level of their own.
    const hidden = this.hide(items, 'get' in it ? depth + 1 : depth);
    if (hidden === items) return it;
    return 'get' in it ? new Map(hidden as [unknown, unknown][]) : new Set(hidden);
  }

  #inData(data: object, depth: number): unknown {
    const replacements = this.#replacements(data, Object.getOwnPropertyNames(data), depth);
    if (!replacements.length) return data;
    const fields = Object.keys(data).map((key) => [key, attempt(() => Reflect.get(data, key))]);
    const copy = Object.fromEntries([...fields, ...replacements]);
    return Array.isArray(data) ? Object.assign([], copy) : copy;
  }
}
