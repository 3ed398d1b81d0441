import type { AliasEvent, Event, MappingEvent, ScalarEvent, SequenceEvent } from 'js-yaml';
import { limits } from '../../../model/limits.js';
import type { SourceText } from '../../../model/position.js';
import type { Tree } from '../../../model/tree.js';
import { COST, type Room } from '../room.js';
import { emptySlip, pathSlip, plainSlip } from '../slips.js';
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

// This takes only everyday YAML, which both parsers read and place alike: no tags, directives or texts of several lines.

/** How js-yaml says that a node has no such part. */
const NONE = -1;
/** A byte-order mark within the text, a tab in an indent, or the end of a document. */
const UNUSUAL = /\uFEFF|^ *\t|^\.\.\./m;
const AFTER_KEY = /[ \t]*:[ \t]*/y;
/** js-yaml lets a key of the map above follow an item on its line, as in `- "a" b: c`. */
const AFTER_NODE = /[ \t]*([:,\]}\n]|$)|[ \t]+#/y;

/** js-yaml gives all its events at once. Each node but the first has a mark before it, which bounds their number. */
function fits(text: string, room: Room): boolean {
  if (room.has(text.length * COST.mark)) return true;
  let marks = 0;
  for (const mark = /[-,:?[{]/g; mark.test(text);) marks++;
  return room.has(marks * COST.mark);
}

function eventsOf(text: string): Event[] | undefined {
  try {
    return parseEvents(text, { maxDepth: limits.nesting });
  } catch (error) {
    if (error instanceof YAMLException) return undefined;
    throw error;
  }
}

/** js-yaml leaves a number that is too large as text. By the schema it is a number, and the reader says so. */
function valueOf(written: string): unknown {
  const { value } = CORE_SCHEMA.resolveImplicitScalarTag(written);
  const overflows = value === written && /^[-+]?[\d.][\w.+-]*$/.test(written) && Math.abs(+written) === Infinity;
  return overflows ? +written : value;
}

/** Feeds events to a tree. Each method says whether its event was an everyday one. */
class Feeder {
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
    const slip = emptySlip(this.#text.slice(end, end + 2), undefined);
    this.#tree.scalar({ value: null, written: '', slip }, { start: end, end, anchor: undefined }, false);
    return true;
  }

  #scalar(event: ScalarEvent): boolean {
    if (event.style === SCALAR_STYLE.LITERAL_BLOCK || event.style === SCALAR_STYLE.FOLDED_BLOCK) return false;
    const quotes = event.style === SCALAR_STYLE.PLAIN ? 0 : 1;
    const span = { start: event.valueStart - quotes, end: event.valueEnd + quotes, anchor: this.#anchorOf(event) };
    const raw = this.#text.slice(span.start, span.end);
    if (raw.includes('\n') || !this.#endAt(span.end)) return false;
    const written = getScalarValue(this.#text, event);
    if (quotes) this.#tree.scalar({ value: written, written, slip: pathSlip(raw) }, span, false);
    else this.#tree.scalar({ value: valueOf(written), written, slip: plainSlip(raw) }, span, written === '<<');
    return true;
  }

  #begin(event: SequenceEvent | MappingEvent): boolean {
    // Not a lone pair within [ ], nor a map whose first key is anchored, explicit or empty.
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

/** The tree of a file in everyday YAML. Undefined for any other, and for one with a fault. */
export function parseQuickly(source: SourceText, room: Room): Tree | undefined {
  if (UNUSUAL.test(source.text) || !fits(source.text, room)) return undefined;
  const tree = new YamlTree(source, room);
  const feeder = new Feeder(source, tree);
  return eventsOf(source.text)?.every((event, index) => feeder.feed(event, index)) ? tree.root : undefined;
}
