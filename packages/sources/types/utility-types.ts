import { isNothing, presentOptions, type Type } from '../../model/declared.js';
import { arrayOf, awaited, promiseOf, unionOf } from './compose.js';
import { instancesOf, LazyObjectType } from './object-type.js';

/** The generic types of TypeScript's own library that the reader works out, instead of knowing them by name alone. */

const isNullable = (type: Type): boolean => (type.kind === 'union' ? type.options.some(isNullable) : isNothing(type));

/** `readonly T[]` of `T[]`, and the same of a tuple. */
export function readonlyListOf(type: Type): Type | undefined {
  if (type.kind === 'array') return arrayOf(type.item, true);
  if (!(type instanceof LazyObjectType) || type.form !== 'tuple') return undefined;
  if (type.aliasOf) return readonlyListOf(type.aliasOf);
  if (type.id.startsWith('readonly ')) return type;
  return new LazyObjectType(`readonly ${type.id}`, `readonly ${type.text}`, undefined, type.definition);
}

/** An alias of a list, like a class or an interface, names the same service with or without `Readonly`. */
const readonlyOf = (type: Type): Type | undefined =>
  (type.kind === 'array' || type.kind === 'object') && type.named ? type : readonlyListOf(type);

function instanceTypeOf(type: Type): Type | undefined {
  const [only, second] = instancesOf(type);
  return second ? undefined : only;
}

const UTILITY_TYPES = new Map<string, (argument: Type) => Type | undefined>([
  ['Array', arrayOf],
  ['ReadonlyArray', (it) => arrayOf(it, true)],
  ['Promise', promiseOf],
  ['PromiseLike', (it) => promiseOf(it, 'PromiseLike')],
  ['Awaited', awaited],
  ['NonNullable', (it) => (isNullable(it) && presentOptions(it).length ? unionOf(presentOptions(it)) : it)],
  ['NoInfer', (it) => it],
  ['Readonly', readonlyOf],
  ['ReturnType', (it) => (it.kind === 'function' ? it.signature.returns : undefined)],
  ['InstanceType', instanceTypeOf],
]);

/** What the global type `name` makes of `args`. Undefined if it is no utility type, or the result is not known. */
export function utilityType(name: string, args: readonly Type[]): Type | undefined {
  return args.length === 1 ? UTILITY_TYPES.get(name)?.(args[0]!) : undefined;
}
