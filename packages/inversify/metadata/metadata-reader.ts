import type { Lifetime } from '../../runtime/recipe.js';
import type { Gap, Injection } from '../../model/injection.js';

export interface Class {
  name: string;
  length: number;
  prototype?: object;
}

export type Key = string | symbol;

/** What the decorators ask for a constructor. */
export interface Construction {
  /** The nearest class that has a constructor, or else the furthest that has decorators. */
  maker: Class | undefined;
  /** One that is missing, or has no identifier, is left to its type. */
  parameters: (Injection | Gap | undefined)[];
  /** Whether a parameter gets the class that is its type. With `ifBound` it may have its default instead. */
  byType: 'always' | 'ifBound' | 'unlessDefault' | 'never';
  /** The types that inversify would go by, if the constructor's own are neither emitted nor declared. */
  assumed?: unknown[];
  /** It has no metadata of its own, so inversify goes by the types that were emitted for a base's constructor. */
  borrowsTypes?: boolean;
  /** The positions of the parameters that `@injectFromBase` has copied from a base. */
  copied?: number[];
  /**
   * It asks for nothing and seems to be a library's, as after `decorate(injectable(), EventEmitter)`. Unless a declaration shows
   * that it needs arguments, it is given none.
   */
  isForeign?: boolean;
}

/** What the decorators of a class and of its bases come to. The reader of each version gives this. */
export interface Decorated {
  construction: Construction;
  props: Map<Key, Injection | Gap>;
  init: Key[];
  dispose: Key[];
  scope: Lifetime | undefined;
}

/** What inversify's metadata does not record. The planner finds it out, and only if it is asked. */
export interface Facts {
  /** How many arguments the class's own constructor can take. Undefined if it has none, or only passes them up. */
  takes(type: Class): number | undefined;
  /** The version of inversify that the module of the class would import. */
  installed(): string | undefined;
}

/** Reads the metadata of some versions of inversify. */
export interface Reader {
  /** Whether the class itself has their decorators. */
  recognises(type: Class): boolean;
  /** Adds what the class says to what its base comes to, by the rules of those versions. */
  extend(base: Decorated, type: Class, facts: Facts): Decorated;
}

/** The metadata of the class itself. */
export function own<T>(key: string, target: object): T | undefined {
  return (Reflect as { getOwnMetadata?(key: string, target: object): T }).getOwnMetadata?.(key, target);
}

/** The parameter types that tsc writes under `emitDecoratorMetadata`. */
export const EMITTED_KEY = 'design:paramtypes';

/** What tsc emits for interfaces, primitives, arrays and functions. */
const VAGUE_TYPES: unknown[] = [Array, BigInt, Boolean, Function, Number, Object, String, Symbol];

/** The type, if it is a class that could be an identifier. */
export const classOf = (type: unknown): unknown =>
  typeof type === 'function' && !VAGUE_TYPES.includes(type) ? type : undefined;

/** Looks into a `LazyServiceIdentifier`. Each version has its own class of them, with the same method. */
export function unwrap(identifier: unknown): unknown {
  const lazy = identifier as { unwrap?(): unknown } | undefined;
  return typeof identifier === 'object' && typeof lazy?.unwrap === 'function' ? lazy.unwrap() : identifier;
}
