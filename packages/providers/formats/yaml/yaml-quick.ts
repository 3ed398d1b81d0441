import type { AliasEvent, Event, MappingEvent, ScalarEvent, SequenceEvent } from 'js-yaml';
import { limits } from '../../../model/limits.js';
import type { SourceText } from '../../../model/position.js';
import type { Tree } from '../../../model/tree.js';
import { COST, type MemoryBudget } from '../memory-budget.js';
import { emptyValueWarning, quotedPathWarning, unquotedWarning } from '../scalar-warnings.js';
import {
  COLLECTION_STYLE,
  CORE_SCHEMA,
  EVENT_ID,
  getScalarValue,
  parseEvents,
  SCALAR_STYLE,
  YAMLException,
} from './events.js';
import { YamlTree } from './yaml-tree.js';

// The quick reader, on js-yaml. It accepts only simple YAML, for which both parsers give the same values and positions:
// no tags, directives or multi-line scalars. For anything else it gives up, and the full reader takes over.

/** The offset that js-yaml gives for an absent tag, anchor or value. */
const NONE = -1;
/** A byte-order mark within the text, a tab in an indent, or the end of a document. */
const UNUSUAL = /\uFEFF|^ *\t|^\.\.\./m;
const AFTER_KEY = /[ \t]*:[ \t]*/y;
/** js-yaml lets a key of the map above follow an item on its line, as in `- "a" b: c`. */
const AFTER_NODE = /[ \t]*([:,\]}\n]|$)|[ \t]+#/y;

/** Whether all of js-yaml's events fit in memory at once. There is at most one node for each punctuation mark. */
function fits(text: string, budget: MemoryBudget): boolean {
  let marks = 0;
  for (const mark = /[-,:?[{]/g; mark.test(text);) marks++;
  return budget.fits(marks * COST.mark);
}

function eventsOf(text: string): Event[] | undefined {
  try {
    return parseEvents(text, { maxDepth: limits.nesting });
  } catch (error) {
    if (error instanceof YAMLException) return undefined;
    throw error;
  }
}

/** js-yaml leaves a number that overflows as text. By the schema it is Infinity, which is reported later. */
function valueOf(written: string): unknown {
  const { value } = CORE_SCHEMA.resolveImplicitScalarTag(written);
  const overflows = value === written && /^[-+]?[\d.][\w.+-]*$/.test(written) && Math.abs(+written) === Infinity;
  return overflows ? +written : value;
}

/** Passes js-yaml's events on to a tree. Each method returns false if its event is not simple YAML. */
class EventReader {
  readonly #source: SourceText;
  readonly #text: string;
  readonly #tree: YamlTree;
  readonly #open: (SequenceEvent | MappingEvent)[] = [];
  /** Where the last node ended. Events do not say that of a list, a map or an empty value. */
  #end = 0;

  constructor(source: SourceText, tree: YamlTree) {
    this.#source = source;
    this.#text = source.text;
    this.#tree = tree;
  }

  feed(event: Event, index: number): boolean {
    if (event.type === EVENT_ID.DOCUMENT) return index === 0 && !event.directives.length;
    if (event.type === EVENT_ID.POP) return this.#close();
    if (event.type === EVENT_ID.ALIAS) return this.#alias(event);
    if (event.tagStart !== NONE) return false;
    if (event.anchorStart !== NONE && !/[ \n]/.test(this.#text.charAt(event.anchorEnd))) return false;
    if (event.type !== EVENT_ID.SCALAR) return this.#begin(event);
    return event.valueStart === NONE ? this.#empty(event) : this.#scalar(event);
  }

  #anchorOf({ anchorStart, anchorEnd }: { anchorStart: number; anchorEnd: number }): string | undefined {
    return anchorStart === NONE ? undefined : this.#text.slice(anchorStart, anchorEnd);
  }

  #endAt(end: number): boolean {
    AFTER_NODE.lastIndex = this.#end = end;
    return AFTER_NODE.test(this.#text);
  }

  #alias(event: AliasEvent): boolean {
    if (!this.#endAt(event.anchorEnd)) return false;
    this.#tree.alias(this.#anchorOf(event)!, this.#source.at(event.anchorStart - 1, event.anchorEnd));
    return true;
  }

  #empty({ anchorStart }: ScalarEvent): boolean {
    AFTER_KEY.lastIndex = this.#end;
    if (!AFTER_KEY.test(this.#text) || anchorStart !== NONE || !this.#tree.awaitsValue) return false;
    const end = (this.#end = AFTER_KEY.lastIndex);
    const warning = emptyValueWarning(this.#text.slice(end, end + 2), undefined);
    this.#tree.scalar({ value: null, written: '', warning }, { start: end, end, anchor: undefined }, false);
    return true;
  }

  #scalar(event: ScalarEvent): boolean {
    if (event.style === SCALAR_STYLE.LITERAL_BLOCK || event.style === SCALAR_STYLE.FOLDED_BLOCK) return false;
    const quotes = event.style === SCALAR_STYLE.PLAIN ? 0 : 1;
    const span = { start: event.valueStart - quotes, end: event.valueEnd + quotes, anchor: this.#anchorOf(event) };
    const raw = this.#text.slice(span.start, span.end);
    if (raw.includes('\n') || !this.#endAt(span.end)) return false;
    const written = getScalarValue(this.#text, event);
    if (quotes) this.#tree.scalar({ value: written, written, warning: quotedPathWarning(raw) }, span, false);
    else this.#tree.scalar({ value: valueOf(written), written, warning: unquotedWarning(raw) }, span, written === '<<');
    return true;
  }

  #begin(event: SequenceEvent | MappingEvent): boolean {
    // Give up on `[a: b]`, and on a map whose first key has an anchor, begins with `?` or is empty.
    const first = this.#text.charAt(event.start);
    const bracket = event.type === EVENT_ID.MAPPING ? '{' : '[';
    if (event.style === COLLECTION_STYLE.FLOW ? first !== bracket : '&?:'.includes(first)) return false;
    this.#end = event.start;
    this.#open.push(event);
    this.#tree.open(event.type === EVENT_ID.MAPPING ? 'map' : 'list', this.#anchorOf(event));
    return true;
  }

  #close(): boolean {
    const event = this.#open.pop();
    if (!event) return true;
    if (event.style === COLLECTION_STYLE.FLOW) {
      // Only blanks, a comma and comments stand between the last item and the bracket.
      const next = /#[^\n]*|[\]}]/g;
      next.lastIndex = this.#end;
      while (next.exec(this.#text)?.[0].startsWith('#'));
      if (!next.lastIndex || !this.#endAt(next.lastIndex)) return false;
    }
    this.#tree.close({ start: event.start, end: this.#end, anchor: this.#anchorOf(event) });
    return true;
  }
}

/** The tree of a file in simple YAML. Undefined for any other file, and for one with a syntax error. */
export function parseQuickly(source: SourceText, budget: MemoryBudget): Tree | undefined {
  if (UNUSUAL.test(source.text) || !fits(source.text, budget)) return undefined;
  const tree = new YamlTree(source, budget);
  const reader = new EventReader(source, tree);
  return eventsOf(source.text)?.every((event, index) => reader.feed(event, index)) ? tree.root : undefined;
}
