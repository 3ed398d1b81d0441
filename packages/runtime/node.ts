import type { Context } from './context.js';
import type { Place } from './problem.js';
import type { Wiring } from './wiring.js';

export type Lifetime = 'transient' | 'singleton' | 'scoped';

/** Gives a service at once, or throws. */
export type Getter<T = unknown> = (scope: Context) => T;

/** How one object is made and looked after. Compiled wiring writes these out, so a field keeps its meaning. */
export interface Recipe {
  /** A token; `token#0` and so on for what the token's wrappers wrap; `@tag` for a collection. */
  id: string;
  at?: Place;
  scope?: Lifetime;
  /** The ids that building it gets, once for each time. */
  needs?: readonly string[];
  /** The ids that it may get later, and that must outlive it. */
  uses?: readonly string[];
  /** For a collection: each member's token and count. */
  members?: ReadonlyMap<string, number>;
  /** Its build function is its getter, and reports its own failures. If scoped, it fills its own slot. */
  direct?: boolean;
  /** The build function may return a promise, and must not return null. */
  factory?: boolean;
  /** Known to be asynchronous, so `get` need not begin an object that it cannot return. */
  async?: boolean;
  /** Belongs to someone else, is never disposed, and may be null. */
  borrowed?: boolean;
  /** Given to `createScope`. Its build function is reached only if it was given as null, and returns that. */
  input?: boolean;
  /** Left out of `start`. */
  lazy?: boolean;
  /** Imports what the build function uses. */
  load?: () => Promise<unknown>;
  props?: Getter<object>;
  init?: readonly PropertyKey[];
  dispose?: readonly PropertyKey[];
  /** Shown if building fails. */
  hint?: string;
}

export type Slot = `$${string}`;

/** A recipe at work in one wiring. */
export interface Node {
  recipe_: Recipe;
  wiring_: Wiring;
  build_: Getter;
  get: Getter;
  /** Where a context keeps it: `$` for a singleton, `$` and its id if scoped. A transient's is empty, and stays unused. */
  slot_: Slot;
  /** The context of a singleton, which a reload hands on if the singleton is unchanged. */
  home_: Context | undefined;
}

/** A service on its way through promises, which would take one with a `then` method for a promise. */
export type Box = [value: unknown, node?: Node];
export type Result = Box | Promise<Box>;

export type Service = Record<PropertyKey, unknown> | undefined;

export const tokenOf = (node: Node): string => node.recipe_.id.split('#')[0]!;

export const nodesOf = (node: Node, ids: readonly string[] = []): Node[] =>
  ids.map((id) => node.wiring_.nodes_.get(id)!);
