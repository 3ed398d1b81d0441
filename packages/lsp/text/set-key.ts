import type { TextEdit } from 'vscode-languageserver';
import { propertyLines } from '../../autowiring/messages/config-lines.js';
import type { ConfigFix } from '../../model/report.js';
import type { Entry, Mapping, Scalar, Tree } from '../../model/tree.js';
import type { ConfigDocument } from './config-document.js';
import { propertyKeys } from './property-keys.js';
import { quoted } from './quoting.js';

// Adds one key to a config file, and leaves the rest of its text, its comments and its layout as they are.

/** The edit that sets a key which the file does not have yet. It is undefined where no small edit would do, as behind a YAML alias. */
export function setKey(document: ConfigDocument, tree: Tree, fix: ConfigFix): TextEdit | undefined {
  return document.format === 'properties' ? addProperties(document, fix) : addWithin(document, tree, undefined, fix);
}

const insertion = (document: ConfigDocument, offset: number, newText: string): TextEdit => ({
  range: document.range({ start: offset, end: offset }),
  newText,
});

/** The new lines go after the token's last line or, if it has none, at the end of the file. */
function addProperties(document: ConfigDocument, { path, value }: ConfigFix): TextEdit {
  const lines = propertyLines({ path: path.slice(1), value }).join('\n');
  const last = propertyKeys(document).findLast((it) => it.path[0] === 'bindings' && it.token === path[1]);
  const { start, end } = document.lineAround(last ? document.offsetOf(last.at) : document.text.length);
  // A line that ends in a backslash goes on in the next one.
  if (start === end || document.text[end - 1] === '\\') return insertion(document, start, `${lines}\n`);
  return insertion(document, end, `\n${lines}`);
}

const scalarText = (text: string, { format }: ConfigDocument): string => quoted(text, 'plain', format) ?? text;

/** `key: { key: value }` for a path, on one line. */
function entryText({ path: [key, ...rest], value }: ConfigFix, document: ConfigDocument): string {
  const write = (text: string): string => scalarText(text, document);
  if (rest.length) return `${write(String(key))}: { ${entryText({ path: rest, value }, document)} }`;
  return `${write(String(key))}: ${Array.isArray(value) ? `[${value.map(write).join(', ')}]` : write(value)}`;
}

/** Follows the path from `tree`, the value of `parent`, and adds the part of it that is missing. */
function addWithin(
  document: ConfigDocument,
  tree: Tree,
  parent: Entry | undefined,
  fix: ConfigFix,
): TextEdit | undefined {
  const [step, ...rest] = fix.path;
  // What an alias stands for is written earlier in the file, and is shared with other places.
  const isOwn = (it: Pick<Tree, 'at'>): boolean => !parent || document.offsetOf(it.at) >= document.offsetOf(parent.at);
  if (step === undefined || !isOwn(tree)) return undefined;
  if (tree.kind === 'list') {
    const item = tree.items[step as number];
    return item && addWithin(document, item, parent, { ...fix, path: rest });
  }
  const entry = tree.kind === 'map' ? tree.entries.find(({ key }) => key.normalize() === step) : undefined;
  if (entry) return isOwn(entry) ? addWithin(document, entry.value, entry, { ...fix, path: rest }) : undefined;
  if (fix.path.some((it) => typeof it === 'number')) return undefined;
  const text = entryText(fix, document);
  if (tree.kind === 'map') return addEntry(document, { ...tree, entries: tree.entries.filter(isOwn) }, text);
  return parent && expandScalar(document, tree, parent, text);
}

/** An empty value becomes a map, and a bare name becomes the `class` of one. */
function expandScalar(
  document: ConfigDocument,
  { value, at }: Scalar,
  parent: Entry,
  text: string,
): TextEdit | undefined {
  if (typeof value === 'string' && value) {
    const start = document.offsetOf(at);
    const newText = `{ ${scalarText('class', document)}: ${scalarText(value, document)}, ${text} }`;
    return { range: document.range({ start, end: start + at.length }), newText };
  }
  const start = document.offsetOf(parent.at) + parent.at.length;
  const empty = /^[ \t]*:(?:[ \t]*(?:null\b|~|''|""))?/.exec(document.text.slice(start));
  return empty
    ? { range: document.range({ start, end: start + empty[0].length }), newText: `: { ${text} }` }
    : undefined;
}

/** A tree knows where a scalar ends, but not a list or a map. So the entry goes after the last scalar, or else first. */
function addEntry(document: ConfigDocument, map: Mapping, text: string): TextEdit | undefined {
  const start = document.offsetOf(map.at);
  const isFlow = document.text[start] === '{';
  const [first] = map.entries;
  if (!first) return isFlow ? insertion(document, start + 1, ` ${text} `) : undefined;

  const endOf = ({ value: { at } }: Entry): number => document.offsetOf(at) + at.length;
  const isOneLine = (it: Entry): boolean =>
    it.value.kind === 'scalar' &&
    it.value.value !== null &&
    document.offsetOf(it.value.at) > document.offsetOf(it.at) &&
    endOf(it) <= document.lineAround(document.offsetOf(it.at)).end &&
    !/[|>]/.test(document.text[document.offsetOf(it.value.at)]!);
  const last = map.entries.findLast(isOneLine);
  const keyStart = document.offsetOf((last ?? first).at);
  const before = document.text.slice(document.lineAround(keyStart).start, keyStart);
  const gap = isFlow && before.trim() ? ' ' : `\n${before.replace(/\S/g, ' ')}`;
  if (!last) return insertion(document, keyStart, `${text}${isFlow ? ',' : ''}${gap}`);
  if (isFlow) return insertion(document, endOf(last), `,${gap}${text}`);
  return insertion(document, document.lineAround(keyStart).end, `${gap}${text}`);
}
