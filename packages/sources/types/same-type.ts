import type { ObjectType, Signature, Type, Unread } from '../../model/declared.js';
import { primitive, typeKey } from './compose.js';
import { instancesOf } from './object-type.js';

/** Types can refer to themselves. Past this depth, two that have agreed so far are taken to agree. */
const MAX_DEPTH = 8;

const isComputed = (type: Type): boolean => type.kind === 'object' && type.form === 'computed';

/**
 * Whether the compiler may take two types for one, though their ids differ. That is so if one is an alias of the other,
 * if both spell out the same shape, or if the reader cannot work one of them out. A type parameter with no argument may
 * be anything. Two classes or interfaces are never one, whatever their members.
 */
export function mayBeSameType(had: Type, wanted: Type, depth = 0): boolean {
  if (had.kind === 'unread' || wanted.kind === 'unread' || had.kind === 'variable') return true;
  if (typeKey(had) === typeKey(wanted) || depth > MAX_DEPTH) return true;
  const compare: Compare = (a, b) => mayBeSameType(a, b, depth + 1);

  if (had.named && wanted.named) {
    const isOneDeclaration = had.named.declaration === wanted.named.declaration;
    if (isOneDeclaration && pairwise(had.named.args, wanted.named.args, compare)) return true;
    if (areMeantToDiffer(had, wanted)) return false;
  }
  if (had.aliasOf || wanted.aliasOf) return compare(had.aliasOf ?? had, wanted.aliasOf ?? wanted);
  if (isComputed(had) || isComputed(wanted)) return true;
  if (had.kind === 'union' || wanted.kind === 'union') return sameSet(optionsOf(had), optionsOf(wanted), compare);
  return sameStructure(had, wanted, compare);
}

/**
 * Two uses of one computed type, as in `Infer<typeof user>` and `Infer<typeof order>`, could come to the same. So could the
 * types of two constants. But authors write them to tell services apart, and a doubt about each pair would be noise.
 */
function areMeantToDiffer(had: Type, wanted: Type): boolean {
  if (!isComputed(had) || !isComputed(wanted)) return false;
  const [one, other] = [(had as ObjectType).named!, (wanted as ObjectType).named!];
  return one.declaration === other.declaration || [one, other].every((it) => it.declaration.startsWith('typeof '));
}

type Compare = (had: Type, wanted: Type) => boolean;

const pairwise = (had: readonly Type[], wanted: readonly Type[], compare: Compare): boolean =>
  had.length === wanted.length && had.every((it, index) => compare(it, wanted[index]!));

const sameSet = (had: readonly Type[], wanted: readonly Type[], compare: Compare): boolean =>
  had.every((a) => wanted.some((b) => compare(a, b))) && wanted.every((b) => had.some((a) => compare(a, b)));

function optionsOf(type: Type): Type[] {
  if (type.kind === 'union') return type.options.flatMap(optionsOf);
  if (type.kind === 'object' && type.named?.kind === 'enum' && type.operands) return type.operands;
  if (typeKey(type) === 'boolean') return [primitive('true'), primitive('false')];
  return typeKey(type) === 'never' ? [] : [type];
}

const sidesOf = (type: Type): Type[] =>
  type.kind === 'object' && type.form === 'intersection' ? type.operands!.flatMap(sidesOf) : [type];

const typesIn = ({ parameters, returns }: Signature): Type[] => [returns, ...parameters.map((it) => it.fullType)];

function sameStructure(had: Exclude<Type, Unread>, wanted: Exclude<Type, Unread>, compare: Compare): boolean {
  if (had.kind === 'array' && wanted.kind === 'array') {
    // Whoever asks for a readonly array can often use a mutable one, but never the reverse.
    return (wanted.readonly || !had.readonly) && compare(had.item, wanted.item);
  }
  if (had.kind === 'promise' && wanted.kind === 'promise') return compare(had.value, wanted.value);
  if (had.kind === 'function' && wanted.kind === 'function') {
    return pairwise(typesIn(had.signature), typesIn(wanted.signature), compare);
  }
  return had.kind === 'object' && wanted.kind === 'object' && sameObject(had, wanted, compare);
}

function sameObject(had: ObjectType, wanted: ObjectType, compare: Compare): boolean {
  if (had.form === 'intersection' || wanted.form === 'intersection') {
    return sameSet(sidesOf(had), sidesOf(wanted), compare);
  }
  if (!had.form || !wanted.form) return false;
  if (had.form === 'tuple' || wanted.form === 'tuple') {
    return had.form === wanted.form && pairwise(had.operands!, wanted.operands!, compare);
  }
  if (had.form === 'mapped' || wanted.form === 'mapped') {
    // The members of a mapped type are not read. Two uses of one, such as `Partial`, have been compared by their arguments.
    return !had.named || had.named.declaration !== wanted.named?.declaration;
  }
  if (!pairwise(instancesOf(had), instancesOf(wanted), compare)) return false;
  return (
    had.members.size === wanted.members.size &&
    [...had.members].every(
      ([name, { type }]) => wanted.members.has(name) && compare(type, wanted.members.get(name)!.type),
    )
  );
}
