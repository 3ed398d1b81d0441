import type { Parameter, Signature, Type } from '../../model/declared.js';
import { valuesIn } from '../../model/merging/cases.js';
import { referencesIn } from '../../model/values.js';
import { isAutowired, type Consumer } from '../consumer.js';
import type { BindingTypes } from '../matching/binding-types.js';
import type { Candidates } from '../matching/candidates.js';
import { covers } from '../matching/type-arguments.js';
import { isEmpty, isNamed, matchType, unwrap } from '../matching/match-type.js';

/** Those of a wrapper's `open` parameters that are to get `@inner`. More than one is a problem. */
export function innerParameters(
  { binding, piece, wrapper }: Consumer,
  signature: Signature,
  open: Parameter[],
  facts: { types: BindingTypes; catalogue: Candidates },
): Parameter[] {
  if (wrapper === undefined || !isAutowired(binding)) return [];
  if (referencesIn(valuesIn(piece)).some((it) => it.name === 'inner')) return [];
  const { types, catalogue } = facts;
  const inside = types.inside(binding, wrapper);
  const outside = types.ofSource(piece.source, inside);
  const isAmong = (type: Type, list: readonly Type[]): boolean => isNamed(type) && list.some((it) => covers(type, it));

  const wrapped = open.filter(({ type }) => isAmong(type, inside));
  // The source may also be an EventEmitter, say, without that being what the wrapper stands in for.
  const standsFor = wrapped.filter(({ type }) => isAmong(type, outside));
  if (wrapped.length) return standsFor.length ? standsFor : wrapped;

  // A wrapper gives what it takes: `<T>(log: Log, inner: T) => T`, or a Store of a source that does not say it is one.
  const unserved = open.filter(({ type }) => isEmpty(matchType(type, binding.token, catalogue)));
  const passedOn = unserved.filter(({ type }) => type.kind !== 'primitive' && outside.some((it) => covers(type, it)));
  if (passedOn.length) return passedOn;

  // Where the types do not say, it is the first, as it is for a wrapper with no args.
  const [first] = signature.parameters;
  if (!first || !unserved.includes(first)) return [];
  const [item] = unwrap(first.type) ?? [];
  return item && !first.rest && isAmong(item, inside) ? [] : [first];
}
