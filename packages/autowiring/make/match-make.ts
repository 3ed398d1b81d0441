import { callSignatures, type Signature, type Type } from '../../model/declared.js';
import type { Binding } from '../../model/definitions.js';
import { makersOf } from '../../model/merging/cases.js';
import { sourceOf } from '../matching/binding-types.js';
import { isNamed, matchOne, present, type Match } from '../matching/match-type.js';
import { propertiesOf } from '../matching/object-properties.js';
import type { TypeIndex } from '../matching/type-index.js';

/**
 * What a type such as `(userId: string) => Export` leads to: a `@make` of the binding that has its result. Undefined for
 * any other type. An object may make more of its own kind, so `ownToken` serves if no other does.
 */
export function matchMake(type: Type, ownToken: string, { candidates }: TypeIndex): Match | undefined {
  if (type.kind !== 'function') return undefined;
  const { parameters, result, returns } = type.signature;
  const names = parameters.flatMap(({ name, rest }) => (rest ? [] : (name ?? [])));
  const made = present(result);
  if (!names.length || names.length < parameters.length || !isNamed(made)) return undefined;
  const others = matchOne(made, 'make', ownToken, candidates);
  const match = others.kind === 'none' ? matchOne(made, 'make', '', candidates) : others;
  // An alias of the function type is more likely a service of its own that is not bound.
  if (match.kind === 'none' && type.named) return undefined;
  return { ...match, make: { parameters: names, returns: returns.kind === 'promise' ? 'promise' : 'service' } };
}

/** The overloads of each case of a binding, as far as they can be read. */
function overloadsOfCases(binding: Binding, { types }: TypeIndex): Signature[][] {
  return makersOf(sourceOf(binding)).map((maker) => {
    if (maker.kind === 'method') return types.method(maker) ?? [];
    return 'name' in maker ? callSignatures(types.declared(maker, binding, undefined)) : [];
  });
}

/** Whether a match of `matchMake` is one transient that takes all of the function's arguments. */
export function isMakeable(match: Match, index: TypeIndex): boolean {
  if (match.kind !== 'one') return false;
  const binding = index.bindings.get(index.types.target(match.chosen.binding.token));
  if (!binding || ((binding.traits.scope ?? binding.defaults.scope)?.value ?? 'transient') !== 'transient')
    return false;
  const takes = ({ parameters }: Signature, key: string): boolean =>
    parameters.some(({ name, type }) => name === key || propertiesOf(type)?.some((member) => member.name === key));
  const takesAll = (signature: Signature): boolean => match.make!.parameters!.every((key) => takes(signature, key));
  return overloadsOfCases(binding, index).every((overloads) => overloads.some(takesAll));
}
