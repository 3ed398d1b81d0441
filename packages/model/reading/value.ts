import type { Value } from '../definitions.js';
import { once } from '../groups.js';
import { readEntries } from './tree-readers.js';
import { limits, tooDeep } from '../limits.js';
import type { Position } from '../position.js';
import type { Report } from '../report.js';
import { checkScalar } from '../scalars.js';
import { heightOf, type Entry, type List, type Mapping, type Tree } from '../tree.js';
import { isConstant } from '../values.js';
import { foreignText } from './foreign-text.js';
import { parseText } from './text.js';

/** Reads what stands in one binding's `args`, `props`, `calls` and `value`. */
export class ValueReader {
  readonly #report: Report;
  readonly #roots: readonly string[];
  readonly #token: string | undefined;
  /** A few lines of YAML aliases can put one list in a million places. This cache makes sure that it is read only once. */
  readonly #read = new Map<Tree, Value>();

  constructor(report: Report, roots: readonly string[], token: string | undefined) {
    this.#roots = roots;
    this.#report = report;
    this.#token = token;
  }

  entries(tree: Tree, what: string, read = (value: Tree): Value => this.value(value)): Entry<Value>[] {
    const entries = readEntries(tree, what, this.#report, { token: this.#token });
    return [...entries.values()].map((entry) => ({ ...entry, value: read(entry.value) }));
  }

  value(tree: Tree, depth = 0): Value {
    const { at } = tree;
    if (tree.kind === 'scalar') {
      checkScalar(tree, this.#report, this.#token);
      const { value } = tree;
      return typeof value === 'string' ? this.#text(value, at) : { kind: 'literal', value, at };
    }
    if (depth + (this.#read.has(tree) ? heightOf(tree) : 1) > limits.nesting) tooDeep(at);
    return once(this.#read, tree, () => this.#collection(tree, depth));
  }

  #text(text: string, at: Position): Value {
    const token = this.#token;
    const value = this.#report.attempt(() => parseText(text, this.#roots, at), token);
    const message = value && foreignText(value);
    if (message) this.#report.note({ message, at, token });
    return value ?? { kind: 'literal', value: text, at };
  }

  #collection(tree: List | Mapping, depth: number): Value {
    const { at } = tree;
    if (tree.kind === 'list') return { kind: 'list', items: tree.items.map((it) => this.value(it, depth + 1)), at };
    const map: Value = { kind: 'map', entries: this.entries(tree, 'a value', (it) => this.value(it, depth + 1)), at };
    // An object with methods has an identity and state, which a copy would lose.
    return tree.original && isConstant(map) ? { kind: 'literal', value: tree.original, at } : map;
  }
}
