import type { Decorations, Gap, Injection } from '../../model/injection.js';

export interface Class {
  name: string;
  length: number;
  prototype?: object;
}

export type Key = string | symbol;

/** What the decorators say of the constructor that a class has or inherits. */
export interface ConstructorMetadata {
  /** The class whose constructor it is: the nearest that has one, or else the furthest base that has decorators. */
  owner: Class | undefined;
  /** A parameter that is missing here, or has no identifier, is injected by its type. */
  parameters: (Injection | Gap | undefined)[];
  /** When a parameter is injected by its type. The middle two say what happens to one that has a default value. */
  byType: 'always' | 'ifBound' | 'unlessDefault' | 'never';
  /** The types that inversify would use, if the constructor's own are neither emitted nor declared. */
  fallbackTypes?: unknown[];
  /** The constructor has no metadata, so inversify uses the types that were emitted for a base's constructor. */
  usesBaseTypes?: boolean;
  /** The positions of the parameters that `@injectFromBase` has copied from a base. */
  copied?: number[];
  /**
   * The constructor asks for nothing and seems to be a library's, as after `decorate(injectable(), EventEmitter)`. It is
   * given no arguments, unless its declaration requires some.
   */
  isLibraryBase?: boolean;
}

/** The metadata of a class and its bases, in one shape for all versions of inversify. */
export interface ClassMetadata extends Omit<Decorations, 'args'> {
  construction: ConstructorMetadata;
}

/** What inversify's metadata does not record. It is costly to find out, so a reader asks only when it must. */
export interface ClassFacts {
  /** How many arguments the class's own constructor can take. Undefined if it has none, or only passes them up. */
  takes(type: Class): number | undefined;
  /** The version of inversify that the module of the class would import. */
  installed(): string | undefined;
}

/** Reads the metadata of some versions of inversify. */
export interface MetadataReader {
  /** Whether the class itself has decorators of those versions. */
  recognises(type: Class): boolean;
  /** Adds the class's own metadata to that of its base, by the inheritance rules of those versions. */
  extend(base: ClassMetadata, type: Class, facts: ClassFacts): ClassMetadata;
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
