import type { Parameter } from '../model/declared.js';
import { isAutowired, type Binding, type Made } from '../model/definitions.js';
import { choicesOf, isOff, type Choice, type Condition } from '../model/merging/cases.js';
import { Report } from '../model/report.js';

/** A constructor or factory that takes dependencies: the source of a binding, one of its cases, or one of its wrappers. */
export interface Consumer {
  binding: Binding;
  /** The source with its keys. `when` has the cases that lead to it. */
  piece: Made & { when?: Condition[] };
  /** Its index in `wrap`, if it is a wrapper. */
  wrapper?: number | undefined;
}

/** One declared parameter of a consumer, or one member of a parameter that is an object of dependencies. */
export interface InjectionPoint {
  consumer: Consumer;
  parameter: Parameter;
  index: number;
  /** How many parameters the signature has, or how many members the object. */
  arity: number;
  /** What `args` and `@make` call it. A destructured parameter has no key, nor has a member named like a parameter. */
  key: string | undefined;
  /** The names of this point, its siblings and those around them, which hide members of the same name. */
  namesInUse: readonly string[];
  /** The object that it is a member of. */
  parent?: InjectionPoint | undefined;
  /** Kept by `memberPoints`. */
  members?: InjectionPoint[];
}

/** The given cases of a binding, and then its wrappers. One whose `when` is off has neither. */
export function consumersOf(binding: Binding, choices: readonly Choice[]): Consumer[] {
  if (isOff(binding, choices)) return [];
  const wrappers = (binding.traits.wrap ?? []).map((piece, wrapper) => ({ binding, piece, wrapper }));
  return [...choices.map((piece) => ({ binding, piece })), ...wrappers];
}

/** The consumers of a binding in all of its cases, whatever the variables say. */
export const everyCase = (binding: Binding): Consumer[] =>
  consumersOf(binding, choicesOf(binding, undefined, new Report()));

/** Whether a consumer's parameters are filled by type. A rule's wrapper must act the same in every binding, so its are. */
export const autowires = ({ binding, piece }: Consumer): boolean => isAutowired(binding) || !!piece.isFromRule;

/** The parameters that `@make` functions supply to a consumer. A wrapper gets none. */
export const suppliedTo = ({ binding, wrapper }: Consumer): Binding['supplied'] =>
  wrapper === undefined ? binding.supplied : undefined;

/** Whether a consumer's arguments are worked out from its declared parameters, as opposed to being a plain list. */
export const goesByParameters = (consumer: Consumer): boolean =>
  !!suppliedTo(consumer)?.some.size || (consumer.piece.args ? !!consumer.piece.args.named : autowires(consumer));

/** A destructured parameter has no name, so it is called by its position. */
export const parameterName = ({ parameter, index }: InjectionPoint): string => parameter.name ?? `${index + 1}`;
