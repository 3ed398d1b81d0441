import type { Type } from '../../model/declared.js';
import { valuesIn } from '../../model/merging/cases.js';
import { referencesIn } from '../../model/values.js';
import { autowires, type Consumer, type InjectionPoint } from '../consumer.js';
import { isEmpty, isNamed, matchType, unwrap } from '../matching/match-type.js';
import { covers } from '../matching/type-arguments.js';
import type { TypeIndex } from '../matching/type-index.js';

/**
 * Finds the parameter of a wrapper that gets `@inner`, the object that it wraps. `open` are the parameters that neither
 * `args` nor a decorator fills. If several are found, the caller reports the ambiguity.
 */
export function wrappedParameters(consumer: Consumer, open: InjectionPoint[], index: TypeIndex): InjectionPoint[] {
  const { binding, piece, wrapper } = consumer;
  if (wrapper === undefined || !autowires(consumer)) return [];
  if (referencesIn(valuesIn(piece)).some((it) => it.name === 'inner')) return [];
  const wrappedTypes = index.types.inside(binding, wrapper);
  const wrapperTypes = index.types.ofSource(piece.source, wrappedTypes);
  const isAmong = (type: Type, list: readonly Type[]): boolean => isNamed(type) && list.some((it) => covers(type, it));
  const having = (points: InjectionPoint[], test: (type: Type) => boolean): InjectionPoint[] =>
    points.filter(({ parameter }) => test(parameter.type));

  // First choice: a type of the wrapped object. One that the wrapper has too goes before, say, a base such as EventEmitter.
  const ofWrapped = having(open, (type) => isAmong(type, wrappedTypes));
  const ofBoth = having(ofWrapped, (type) => isAmong(type, wrapperTypes));
  if (ofWrapped.length) return ofBoth.length ? ofBoth : ofWrapped;

  // Second: a type that no binding has, and that the wrapper itself gives, as in `<T>(log: Log, inner: T) => T`.
  const unserved = having(open, (type) => isEmpty(matchType(type, binding.token, index.candidates)));
  const passedOn = having(unserved, (type) => type.kind !== 'primitive' && wrapperTypes.some((it) => covers(type, it)));
  if (passedOn.length) return passedOn;

  // Last: the first parameter, as for a wrapper with no args, unless it asks for a list, function or promise of the type.
  const [first] = unserved;
  if (first?.index !== 0) return [];
  const [item] = unwrap(first.parameter.type) ?? [];
  return item && !first.parameter.rest && isAmong(item, wrappedTypes) ? [] : [first];
}
