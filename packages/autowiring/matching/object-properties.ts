// Finds the properties of a shape: a type that is only data to the compiler, so that a plain object can serve for it.
import { presentOptions, type Member, type ObjectType, type Type } from '../../model/declared.js';

/** The keys in the second argument of `Pick` or `Omit`, if they are all written as text. */
function keysOf(type: Type | undefined): string[] | undefined {
  if (!type) return undefined;
  const keys = presentOptions(type).map(({ kind, text }) =>
    kind === 'primitive' ? /^(['"`])(.*)\1$/s.exec(text)?.[2] : undefined,
  );
  return keys.every((key) => key !== undefined) ? keys : undefined;
}

/** The members of `Pick<T, K>`, `Omit<T, K>`, `Partial<T>`, `Required<T>` or `Readonly<T>`. */
function derivedMembers({ named, aliasOf }: ObjectType, depth: number): Member[] | undefined {
  if (aliasOf?.kind === 'object') return derivedMembers(aliasOf, depth);
  const [base, keyType] = named?.args ?? [];
  // `Pick<T, K>` also counts as a bare `Pick`, which adds nothing.
  if (!base) return /^(Pick|Omit|Partial|Required|Readonly)$/.test(named?.name ?? '') ? [] : undefined;
  const members = allMembers(base, depth - 1);
  const keys = keysOf(keyType);
  switch (named?.name) {
    case 'Pick':
      return keys && members?.filter(({ name }) => keys.includes(name));
    case 'Omit':
      return keys && members?.filter(({ name }) => !keys.includes(name));
    case 'Partial':
    case 'Required':
      return members?.map((it) => Object.create(it, { optional: { value: named.name === 'Partial' } }));
    default:
      return named?.name === 'Readonly' ? members : undefined;
  }
}

const isExternal = ({ named, aliasOf }: ObjectType): boolean =>
  named?.kind === 'external' || (aliasOf?.kind === 'object' && isExternal(aliasOf));

/** Every public member of a type, or undefined if it may have one that the reader cannot name. */
function allMembers(type: Type, depth = 16): Member[] | undefined {
  if (type.kind !== 'object' || type.hasUnnamedMembers || depth <= 0) return undefined;
  const members = new Map(type.members);
  for (const part of [type, ...type.supertypes]) {
    if (part.kind !== 'object' || part.hiddenBases || /tuple|constructor|computed/.test(part.form ?? ''))
      return undefined;
    const derived = isExternal(part) ? derivedMembers(part, depth) : [];
    if (!derived) return undefined;
    for (const member of derived) if (!members.has(member.name)) members.set(member.name, member);
  }
  return [...members.values()].filter(({ access }) => access === 'public');
}

/** The members of a type that has properties and nothing else. Undefined for any other type, such as a class. */
export function propertiesOf(type: Type): Member[] | undefined {
  const isNominal = (it: Type): boolean => it.kind === 'object' && /class|enum/.test(it.named?.kind ?? '');
  if (type.kind !== 'object' || isNominal(type) || type.supertypes.some(isNominal)) return undefined;
  const members = allMembers(type);
  return members?.length && members.every(({ kind }) => kind === 'property') ? members : undefined;
}
