import { DOCUMENT_DEPTH, limits, tooDeep, tooLarge } from '../../model/limits.js';
import type { Position } from '../../model/position.js';
import { heightOf, type Tree } from '../../model/tree.js';

/** Whether a value is a plain object. It counts prototypes, so that objects from a `vm` context pass too. */
export const isPlain = (value: unknown): value is object =>
  typeof value === 'object' &&
  value !== null &&
  !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype);

/** Reads an object from code as a tree. Anything but plain objects and arrays is passed on as it is. */
export function objectTree(root: unknown, at: Position): Tree {
  // As with YAML's aliases, an object that stands in several places is read once and counted each time.
  const seen = new Map<unknown, { tree: Tree; size: number }>();
  let size = 0;
  const grow = (bytes: number): void => {
    size += bytes;
    if (size > limits.bytes) tooLarge(at);
  };
  const convert = (value: unknown, depth: number): Tree => {
    if (!Array.isArray(value) && !isPlain(value)) {
      if (typeof value === 'string') grow(value.length);
      return { kind: 'scalar', value, at };
    }
    const known = seen.get(value);
    if (depth + (known ? heightOf(known.tree) : 1) > DOCUMENT_DEPTH) tooDeep(at);
    if (known) {
      grow(known.size);
      return known.tree;
    }
    const before = size;
    const tree = Array.isArray(value) ? list(value, depth + 1) : map(value, depth + 1);
    seen.set(value, { tree, size: size - before });
    return tree;
  };
  const list = (items: unknown[], depth: number): Tree => {
    grow(2 * items.length);
    return { kind: 'list', items: Array.from(items, (item) => convert(item, depth)), at };
  };
  const map = (object: object, depth: number): Tree => {
    const pairs = Object.entries(object);
    const entries = pairs.map(([key, item]) => {
      grow(key.length + 2);
      return { key, at, value: convert(item, depth) };
    });
    return { kind: 'map', entries, at, original: pairs.some((it) => typeof it[1] === 'function') ? object : undefined };
  };
  return convert(root, 0);
}
