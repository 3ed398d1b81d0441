import type { Parameter } from '../model/declared.js';
import { isAutowired, type Binding, type Made } from '../model/definitions.js';
import type { Choice, Condition } from '../model/merging/cases.js';

/** A constructor or factory that takes dependencies: the source of a binding, one of its cases, or one of its wrappers. */
export interface Consumer {
  binding: Binding;
  /** The source with its keys. `when` has the cases that lead to it. */
  piece: Made & { when?: Condition[] };
  /** Its index in `wrap`, if it is a wrapper. */
  wrapper?: number | undefined;
}

/** One declared parameter of a consumer. */
export interface InjectionPoint {
  consumer: Consumer;
  parameter: Parameter;
  index: number;
  /** How many parameters the signature has. */
  arity: number;
}

/** The given cases of a binding, and then its wrappers. */
export function consumersOf(binding: Binding, choices: readonly Choice[]): Consumer[] {
  const wrappers = (binding.traits.wrap ?? []).map((piece, wrapper) => ({ binding, piece, wrapper }));
  return [...choices.map((piece) => ({ binding, piece })), ...wrappers];
}

/** Whether a consumer's arguments are worked out from its declared parameters, as opposed to being a plain list. */
export const goesByParameters = ({ binding, piece: { args } }: Consumer): boolean =>
  args ? !!args.named : isAutowired(binding);

/** A destructured parameter has no name, so it is called by its position. */
export const parameterName = ({ parameter, index }: InjectionPoint): string => parameter.name ?? `${index + 1}`;
