import { SourceText } from '../../model/position.js';
import type { Tree } from '../../model/tree.js';
import type { KeyPath } from '../../providers/formats/properties/properties-keys.js';
import type { ConfigDocument } from '../text/config-document.js';
import { styleOf, type Style } from '../text/quoting.js';
import { recover } from '../text/recover.js';
import { indentOf, isBlank, unclosed } from '../text/unclosed.js';

/** A marker character that is inserted at the cursor, and then searched for in the parsed tree. */
const MARK = '\uA66E';

/** Where in a config something is being typed. */
export interface Cursor {
  /** The config, or as much of it as bears on the cursor. */
  tree: Tree;
  /** The path to the value at the cursor. For a key, the path to its map. */
  path: KeyPath;
  isKey: boolean;
  /** What the key or value has before the cursor, without quotes and escapes. */
  typed: string;
  style: Style;
}

type Marked = Pick<Cursor, 'path' | 'isKey'> & { text: string };

function search(tree: Tree, path: KeyPath, seen: Set<Tree>): Marked | undefined {
  if (seen.has(tree)) return undefined;
  seen.add(tree);
  if (tree.kind === 'scalar') {
    return String(tree.value).includes(MARK) ? { path, isKey: false, text: String(tree.value) } : undefined;
  }
  const children = tree.kind === 'list' ? tree.items.entries() : tree.entries.map((it) => [it.key, it.value] as const);
  for (const [key, child] of children) {
    if (typeof key === 'string' && key.includes(MARK)) return { path, isKey: true, text: key };
    const found = search(child, [...path, key], seen);
    if (found) return found;
  }
  return undefined;
}

/** Cuts a YAML file down to the binding around a line, since the error-tolerant parser is too slow for a long file. */
function yamlExcerpt(lines: readonly string[], index: number): string[] | undefined {
  const within = (indent: number) => (line: string) => !isBlank(line) && indentOf(line) <= indent;
  const heading = lines.slice(0, index + 1).findLastIndex(within(0));
  if (heading === index || !/^bindings:\s*(#.*)?$/.test(lines[heading] ?? '')) return undefined;
  const starts = within(indentOf(lines.slice(heading + 1).find((it) => !isBlank(it))!));
  const isHead = (line: string): boolean => starts(line) && !/^\s*[\]}]/.test(line);
  const first = lines.slice(0, index + 1).findLastIndex(isHead);
  const next = lines.findIndex((line, at) => at > index && isHead(line));
  return ['bindings:', ...lines.slice(first, next < 0 ? undefined : next)];
}

/** Cuts a properties file down to the lines whose keys have the same first segment as the cursor's line. */
function propertiesExcerpt(lines: readonly string[], index: number): string[] | undefined {
  const start = (line: string): string => /[^\s.=:[]*/.exec(line.trimStart())![0];
  const wanted = start(lines[index]!);
  return lines.some((it) => it.endsWith('\\')) ? undefined : lines.filter((it) => start(it) === wanted);
}

/** The cursor's line with the marker inserted, and repaired enough for the parser to tell a key from a value. */
function marked(before: string, after: string, format: ConfigDocument['format']): string {
  if (format === 'properties') return before + MARK + after;
  const { quote } = unclosed(before);
  // A quote after the cursor may open the next text, and not close this one.
  if (quote) return before + MARK + (unclosed(before + after).quote ? quote : '') + after;
  if (format === 'json') return before.replace(/[^\s[{,:]*$/, (word) => JSON.stringify(word + MARK)) + after;
  const isLoneWord = /^\s*[\p{L}\p{N}_$.-]*$/u.test(before) && !/^\S*:/.test(after);
  return before + MARK + (isLoneWord ? ': ' : '') + after;
}

/** Undefined within a comment, and where nothing can be made of the text. */
export function cursorAt(document: ConfigDocument, offset: number): Cursor | undefined {
  const { text, format } = document;
  const { start, end } = document.lineAround(offset);
  const before = text.slice(start, offset);
  const lines = text.slice(0, start).replaceAll(MARK, 'x').split('\n');
  const index = lines.length - 1;
  lines[index] = marked(before, text.slice(offset, end), format);
  const all = lines.concat(text.slice(end).replaceAll(MARK, 'x').split('\n').slice(1));

  const part = format === 'yaml' ? yamlExcerpt(all, index) : format === 'properties' && propertiesExcerpt(all, index);
  const read = (some: string[]): Tree | undefined => recover(new SourceText(document.path, some.join('\n')), format);
  // An excerpt may use an anchor that it lacks.
  const tree = (part && read(part)) || read(all);
  const found = tree && search(tree, [], new Set());
  if (!found) return undefined;
  const { path, isKey } = found;
  const style = styleOf(format, unclosed(before).quote, isKey);
  return { tree, path, isKey, typed: found.text.slice(0, found.text.indexOf(MARK)).trimStart(), style };
}
