import type { Type } from '../../model/declared.js';
import { arrayOf, awaited, nonNullable, promiseOf } from './compose.js';
import { LazyObjectType } from './object-type.js';

/** The types of the language's own library that mean more than their names. */

const MEANINGS = new Map<string, (argument: Type) => Type | undefined>([
  ['Array', arrayOf],
  ['ReadonlyArray', arrayOf],
  ['Promise', promiseOf],
  ['PromiseLike', promiseOf],
  ['Awaited', awaited],
  ['NonNullable', nonNullable],
  ['NoInfer', (it) => it],
  ['Readonly', (it) => (it.kind === 'array' || (it.kind === 'object' && it.named) ? it : undefined)],
  ['ReturnType', (it) => (it.kind === 'function' ? it.signature.returns : undefined)],
  ['InstanceType', (it) => (it instanceof LazyObjectType ? it.definition.instance?.() : undefined)],
]);

export function globalType(name: string, args: readonly Type[]): Type | undefined {
  return args.length === 1 ? MEANINGS.get(name)?.(args[0]!) : undefined;
}
