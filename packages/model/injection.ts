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
  /** What to inject instead, if this injection is optional and nothing binds it. */
  otherwise?: Injection | Gap;
}

/** Why a parameter or property has no injection. `default` means that it needs none. */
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

/** The injection of a plain `@inject(identifier)` or, with `many`, of a `@multiInject`. */
export const injectionOf = (identifier: unknown, many = false): Injection => ({ identifier, many, optional: false });
