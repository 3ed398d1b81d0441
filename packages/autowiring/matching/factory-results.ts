import { presentOptions, typesOf, type Signature, type Type, type Unread } from '../../model/declared.js';

export type KnownType = Exclude<Type, Unread>;

/** The types that all of the lists have. */
export const common = ([first = [], ...others]: KnownType[][]): KnownType[] =>
  first.filter(({ id }) => others.every((types) => types.some((it) => it.id === id)));

/** The types that a result is sure to have: of `Pg | Memory`, those that both have. */
function typesOfResult(result: Type): KnownType[] {
  if (result.kind !== 'union') return typesOf(result);
  const present = result.options.filter((it) => presentOptions(it).length);
  return [result, ...common(present.map(typesOfResult))];
}

/** The types of a factory's result, whichever overload is called. */
export const resultsOf = (signatures: readonly Signature[]): KnownType[] =>
  common(signatures.map(({ result }) => typesOfResult(result)));

/** The ids of the classes that a factory makes, which therefore count as bound. A class that it also takes is not among them. */
export function classesMadeBy(signatures: readonly Signature[]): string[] {
  return signatures.flatMap(({ result, parameters }) => {
    const made = presentOptions(result).flatMap((it) => (it.kind === 'object' ? it.id : []));
    return made.filter((id) => !parameters.some(({ type }) => 'id' in type && type.id === id));
  });
}
