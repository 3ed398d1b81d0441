import { typesOf, type HiddenBases, type ObjectType, type Type } from '../../model/declared.js';
import { instancesOf } from './object-type.js';
import { mayBeSameType } from './same-type.js';

/**
 * Where the reader cannot see the bases of a type, these narrow down what they could be. Without that, one such type
 * would put every list of the application in doubt.
 */

/** How deep to look into the types that a computed type is made from. */
const MAX_DEPTH = 3;
/** How many mixins within each other to look through. A mixin may call itself. */
const MAX_NESTING = 4;

/** The types that a conditional or indexed type could take out of `type`. */
function partsOf(type: Type): Type[] {
  const args = (type.kind !== 'unread' && type.named?.args) || [];
  switch (type.kind) {
    case 'array':
      return [type.item];
    case 'promise':
      return [type.value];
    case 'union':
      return type.options;
    case 'function':
      return [type.signature.returns, ...type.signature.parameters.map((it) => it.type)];
    case 'object': {
      const properties = [...type.members.values()].filter(({ kind }) => kind === 'property');
      return [...args, ...(type.operands ?? []), ...instancesOf(type), ...properties.map((it) => it.type)];
    }
    default:
      return args;
  }
}

function reachableFrom(types: readonly Type[], depth: number): Type[] {
  return depth ? [...types, ...reachableFrom([...new Set(types.flatMap(partsOf))], depth - 1)] : [];
}

/** The candidates of each result of `basesAmong`, so that one which is made of others can look into them. */
const candidatesOf = new WeakMap<HiddenBases, () => readonly Type[]>();

/** `types` and their supertypes, with the candidates for the hidden bases of each. */
function withCandidates(types: readonly Type[], depth: number): Type[] {
  return types.flatMap(typesOf).flatMap((it) => {
    const inner = depth && it.kind === 'object' && it.hiddenBases && candidatesOf.get(it.hiddenBases);
    return inner && it.form !== 'computed' ? withCandidates(inner(), depth - 1) : [it];
  });
}

/** The bases are among `candidates` and their supertypes. */
export function basesAmong(reason: string, candidates: () => readonly Type[]): HiddenBases {
  let types: Type[] | undefined;
  function mayInclude(wanted: ObjectType): boolean {
    types ??= withCandidates(candidates(), MAX_NESTING);
    return types.some((it) => mayBeSameType(it, wanted));
  }
  const hiddenBases = { reason, mayInclude };
  candidatesOf.set(hiddenBases, candidates);
  return hiddenBases;
}

/** A type that only the compiler can work out may come to any of the types that it is made from, or a part of one. */
export const basesOfComputed = (text: string, inputs: () => readonly Type[]): HiddenBases =>
  basesAmong(`only the compiler can work out ${text}`, () => reachableFrom(inputs(), MAX_DEPTH));

/**
 * A declaration file writes the class that a mixin makes as a bare list of members, without what it extends or
 * implements. So any type whose members are in that list may be a base.
 */
export function basesByMembers(reason: string, instance: ObjectType): HiddenBases {
  function mayInclude(wanted: ObjectType): boolean {
    const members = [...wanted.members.values()].filter((it) => !it.optional || instance.members.has(it.name));
    const isGeneric = !!wanted.named?.args.length;
    return (
      members.length > 0 &&
      members.every(({ name, type }) => {
        const found = instance.members.get(name);
        return found && (!isGeneric || mayBeSameType(found.type, type));
      })
    );
  }
  return { reason, mayInclude };
}
