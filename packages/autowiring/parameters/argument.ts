import type { Loaded, Value } from '../../model/definitions.js';
import type { Injection } from '../../model/injection.js';
import type { Problem } from '../../runtime/problem.js';
import type { InjectionPoint } from '../consumer.js';
import type { Match } from '../matching/match-type.js';
import type { TypeIndex } from '../matching/type-index.js';

/** What one parameter gets. With neither `values` nor `byDecorator`, the parameter is left out. */
export interface Argument {
  point: InjectionPoint;
  /** The reason, as `explain` shows it. */
  why: string;
  /** One value, or any number for a rest parameter. */
  values?: Value[];
  /** If it is an object of dependencies, what each member gets. `values` then has the object. */
  members?: Argument[];
  /** The parameter's inversify decorator says what it gets. */
  byDecorator?: boolean;
  /** What the parameter's type led to, if that was looked up. */
  match?: Match;
  /** The config confirms this argument, with `'@auto()'` or `'@default()'`. */
  isSettled?: boolean;
  /** Why it cannot be filled. The hint takes a search, so the problem is worded only when it is reported. */
  problem?: () => Problem;
}

/** What the arguments of one consumer are worked out from. */
export interface ResolveContext {
  index: TypeIndex;
  /** The consumer's class with its decorators, once it has been imported. */
  loaded?: Loaded | undefined;
  /** The consumer has several signatures. */
  isOverloaded?: boolean;
  /** Whether the parent container serves a decorator. */
  parentBinds?: ((injection: Injection) => boolean) | undefined;
}

/** The arguments, each followed by those of its members. */
export const withMembers = (args: readonly Argument[]): Argument[] =>
  args.flatMap((it) => (it.members ? [it, ...withMembers(it.members)] : it));
