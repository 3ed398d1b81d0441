import type { Place } from './problem.js';
import type { Secrets } from './variables/secrets.js';

export type Lifetime = 'transient' | 'singleton' | 'scoped';

/** What a `@make` function gives: always a promise, or never one. By default it gives one only if it has to wait. */
export type MakeResult = 'promise' | 'service';

/** What is known of an object before it is built. Compiled wiring writes these out, so a field keeps its meaning. */
export interface Recipe {
  /** A token; `token#0` and so on for what the token's wrappers wrap; `@tag` for a collection. */
  id: string;
  at?: Place;
  scope?: Lifetime;
  /** The ids of the dependencies that it is built from. One that it is given twice stands here twice. */
  needs?: readonly string[];
  /** The ids that it may get after it is built, through `@later` or the like, and that must be disposed after it. */
  uses?: readonly string[];
  /** For a collection: each member's token and count. */
  members?: ReadonlyMap<string, number>;
  /** Its build function may return a promise, and must not return null. */
  factory?: boolean;
  /** Known to be asynchronous, so `get` need not begin an object that it cannot return. */
  async?: boolean;
  /** It belongs to someone else, is never disposed, and may be null. */
  borrowed?: boolean;
  /** It is given to `createScope` or, if it is a singleton, to `createContainer`. */
  input?: boolean;
  /** It is left out of `start`. */
  lazy?: boolean;
  /** Imports what its build function uses. */
  load?: () => Promise<unknown>;
  init?: readonly PropertyKey[];
  /** The method of a singleton that is awaited before anything is disposed. */
  stop?: PropertyKey;
  /** It is given a `@current` function, so the container must track which scope its callers run in. */
  usesCurrent?: boolean;
  dispose?: readonly PropertyKey[];
  /** Shown if building fails. */
  hint?: string;
}

/** What error paths and the order of disposal need to know of a `Node`. */
export interface NodeInfo {
  readonly recipe: Recipe;
  readonly needs: readonly NodeInfo[];
  readonly uses: readonly NodeInfo[];
  /** Whether it, or a node that it is built from, has `uses`. */
  readonly hasDeferredUses: boolean;
  /** The cache of a singleton. Two wirings that share a singleton each have a node for it, with the same cache. */
  readonly singleton: { readonly object: unknown; readonly context: object } | undefined;
  readonly secrets: Secrets;
}

/** The token that a step belongs to. An inner step's id goes on after a `#`. */
export const tokenOfId = (id: string): string => id.split('#')[0]!;

export const tokenOf = ({ recipe }: NodeInfo): string => tokenOfId(recipe.id);
