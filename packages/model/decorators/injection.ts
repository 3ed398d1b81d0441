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

/** The token or tag that an identifier stands for, if it is a string or a `Symbol.for`. */
export function nameOf(identifier: unknown): string | undefined {
  const key = typeof identifier === 'symbol' ? Symbol.keyFor(identifier) : identifier;
  return typeof key === 'string' ? key.normalize() : undefined;
}

export const label = (identifier: unknown): string =>
  nameOf(identifier) ?? (typeof identifier === 'function' ? `the class ${identifier.name}` : String(identifier));
