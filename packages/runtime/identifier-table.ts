// An identifier is what inversify's decorators and a container's getters ask for: a string, a symbol or a class.

/** The text of an identifier that is a string or a `Symbol.for`. Those two forms mean the same. */
export function nameOf(identifier: unknown): string | undefined {
  const key = typeof identifier === 'symbol' ? Symbol.keyFor(identifier) : identifier;
  return typeof key === 'string' ? key.normalize() : undefined;
}

/** The description of a unique symbol, that is, of one that is not a `Symbol.for`. */
export function descriptionOf(identifier: unknown): string | undefined {
  const isUnique = typeof identifier === 'symbol' && Symbol.keyFor(identifier) === undefined;
  return isUnique ? identifier.description?.normalize() || undefined : undefined;
}

/** An identifier as a message shows it. */
export const label = (identifier: unknown): string =>
  nameOf(identifier) ?? (typeof identifier === 'function' ? `the class ${identifier.name}` : String(identifier));

/** Makes `UserStore`, `user-store` and `user_store` equal. */
export const looseName = (name: string): string => name.replace(/[-_.]/g, '').toLowerCase();

/** A token, and what its service is known to be: a class, the name of a class that is not loaded, or an instance. */
export type ClassEntry = readonly [token: string, ...known: unknown[]];

/** The tokens of each class, of each base class's prototype, and of each loose class name. */
type ClassIndex = Map<unknown, Set<string>>;

function indexClasses(entries: readonly ClassEntry[]): ClassIndex {
  const index: ClassIndex = new Map();
  for (const [token, ...known] of entries) {
    const add = (key: unknown): unknown => index.set(key, (index.get(key) ?? new Set<string>()).add(token));
    for (const it of known) {
      if (typeof it === 'string') add(looseName(it));
      if (typeof it === 'function') add(it);
      let prototype = typeof it === 'function' ? it.prototype : typeof it === 'object' && it;
      // The last prototype is that of Object, which every service has.
      for (; prototype && Object.getPrototypeOf(prototype); prototype = Object.getPrototypeOf(prototype))
        add(prototype);
    }
  }
  return index;
}

/** Says which token or tag an identifier stands for. Decorators and getters share it, live and compiled. */
export class IdentifierTable {
  readonly #mapped = new Map<unknown, string>();
  /** For each description, the one unique symbol that may use it as a name. */
  readonly #reserved = new Map<string, unknown>();
  readonly #classLists: (() => readonly ClassEntry[])[] = [];
  #classIndex: ClassIndex | undefined;

  /** Adds an entry of the config's `identifiers`. */
  map(identifier: unknown, name: string): void {
    this.#mapped.set(nameOf(identifier) ?? identifier, name);
    if (descriptionOf(identifier) === name) this.reserve(identifier);
  }

  /** The token or tag that the config's `identifiers` gives it. */
  mapped(identifier: unknown): string | undefined {
    return this.#mapped.get(nameOf(identifier) ?? identifier);
  }

  /** The token or tag that it stands for, bound or not. A class has one only if it is mapped. */
  nameFor(identifier: unknown): string | undefined {
    return this.mapped(identifier) ?? nameOf(identifier) ?? descriptionOf(identifier);
  }

  /** Whether it is a unique symbol that has a name only through its description. */
  goesByDescription(identifier: unknown): boolean {
    return !!descriptionOf(identifier) && this.mapped(identifier) === undefined;
  }

  /** Keeps other unique symbols from using this one's description. */
  reserve(symbol: unknown): void {
    if (!this.#reserved.has(descriptionOf(symbol)!)) this.#reserved.set(descriptionOf(symbol)!, symbol);
  }

  /** Whether it would go by a description that another symbol has reserved. */
  clashes(identifier: unknown): boolean {
    if (!this.goesByDescription(identifier)) return false;
    return (this.#reserved.get(descriptionOf(identifier)!) ?? identifier) !== identifier;
  }

  /** Each identifier that is mapped or reserved, with its token or tag. */
  get names(): Map<unknown, string> {
    return new Map([...[...this.#reserved].map(([name, symbol]) => [symbol, name] as const), ...this.#mapped]);
  }

  /** `list` is called when a class is first looked up, which in most programs is never. */
  addClasses(list: () => readonly ClassEntry[]): void {
    this.#classLists.push(list);
  }

  /** Whether a token is bound to this very class. */
  hasClass(type: unknown): boolean {
    return typeof type === 'function' && this.#index.has(type);
  }

  /** The tokens of this very class; failing that, of its subclasses; failing that, those that know it by name. */
  tokensOfClass(type: unknown): string[] {
    if (typeof type !== 'function') return [];
    const index = this.#index;
    return [...(index.get(type) ?? index.get(type.prototype) ?? index.get(looseName(type.name)) ?? [])];
  }

  /** The loaded classes and their bases. */
  get classes(): Set<unknown> {
    const keys = [...this.#index.keys()].filter((key) => typeof key !== 'string');
    return new Set(keys.map((key) => (typeof key === 'function' ? key : key!.constructor)));
  }

  get #index(): ClassIndex {
    return (this.#classIndex ??= indexClasses(this.#classLists.flatMap((list) => list())));
  }
}
