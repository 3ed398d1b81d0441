import { didYouMean } from '../../runtime/nearest.js';
import { fail, where } from '../../runtime/problem.js';
import { foreignKey, meantKey, MIGRATING } from './foreign-keys.js';
import { compose, isToken, LONGEST_NAME, SOURCE_KEYS } from '../keys.js';
import { refuseControls, refuseNearMiss } from './stray-characters.js';
import { CONTROLS, type Position } from '../position.js';
import type { Report } from '../report.js';
import type { Entry, Tree } from '../tree.js';

// Readers of the plain shapes that keys take. Each throws a problem for any other shape.

export const isEmpty = (tree: Tree): boolean => tree.kind === 'scalar' && (tree.value == null || tree.value === '');

/** A user's text as a message may quote it: short, and without control characters. */
export const brief = (text: string): string =>
  (text.length > 200 ? `${text.slice(0, 200)}...` : text).replace(CONTROLS, '?');

function describe(tree: Tree): string {
  if (isEmpty(tree)) return 'empty';
  if (tree.kind !== 'scalar') return `a ${tree.kind}`;
  const type = typeof tree.value;
  if (type === 'string') return (tree.value as string).trim() ? 'text' : 'empty';
  return type === 'object' ? 'an instance of a class' : `a ${type}`;
}

export function expected(what: string, key: string, tree: Tree, hint = `Give ${what}.`): never {
  return fail('invalid-value', `${key} must be ${what}, but it is ${describe(tree)}`, tree.at, { hint });
}

export function readText(tree: Tree, key: string, what = 'text', hint?: string): string {
  const text = tree.kind === 'scalar' && typeof tree.value === 'string' ? tree.value.trim() : '';
  return text || expected(what, key, tree, hint);
}

/** Short text. What looks like a number is taken as it is written. */
export function readPath(tree: Tree, key: string, what = 'a path', hint?: string): string {
  if (tree.kind === 'scalar' && typeof tree.value === 'number') return tree.written ?? String(tree.value);
  const text = readText(tree, key, what, hint);
  if (text.length > LONGEST_NAME) fail('invalid-value', `${key} is too long`, tree.at, { hint: `Give ${what}.` });
  // A tab may stand before a comment, which has a problem of its own.
  refuseControls(text.replaceAll('\t#', ''), key, tree.at);
  return text;
}

/** A keyword, a token or the like. */
export function readWord(tree: Tree, key: string, what: string, hint?: string): string {
  if (tree.kind === 'scalar' && typeof tree.value === 'boolean') return tree.written ?? String(tree.value);
  const text = readPath(tree, key, what, hint);
  refuseNearMiss(text, key, tree.at);
  return text;
}

export function readBoolean(tree: Tree, key: string): boolean {
  const text = readWord(tree, key, 'true or false').toLowerCase();
  if (text !== 'true' && text !== 'false') expected('true or false', key, tree);
  return text === 'true';
}

export function checkToken(written: string, what: string, at: Position): string {
  const text = compose(written.trim());
  if (isToken(text)) return text;
  const message = `"${brief(text)}" is not a valid ${what}`;
  refuseNearMiss(text, `the ${what} ${brief(text)}`, at);
  const foreign = text.includes('\\') ? ` A token is not the name of a class. ${MIGRATING}` : '';
  const hint = text.length > LONGEST_NAME ? 'It is too long.' : `Use letters, digits and _ - . : $ only.${foreign}`;
  return fail('invalid-value', message, at, { hint });
}

/** A list of names, which may also be one text with commas. Commas within a glob's braces do not split. */
export function readList(tree: Tree): Tree[] {
  if (tree.kind === 'list') return tree.items;
  if (isEmpty(tree)) return [];
  if (tree.kind === 'map' || typeof tree.value !== 'string') return [tree];
  const { value: text, at } = tree;
  const items: Tree[] = [];
  for (let start = 0, depth = 0, index = 0; index <= text.length; index++) {
    if (text[index] === '{') depth++;
    else if (text[index] === '}' && depth) depth--;
    else if (index === text.length || (text[index] === ',' && !depth)) {
      const value = text.slice(start, index).trim();
      if (value) items.push({ kind: 'scalar', value, at });
      start = index + 1;
    }
  }
  return items;
}

/** The entries of a map by key. Repeated keys are reported and left out. */
export function readEntries(
  tree: Tree,
  what: string,
  report: Report,
  options: { token?: string; fold?: (key: string) => string } = {},
): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  if (isEmpty(tree)) return entries;
  if (tree.kind !== 'map') {
    const hint = 'Write key: value on each line, with a space after the colon and no dash before the key.';
    expected('a map of keys and values', what, tree, hint);
  }
  for (const entry of tree.entries) {
    const key = options.fold?.(entry.key) ?? entry.key;
    const first = entries.get(key);
    if (!first) entries.set(key, entry);
    else {
      report.add('duplicate', `"${brief(entry.key)}" stands twice in ${what}`, entry.at, {
        token: options.token ?? (what === 'bindings' ? key : undefined),
        hint: `The first is at ${where(first.at)}. Keep one of them.`,
      });
    }
  }
  return entries;
}

/** The hint for a key that is not among `keys`. */
export function keyHint(key: string, keys: readonly string[]): string {
  if (/^[‘’“”]/.test(key)) return 'It has curly quotes. Use straight quotes, or none.';
  if (/^\s/.test(key)) return 'It begins with a space of another kind, such as a no-break space. Use plain spaces.';
  if (/^\w+:\S/.test(key)) return 'In YAML, a space must follow the colon.';
  const known = `Its keys are ${keys.join(', ')}.`;
  const foreign = foreignKey(key, keys);
  return foreign ? `${foreign}\n${known}` : didYouMean(meantKey(key, keys)) + known;
}

/** The entries of a map that takes only `keys`. Other keys are reported and left out. */
export function readKeys<K extends string>(
  tree: Tree,
  what: string,
  keys: readonly K[],
  report: Report,
  token?: string,
): Map<K, Entry> {
  const entries = readEntries(tree, what, report, { token });
  for (const { key, at, value } of entries.values()) {
    // In a config object, `scope: undefined` counts as absent, but `class: undefined` is a failed import.
    const unsaid = value.kind === 'scalar' && value.value === undefined;
    if (unsaid && !(SOURCE_KEYS as readonly string[]).includes(key)) entries.delete(key);
    if (keys.includes(key as K)) continue;
    entries.delete(key);
    const hint = keyHint(key, keys);
    report.add('unknown-key', `${what} has no key "${brief(key)}"`, at, { token, hint });
  }
  return entries as Map<K, Entry>;
}
