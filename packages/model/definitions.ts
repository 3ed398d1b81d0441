import type { Lifetime, MakeResult } from '../runtime/recipe.js';
import type { VariableType } from '../runtime/variables/types.js';
import type { Decorations } from './injection.js';
import type { Position } from './position.js';
import type { Entry, Tree } from './tree.js';

export type Callable = (...args: unknown[]) => unknown;

export interface Variable {
  kind: 'variable';
  name: string;
  type: VariableType;
  /** The default, as it is written. */
  fallback: string | undefined;
  /** The parts of the default, if it holds variables. They are read only when the default is needed. */
  nested?: (string | Variable)[];
  /** What `${NAME:?why}` says if it is unset or empty. */
  why?: string;
  at: Position;
}

export interface Reference {
  kind: 'reference';
  /** `all` and `lookup` name a tag, and the others a token. */
  mode: 'get' | 'optional' | 'later' | 'promise' | 'inScope' | 'current' | 'make' | 'all' | 'lookup';
  name: string;
  /** The path of `@settings#retry.delay`, which only a plain reference has. A member need not be an identifier. */
  members?: string[];
  /** Of `@make`: the parameters of the target that the function's own arguments are passed as, in order. */
  parameters?: string[];
  /** Of `@make`: what the parameter that takes the function declares as its result, if that decides anything. */
  returns?: MakeResult | undefined;
  /** Of `@make`, set in the plan: what the function's type is written from. */
  made?: MadeSignature;
  at: Position;
  /**
   * What stands in its place while the target's `when` is off: `undefined`, or in a list no item. Autowiring and
   * decorators set it for optional parameters and for collections. Without it, only `@optional` may name such a token.
   */
  ifOff?: 'undefined' | 'skip' | undefined;
  /** Set in the plan on an optional reference that nothing binds. */
  absent?: boolean;
}

/** What the function of a `@make` takes and gives. */
export interface MadeSignature {
  /** For each of its parameters, where that goes: the class or factory of each case, an index, and any members. */
  parameters: { callee: Loaded; path: (string | number)[] }[][];
  /** Building the target is known to take waiting. */
  waits: boolean;
}

/** An argument that the caller of a `@make` function supplies. It stands only in the `args` of a plan. */
export interface Supplied {
  kind: 'supplied';
  /** The token that is made, and the name of its parameter. */
  token: string;
  name: string;
  /** What the parameter gets if it is not supplied. Without that, the token can only be made. */
  otherwise?: Value | undefined;
  /** The parameter is one of an overload, so its position does not tell its type. */
  isOverloaded?: boolean | undefined;
  at: Position;
}

/** `@import(./db#prisma)`: an export, as it is. */
export interface Import {
  kind: 'import';
  name: Name;
  at: Position;
  /** Set in the plan, unless its binding is lazy and not yet imported, or it failed to load. */
  loaded?: Loaded<unknown>;
}

/** Plain data. `'@auto()'` and `'@default()'` in `args` are read as `undefined` with a `marker`, which autowiring acts on. */
interface Literal {
  kind: 'literal';
  value: unknown;
  marker?: 'auto' | 'default';
  at: Position;
}

/** What stands in `args`, `props`, `calls` and `value`. */
export type Value =
  | Literal
  | { kind: 'text'; parts: (string | Variable)[]; at: Position }
  /** With `optional`, autowiring made it for an optional parameter, which is left out if every item is off. */
  | { kind: 'list'; items: Value[]; optional?: boolean; at: Position }
  | { kind: 'map'; entries: Entry<Value>[]; at: Position }
  | Variable
  | Reference
  | Import
  | Supplied;

/** The name of a class, function, type or module. */
export interface Name {
  text: string;
  /** The part before `#`. A dotted name does not say where its module ends, so it has none. */
  module: string | undefined;
  /** What follows `#`, or all of a dotted name. */
  members: string[];
  /** Where it is looked up. */
  roots: readonly string[];
  at: Position;
  /** The class or function itself, where code handed it over. */
  given?: Callable;
}

export interface Method {
  name: string | symbol;
  at: Position;
}

/** One item of `calls`. */
export interface Call {
  name: string;
  args: Value[];
  at: Position;
}

/** The keys that belong to a source, and are dropped when a stronger layer replaces it. */
export interface Parts {
  /** A map has `named` and no `items`. A list with a marker has an empty `named`, since it too goes by declared parameters. */
  args?: { items: Value[]; named?: Entry<Value>[]; at: Position };
  props?: { entries: Entry<Value>[]; at: Position };
  calls?: { items: Call[]; at: Position };
  init?: Method;
  stop?: Method;
  dispose?: Method;
}

/** A source that gives one object, as opposed to a choice of them. */
export type Maker =
  | { kind: 'class' | 'factory'; name: Name; at: Position }
  | { kind: 'method'; service: Reference; method: string; at: Position }
  | { kind: 'value' | 'alias' | 'override'; value: Value; at: Position }
  | { kind: 'input'; at: Position }
  /** It could not be read, and has been reported. It keeps its token bound, so that no other problem follows. */
  | { kind: 'broken'; at: Position };

export interface Select {
  kind: 'select';
  /** Either of these may be missing until the layers are merged. */
  on?: Value;
  cases?: Entry<Made>[];
  at: Position;
}

export type Source = Maker | Select;

/** A source with its keys: a case, a wrapper, or a binding's own. */
export interface Made extends Parts {
  source: Source;
  /** It is a wrapper that a rule has added to a binding. */
  isFromRule?: boolean;
}

/** The keys that `defaults` may give. `implements: null` takes a default back. */
export interface Defaults {
  scope?: { value: Lifetime; at: Position };
  tags?: string[];
  implements?: Name | null;
  autowire?: boolean;
}

/** The key `when`: the token is bound only while a variable is on. */
export interface When {
  kind: 'when';
  /** It always has a default, so its value is truthy exactly if the token is bound. */
  variable: Variable;
  /** Such as `${KEY}`. It is equal for two that mean the same. */
  text: string;
}

/** The keys that belong to a token, and stay when its source is replaced. `when: null` takes back that of a weaker layer. */
export interface Traits extends Defaults {
  count?: number;
  priority?: number;
  wrap?: Made[];
  lazy?: boolean;
  when?: When | null;
}

/** What one layer says of one token. Keys that it does not name are absent. */
export interface Definition {
  token: string;
  at: Position;
  source?: Source;
  parts: Parts;
  traits: Traits;
  defaults: Defaults;
  /** Its `defaults` less those that an overlay inherits, which serve only a token that is new. */
  ownDefaults?: Defaults;
  remove?: boolean;
  /** What it was read from, for tools that show its lines. */
  tree?: Tree;
  /** A key or scope is misspelt, and may be the very thing that the binding seems to lack. */
  misspelt?: boolean;
}

/** One item of `scan`. */
export interface Scan {
  /** Without the `!` of one that excludes. */
  glob: string;
  excludes: boolean;
  roots: readonly string[];
  /** What the item says of the classes that it finds. */
  traits: Traits;
  defaults: Defaults;
  at: Position;
}

/** One item of `rules`: keys for every binding and scanned class that has a type. */
export interface Rule {
  /** The type in `for`. */
  type: Name;
  traits: Pick<Traits, 'tags' | 'wrap' | 'scope' | 'priority' | 'lazy'>;
  /** What it was read from, for tools that show its lines. */
  tree: Tree;
}

/** One entry of `identifiers`: what a decorator asks for, and the token or tag that it then finds. */
export interface Identifier {
  name: string;
  /** Text, or a symbol or class that code handed over; or an export. */
  value: Extract<Value, { kind: 'literal' | 'import' }>;
  at: Position;
}

/** One file or one provider. */
export interface Layer {
  definitions: Definition[];
  preload: Name[];
  /** The start of the config that it was read from, and the roots of its names. */
  origin?: { at: Position; roots: readonly string[] };
  scan: Scan[];
  rules?: Rule[] | undefined;
  /** By token or tag. An empty list takes back those of weaker layers. */
  identifiers: Entry<Identifier[]>[];
}

/** A token after all layers are merged. */
export interface Binding extends Made {
  token: string;
  /** The definition that gave the source. */
  at: Position;
  traits: Traits;
  defaults: Defaults;
  /** Every definition of the token, weakest first. */
  history: Definition[];
  /** The rules that apply to it. Their keys are among its `traits`. */
  rules?: Rule[];
  /** Set if it is the target of a `@make`: the parameters that some `@make` supplies, and those that every one does. */
  supplied?: { some: ReadonlySet<string>; every: ReadonlySet<string> };
}

/**
 * Where a problem about one of a binding's sources belongs. A source that no line of the config gives, such as a scanned
 * class, is placed at the last line that amends its token, if there is one.
 */
export function placeOfSource({ source: own, history }: Binding, source: Source): Position {
  const isAmended = source === own && history.length > 1 && !history[0]!.tree && history[0]!.source === own;
  return isAmended ? history.at(-1)!.at : source.at;
}

export const isAutowired = ({ traits, defaults }: Binding | Definition): boolean =>
  traits.autowire ?? defaults.autowire ?? false;

export const tagsOf = ({ traits, defaults }: Pick<Binding, 'traits' | 'defaults'>): string[] =>
  traits.tags ?? defaults.tags ?? [];

/** The `when` of a binding. An override is there whatever the variable says, since a test gave it in order to use it. */
export const whenOf = ({ source, traits }: Binding): When | undefined =>
  (source.kind !== 'override' && traits.when) || undefined;

/** A module that a name leads to. */
export interface ModuleRef {
  /** Absolute. A built-in module has none. */
  file?: string;
  /** How the application imports it, if not by path: a package, a built-in or a subpath import. */
  specifier?: string;
}

/** A class or function, loaded; or for `@import`, any export. */
export interface Loaded<T = Callable> {
  value: T;
  /** The `this` of a static method. */
  owner?: unknown;
  /** Missing if code handed the function over. */
  module?: ModuleRef;
  /** The export, then any nested members, as the module's source declares them. */
  members: string[];
  /** The same from the namespace that `import` gives, which for CommonJS may pass through `default`. */
  access: string[];
  /** What inversify's decorators say of a class. */
  decorations?: Decorations | undefined;
}
