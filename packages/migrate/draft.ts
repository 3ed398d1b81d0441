import {
  Document,
  isCollection,
  isMap,
  parseDocument,
  visit,
  type Node,
  type Pair,
  type Scalar,
  type YAMLMap,
} from 'yaml';

/** The keys of one binding, as they stand in a config file. */
export type BindingKeys = Record<string, unknown>;

export interface DraftBinding {
  token: string;
  keys: BindingKeys;
  /** The name of the group that it belongs to. A comment marks where each group begins. */
  group?: string | undefined;
}

/** A config file that is not written yet. */
export interface Draft {
  /** Absolute. */
  path: string;
  /** Paragraphs for the top of the file. One that begins with `- ` is an item of a list. */
  comments: string[];
  /** The keys of the file other than `bindings`. */
  settings: { defaults?: BindingKeys; [key: string]: unknown };
  bindings: DraftBinding[];
  /** It is the overlay of an environment, and so has the defaults of its base. */
  isOverlay?: boolean;
}

const LINE_WIDTH = 120;
const SETTINGS_ORDER = ['roots', 'imports', 'preload', 'defaults', 'scan', 'identifiers'];

/** Text as a value of a config, where it must not be read as a reference or hold a variable. */
export const escapeText = (text: string): string => escapeVariables(text).replace(/^@/, '@@');

export const escapeVariables = (text: string): string => text.replaceAll('${', () => '$${');

/** Breaks a paragraph into lines. Control characters and line ends in it become spaces, so it can stand in a comment. */
export function wrapParagraph(paragraph: string, width = LINE_WIDTH - 3): string[] {
  const indent = paragraph.startsWith('- ') ? '  ' : '';
  const lines: string[] = [];
  for (const word of paragraph.split(/[\s\p{Cc}]+/u)) {
    if (lines.length && lines.at(-1)!.length + 1 + word.length <= width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(lines.length ? indent + word : word);
  }
  return lines;
}

/** Empty lists and maps say nothing. */
export const withoutEmpty = (keys: Record<string, unknown>): Record<string, unknown> =>
  Object.fromEntries(
    Object.entries(keys).filter(([, it]) => it !== undefined && (typeof it !== 'object' || Object.keys(it!).length)),
  );

/** A binding or a wrapper that has only a class is written as that name. */
function shortest(keys: BindingKeys): unknown {
  if (Object.keys(keys).join() === 'class') return keys.class;
  return Array.isArray(keys.wrap) ? { ...keys, wrap: keys.wrap.map(shortest) } : keys;
}

function configOf({ settings, bindings }: Draft): Record<string, unknown> {
  return withoutEmpty({
    ...Object.fromEntries(SETTINGS_ORDER.map((key) => [key, settings[key]])),
    bindings: Object.fromEntries(bindings.map(({ token, keys }) => [token, shortest(keys)])),
  });
}

/** Puts each list or map on one line if it fits there, apart from the maps of bindings and of identifiers. */
function shortenCollections(document: Document): void {
  visit(document, {
    Collection(_, node, path) {
      const parent = path.at(-1) as Partial<Pair<Scalar>>;
      const key = String(parent.key?.value ?? '');
      const depth = path.filter(isCollection).length;
      if (depth === 0 || (depth === 1 && /^(bindings|identifiers)$/.test(key))) return undefined;
      // JSON has quotes where YAML has spaces, so it is about as long.
      const text = JSON.stringify(node.toJSON());
      node.flow = 2 * depth + key.length + text.length + 4 <= LINE_WIDTH && !text.includes('\\n');
      return undefined;
    },
  });
}

function markGroups(bindings: YAMLMap<Node>, draft: Draft): void {
  const groups = new Map(draft.bindings.map(({ token, group }) => [token, group]));
  if (new Set(groups.values()).size < 2) return;
  let previous: string | undefined;
  for (const [index, { key }] of bindings.items.entries()) {
    const group = groups.get(String(key));
    if (group === previous) continue;
    previous = group;
    key.spaceBefore = index > 0;
    if (group) key.commentBefore = ` ${wrapParagraph(group).join(' ')}`;
  }
}

/** The library pads lists and maps alike, whereas people write `[a]` and `{ a: 1 }`. */
function withoutListPadding(text: string): string {
  const padding = new Set<number>();
  visit(parseDocument(text), {
    Seq(_, { flow, items, range }) {
      if (flow && items.length) padding.add(range![0] + 1).add(range![1] - 2);
    },
  });
  return text.replace(/ /g, (space, offset: number) => (padding.has(offset) ? '' : space));
}

function yamlOf(draft: Draft): string {
  const config = configOf(draft);
  if (!Object.keys(config).length) return '';
  const document = new Document(config, { aliasDuplicateObjects: false });
  shortenCollections(document);
  const bindings = document.get('bindings');
  if (isMap(bindings)) markGroups(bindings as YAMLMap<Node>, draft);
  // A pair of braces is legal in a plain value, but only outside [ ] and { }. Quotes are right everywhere.
  visit(document, { Scalar: (_, node) => void (/\$\{/.test(String(node.value)) && (node.type = 'QUOTE_SINGLE')) });
  return withoutListPadding(document.toString({ singleQuote: true, lineWidth: 0 }));
}

/** The text of a draft: JSON if its path says so, else YAML. */
export function renderDraft(draft: Draft): string {
  const isJson = /\.json$/i.test(draft.path);
  const lines = draft.comments.flatMap((it, index) => [
    ...(index && !it.startsWith('- ') ? [''] : []),
    ...wrapParagraph(it),
  ]);
  const head = lines.map((line) => `${`${isJson ? '//' : '#'} ${line}`.trimEnd()}\n`).join('');
  return (head && `${head}\n`) + (isJson ? `${JSON.stringify(configOf(draft), null, 2)}\n` : yamlOf(draft));
}
