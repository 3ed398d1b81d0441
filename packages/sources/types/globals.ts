import type { Type } from '../../model/declared.js';
import { arrayOf, awaited, present, promiseOf } from './compose.js';
import { Shape } from './shape.js';

/** The types of the language's own library that mean more than their names. */

const MEANINGS = new Map<string, (argument: Type) => Type | undefined>([
  ['Array', arrayOf],
  ['ReadonlyArray', arrayOf],
  ['Promise', promiseOf],
  ['PromiseLike', promiseOf],
  ['Awaited', awaited],
  ['NonNullable', present],
  ['NoInfer', (it) => it],
  ['Readonly', (it) => (it.kind === 'array' || (it.kind === 'object' && it.named) ? it : undefined)],
  ['ReturnType', (it) => (it.kind === 'function' ? it.signature.returns : undefined)],
  ['InstanceType', (it) => (it instanceof Shape ? it.makings.instance?.() : undefined)],
]);

export function globalType(name: string, args: readonly Type[]): Type | undefined {
  return args.length === 1 ? MEANINGS.get(name)?.(args[0]!) : undefined;
}
