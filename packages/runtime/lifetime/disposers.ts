import type { Part } from '../recipe.js';
import { disposeStream, isWritable } from './streams.js';

/** One call that is due when an object's life ends. */
export interface Disposer {
  /** A reload moves it to the part that now stands for the object. */
  part: Part;
  readonly object: unknown;
  readonly method: PropertyKey;
  /** False where the config names a `dispose` for an object that its factory only passed on. */
  readonly isMaker: boolean;
}

export type Methods = Record<PropertyKey, ((...args: unknown[]) => unknown) | undefined>;

/** The standard method by which an object is disposed, if it has one. */
export function standardMethodOf(object: unknown): symbol | undefined {
  if ((object as Methods)[Symbol.asyncDispose]) return Symbol.asyncDispose;
  return (object as Methods)[Symbol.dispose] ? Symbol.dispose : undefined;
}

export function call({ object, method }: Disposer): unknown {
  return isWritable(object) ? disposeStream(object, method) : (object as Methods)[method]!();
}

/**
 * Sorts disposers, which come oldest first and are called from the end. An object is built after what it needs, so that
 * is right as it is, but for what objects get through `@later`, `@promise` and `@lookup`: that moves before them.
 */
export function sortByUse(disposers: Disposer[]): void {
  if (!disposers.some(({ part }) => part.defers)) return;

  const keyOf = (part: Part): unknown => part.holder ?? part;
  const areSingletons = disposers[0]!.part.holder !== undefined;
  const entered = new Set<unknown>();
  const ranks = new Map<unknown, number>();
  // A chain of @later has no limit, so this keeps its own stack.
  const stack = disposers.map(({ part }) => part).reverse();
  for (let part = stack.at(-1); part; part = stack.at(-1)) {
    const key = keyOf(part);
    if (entered.has(key)) {
      stack.pop();
      if (!ranks.has(key)) ranks.set(key, ranks.size);
    } else {
      entered.add(key);
      if (part.holder && !areSingletons) continue;
      for (const next of [...part.needs, ...part.uses].reverse()) stack.push(next);
    }
  }
  disposers.sort((a, b) => ranks.get(keyOf(a.part))! - ranks.get(keyOf(b.part))!);
}
