import type { Lifetime } from '../runtime/recipe.js';

/** What a decorator, a reference or a caller asks for. */
export interface Injection {
  /** A string, a symbol or a class. */
  identifier: unknown;
  many: boolean;
  optional: boolean;
  /** `@multiInject` is to gather from parent containers too. */
  chained?: boolean;
  /** What `@named` and `@tagged` ask of the binding. */
  constraints?: { name?: PropertyKey; tags: [PropertyKey, unknown][] };
  /** No decorator names the identifier: it is the type of the parameter. */
  byType?: boolean;
  /** What a property gets if this one is optional and unbound. */
  otherwise?: Injection | Gap;
}

/** Why a parameter or property has no injection. With `default` it does well without one. */
export type Gap = 'unmanaged' | 'undecorated' | 'default';

/** What inversify's decorators say of a class and its bases. */
export interface Decorations {
  args: (Injection | Gap)[];
  props: Map<string | symbol, Injection | Gap>;
  /** The names of its `@postConstruct` methods. */
  init: (string | symbol)[];
  /** The names of its `@preDestroy` methods. */
  dispose: (string | symbol)[];
  scope: Lifetime | undefined;
}

/** The description of a symbol that is not a `Symbol.for`. */
export function descriptionOf(identifier: unknown): string | undefined {
  const isPrivate = typeof identifier === 'symbol' && Symbol.keyFor(identifier) === undefined;
  return isPrivate ? identifier.description?.normalize() || undefined : undefined;
}

/** The token or tag that an identifier stands for, if it is a string or a `Symbol.for`. */
export function nameOf(identifier: unknown): string | undefined {
  const key = typeof identifier === 'symbol' ? Symbol.keyFor(identifier) : identifier;
  return typeof key === 'string' ? key.normalize() : undefined;
}

export const label = (identifier: unknown): string =>
  nameOf(identifier) ?? (typeof identifier === 'function' ? `the class ${identifier.name}` : String(identifier));
