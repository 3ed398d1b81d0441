import { once } from './groups.js';
import type { Position } from './position.js';

/** What every format is parsed into: data, with the position of each part. */
export type Tree = Scalar | List | Mapping;

/** Text, a number, a boolean or null; from code, any value that is not plain data. */
export interface Scalar {
  kind: 'scalar';
  value: unknown;
  /** The text of a number or boolean that may not print back the same, such as YAML's `007`. */
  written?: string;
  /** Set if the format reads it differently from how it looks. It is shown only if the scalar is used as data. */
  warning?: string;
  /** It is the word in a properties line such as `a.stop = drain`, which binds the token `a.stop` if it names a class. */
  mayNameClass?: true;
  at: Position;
}

export interface List {
  kind: 'list';
  items: Tree[];
  at: Position;
}

/** Its entries may repeat a key, which the reader reports. */
export interface Mapping {
  kind: 'map';
  entries: Entry[];
  at: Position;
  /** The object that it was read from, if that came from code and has methods. */
  original?: object;
}

export interface Entry<T = Tree> {
  key: string;
  /** The position of the key. */
  at: Position;
  value: T;
}

const heights = new WeakMap<Tree, number>();

/** How deep lists and maps nest in a tree. A branch that stands in several places is walked once. */
export function heightOf(tree: Tree): number {
  if (tree.kind === 'scalar') return 0;
  return once(heights, tree, () => {
    const children = tree.kind === 'list' ? tree.items : tree.entries.map(({ value }) => value);
    return 1 + children.reduce((most, child) => Math.max(most, heightOf(child)), 0);
  });
}
