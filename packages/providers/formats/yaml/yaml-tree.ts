import { DOCUMENT_DEPTH, limits, tooDeep, tooLarge } from '../../../model/limits.js';
import type { Position, SourceText } from '../../../model/position.js';
import { heightOf, type Entry, type Scalar, type Tree } from '../../../model/tree.js';
import { fail } from '../../../runtime/problem.js';
import { COST, linkCost, type MemoryBudget } from '../memory-budget.js';

/** Where a node stands in the text, and the anchor that it has. */
export interface Span {
  start: number;
  end: number;
  anchor: string | undefined;
}

/** The size of what has been read so far, with its aliases expanded. */
interface Extent {
  /** The bytes that aliases have added. */
  bytes: number;
  /** The memory that it would take to repeat all of it. */
  cost: number;
}

interface Collection {
  kind: 'list' | 'map';
  /** In a map, keys and values by turns. */
  children: Tree[];
  before: Extent | undefined;
}

/** Builds the tree of a document from its nodes, in order. An alias shares the tree of its anchor. */
export class YamlTree {
  readonly #source: SourceText;
  readonly #budget: MemoryBudget;
  readonly #bytesLeft: number;
  readonly #anchors = new Map<string, (Extent & { tree: Tree }) | 'open'>();
  readonly #mergeKeys = new Set<Tree>();
  readonly #open: Collection[] = [];
  readonly #extent: Extent = { bytes: 0, cost: 0 };
  root: Tree;

  constructor(source: SourceText, budget: MemoryBudget) {
    this.#source = source;
    this.#budget = budget;
    this.#bytesLeft = limits.bytes - Buffer.byteLength(source.text);
    this.root = { kind: 'scalar', value: null, at: source.at(0) };
  }

  /** Whether the next node is the value of a key. */
  get awaitsValue(): boolean {
    const parent = this.#open.at(-1);
    return parent?.kind === 'map' && parent.children.length % 2 === 1;
  }

  /** `merges` says that the scalar is the merge key `<<`. */
  scalar({ value, written, warning }: Omit<Scalar, 'kind' | 'at'>, span: Span, merges: boolean): void {
    const tree: Scalar = { kind: 'scalar', value, written, warning, at: this.#source.at(span.start, span.end) };
    if (merges) this.#mergeKeys.add(tree);
    this.#add(tree, span, this.#before(span.anchor), linkCost(value));
  }

  open(kind: Collection['kind'], anchor: string | undefined): void {
    if (anchor) this.#anchors.set(anchor, 'open');
    this.#open.push({ kind, children: [], before: this.#before(anchor) });
  }

  close(span: Span): void {
    const { kind, children, before } = this.#open.pop()!;
    const at = this.#source.at(span.start, span.end);
    const tree: Tree = kind === 'list' ? { kind, items: children, at } : { kind, entries: this.#entries(children), at };
    this.#add(tree, span, before, 0);
  }

  alias(name: string, at: Position): void {
    const anchor = this.#anchors.get(name);
    if (!anchor) {
      fail('syntax', `there is no anchor &${name} above`, at, { hint: 'Text that begins with * needs quotes.' });
    }
    if (anchor === 'open' || this.#open.length + heightOf(anchor.tree) > DOCUMENT_DEPTH) return tooDeep(at);
    this.#extent.bytes += anchor.bytes;
    this.#extent.cost += anchor.cost;
    if (this.#extent.bytes > this.#bytesLeft) tooLarge(at, ' once its aliases are expanded');
    this.#budget.use(anchor.cost, at);
    this.#place(anchor.tree);
  }

  /** The size so far, taken before a node with an anchor, to work out what each alias of that node adds. */
  #before(anchor: string | undefined): Extent | undefined {
    return anchor ? { ...this.#extent } : undefined;
  }

  #add(tree: Tree, { start, end, anchor }: Span, before: Extent | undefined, extraCost: number): void {
    this.#budget.use(COST.value + extraCost, tree.at);
    this.#extent.cost += COST.repeat + extraCost;
    if (anchor && before) {
      const bytes = Buffer.byteLength(this.#source.text.slice(start, end)) + this.#extent.bytes - before.bytes;
      this.#anchors.set(anchor, { tree, bytes, cost: this.#extent.cost - before.cost });
    }
    this.#place(tree);
  }

  #place(tree: Tree): void {
    const parent = this.#open.at(-1);
    if (parent) parent.children.push(tree);
    else this.root = tree;
  }

  #entries(children: Tree[]): Entry[] {
    const entries: Entry[] = [];
    const merged: Entry[][] = [];
    for (let index = 0; index < children.length; index += 2) {
      const name = children[index]!;
      const value = children[index + 1]!;
      const { at } = name;
      if (name.kind !== 'scalar') fail('syntax', 'a key must be text', at, { hint: 'Put it in quotes.' });
      // A key such as 007 or 1.10 is its own text, and not a number.
      if (!this.#mergeKeys.has(name)) entries.push({ key: name.written ?? '', at, value });
      else {
        for (const map of value.kind === 'list' ? value.items : [value]) {
          if (map.kind !== 'map') fail('syntax', '<< merges maps only', at, { hint: 'Give it the alias of a map.' });
          merged.push(map.entries);
        }
      }
    }
    return merged.length ? mergeUnder(entries, merged) : entries;
  }
}

/** Applies `<<`: own keys win, then the earlier map's. A key that one map repeats is kept, to be reported. */
function mergeUnder(own: Entry[], merged: Entry[][]): Entry[] {
  const taken = new Set(own.map(({ key }) => key));
  const inherited = merged.flatMap((entries) => {
    const fresh = entries.filter(({ key }) => !taken.has(key));
    for (const { key } of fresh) taken.add(key);
    return fresh;
  });
  return [...inherited, ...own];
}
