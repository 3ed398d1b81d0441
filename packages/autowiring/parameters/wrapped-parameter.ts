import type { Type } from '../../model/declared.js';
import { valuesIn } from '../../model/merging/cases.js';
import { referencesIn } from '../../model/values.js';
import { autowires, type Consumer, type InjectionPoint } from '../consumer.js';
import { isEmpty, isNamed, matchType, unwrap } from '../matching/match-type.js';
import { covers } from '../matching/type-arguments.js';
import type { TypeIndex } from '../matching/type-index.js';
import { hasNamedMember, memberPoints } from './injection-points.js';

/**
 * Finds the parameter of a wrapper that gets `@inner`, the object that it wraps. `isOpen` tells the parameters that
 * neither `args` nor a decorator fills. If several are found, the caller reports the ambiguity.
 */
export function wrappedParameters(
  consumer: Consumer,
  points: InjectionPoint[],
  isOpen: (point: InjectionPoint) => boolean,
  index: TypeIndex,
): InjectionPoint[] {
  const { binding, piece, wrapper } = consumer;
  if (wrapper === undefined || !autowires(consumer)) return [];
  if (referencesIn(valuesIn(piece)).some((it) => it.name === 'inner')) return [];
  const open = points.filter(isOpen);
  const wrappedTypes = index.types.inside(binding, wrapper);
  const wrapperTypes = index.types.ofSource(piece.source, wrappedTypes);
  const isAmong = (type: Type, list: readonly Type[]): boolean => isNamed(type) && list.some((it) => covers(type, it));
  const having = (among: InjectionPoint[], test: (type: Type) => boolean): InjectionPoint[] =>
    among.filter(({ parameter }) => test(parameter.type));

  // First choice: a type of the wrapped object, on a parameter or else on a member of an object of dependencies.
  // One that the wrapper has too goes before, say, a base such as EventEmitter.
  const isWrapped = (type: Type): boolean => isAmong(type, wrappedTypes);
  const unserved = having(open, (type) => isEmpty(matchType(type, binding.token, index.candidates)));
  const parameters = having(open, isWrapped);
  const ofWrapped = parameters.length ? parameters : having(unserved.flatMap(memberPoints).filter(isOpen), isWrapped);
  const ofBoth = having(ofWrapped, (type) => isAmong(type, wrapperTypes));
  if (ofWrapped.length) return ofBoth.length ? ofBoth : ofWrapped;

  // Second: a type that no binding has, and that the wrapper itself gives, as in `<T>(log: Log, inner: T) => T`.
  const passedOn = having(unserved, (type) => type.kind !== 'primitive' && wrapperTypes.some((it) => covers(type, it)));
  if (passedOn.length) return passedOn;

  // Last: the first parameter, as for a wrapper with no args, unless it asks for a list, function or promise of the type.
  const [first] = unserved;
  if (first?.index !== 0 || hasNamedMember(first)) return [];
  const [item] = unwrap(first.parameter.type) ?? [];
  return item && !first.parameter.rest && isAmong(item, wrappedTypes) ? [] : [first];
}
