import type { Position } from '../../model/position.js';
import type { Tree } from '../../model/tree.js';
import type { Place } from '../../runtime/problem.js';

/** A key, or a scalar value, of a config file. */
export interface ScalarNode {
  at: Position;
  isKey: boolean;
  value: unknown;
}

export const placeKey = ({ line, column }: Place): string => `${line}:${column}`;

const indexes = new WeakMap<Tree, Map<string, ScalarNode>>();

/** Every key and scalar value of a tree, by the `placeKey` of its start. */
export function scalarsByPosition(root: Tree): ReadonlyMap<string, ScalarNode> {
  if (indexes.has(root)) return indexes.get(root)!;
  const scalars = new Map<string, ScalarNode>();
  const trees = new Set([root]);
  for (const tree of trees) {
    if (tree.kind === 'list') {
      for (const item of tree.items) trees.add(item);
    } else if (tree.kind === 'map') {
      for (const { key, at, value } of tree.entries) {
        scalars.set(placeKey(at), { at, isKey: true, value: key });
        trees.add(value);
      }
    } else if (!scalars.has(placeKey(tree.at))) {
      // A value that is left out has the place of its key.
      scalars.set(placeKey(tree.at), { at: tree.at, isKey: false, value: tree.value });
    }
  }
  indexes.set(root, scalars);
  return scalars;
}
