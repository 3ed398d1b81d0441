import type { Lifetime } from '../runtime/recipe.js';

type Constructor = abstract new (...args: never[]) => unknown;
type Factory = (...args: never[]) => unknown;
/** Short for `class` or, if it is an arrow function, for `factory`. */
type Bare = string | Constructor | Factory;
/** A list, or one text with commas. */
type Names = string | readonly string[];

/** The keys that `defaults` may give. */
export interface DefaultsConfig {
  scope?: Lifetime;
  tags?: Names;
  implements?: string | null;
  /** Fills parameters by their declared types. */
  autowire?: boolean;
}

/** One of `wrap`. In its `args` and `props`, `@inner` is what it wraps. */
export interface WrapperConfig {
  class?: string | Constructor;
  factory?: string | Factory;
  /** The whole list, or some parameters by name. */
  args?: readonly unknown[] | Readonly<Record<string, unknown>>;
  props?: Readonly<Record<string, unknown>>;
  /** Each item has one method, with its arguments. */
  calls?: readonly Readonly<Record<string, readonly unknown[] | undefined>>[];
  init?: string;
  /** A method of a singleton that brings work in. It is awaited at shutdown, before anything is disposed. */
  stop?: string;
  dispose?: string;
}

/** One of the `cases` of a select. */
export interface CaseConfig extends WrapperConfig {
  value?: unknown;
  alias?: string;
  select?: string;
  cases?: Readonly<Record<string, Bare | CaseConfig>>;
}

/** One binding, with the keys of a config file. In code, `class` and `factory` also take the function itself. */
export interface BindingConfig extends CaseConfig, DefaultsConfig {
  input?: boolean;
  count?: number;
  /** Higher comes earlier in collections. */
  priority?: number;
  wrap?: string | readonly (Bare | WrapperConfig)[];
  lazy?: boolean;
  /** `'${KEY}'` or `'${bool:KEY}'`: the token is bound only while that variable is on. */
  when?: string | null;
  remove?: boolean;
}

/** A glob of `scan`, with keys for the classes that it finds. */
interface ScanConfig extends DefaultsConfig, Pick<BindingConfig, 'count' | 'priority' | 'lazy'> {
  glob: string;
}

/** One of `rules`, with keys for every binding and scanned class that has a type. */
interface RuleConfig extends Pick<BindingConfig, 'tags' | 'wrap' | 'scope' | 'priority' | 'lazy'> {
  /** The type, named like a class. */
  for: string;
}

/** Text, an `@import(...)`, or the symbol or class itself. */
type Identifier = string | symbol | Constructor;

/** An object with the shape of a config file. */
export interface Config {
  /** Makes each warning about the wiring a problem. */
  strict?: boolean;
  roots?: Names;
  imports?: Names;
  preload?: Names;
  defaults?: DefaultsConfig;
  /** Globs under the roots, whose classes autowiring may bind. */
  scan?: string | readonly (string | ScanConfig)[];
  rules?: readonly RuleConfig[];
  /** For a token or tag, what inversify's decorators call it. */
  identifiers?: Readonly<Record<string, Identifier | readonly Identifier[] | null>>;
  bindings?: Readonly<Record<string, Bare | BindingConfig>>;
}
