import type { Position } from '../../../model/position.js';
import { brief } from '../../../model/reading/tree-readers.js';
import type { Report } from '../../../model/report.js';
import type { Tree } from '../../../model/tree.js';
import { propertyWarning } from '../scalar-warnings.js';
import { roleOf, tokenOf, type KeyPath } from './properties-keys.js';
import { trimBlanks, unescape, type Property } from './properties.js';

/** A value becomes a number, boolean or null only if that prints as the same text, so `007` stays text. */
function typed(text: string, at: Position): Tree {
  if (text === '[]') return { kind: 'list', items: [], at };
  if (text === '{}') return { kind: 'map', entries: [], at };
  if (/^".*"$/s.test(text)) return { kind: 'scalar', value: text.slice(1, -1), at };
  const data = /^(true|false|null)$/.test(text) || (Number.isFinite(+text) && String(+text) === text);
  return { kind: 'scalar', value: data ? JSON.parse(text) : text, at };
}

/** Unescapes and types a value, and reports a backslash that was meant as a path separator. */
function read(raw: string, { valueAt, continued }: Property, path: KeyPath, report: Report): Tree {
  const refuse = (message: string, hint: string): undefined =>
    report.add('syntax', message, valueAt, { token: tokenOf(path), hint });
  // Properties have no comments at the end of a line, so this would silently turn the number into text.
  if (/^\$\{(int|number|bool):[^}]*\}\s+#\s/.test(raw)) {
    refuse('the variable is followed by a comment', 'Give a comment a line of its own. For text, use double quotes.');
  }
  if (!continued && !raw.includes('\\')) return typed(raw, valueAt);
  const data = roleOf(path) === 'data';
  if (!data && continued && raw.includes('=')) {
    report.incomplete = true;
    refuse('the backslash at the end of this line joins the next line to it', 'In a path, use forward slashes.');
  }
  // Data may well hold \n or \t, but a name has no use for any escape of a letter.
  const backslashed = data ? /^([a-z]:|\.\.?)\\[\p{L}\d_.]/iu : /\\(?!u[\da-fA-F]{4})[\p{L}\d_.*]/u;
  if (!backslashed.test(raw.replaceAll('\\\\', '/'))) return typed(unescape(raw, valueAt), valueAt);
  const mended = raw.replace(/\\+/g, '/');
  refuse(
    'in properties a backslash begins an escape, so this path would lose its backslashes',
    `Use forward slashes, as in ${brief(mended)}, or double each backslash.`,
  );
  return typed(mended, valueAt);
}

/** The value of the line that has `path`. */
export function readValue(property: Property, path: KeyPath, report: Report): Tree {
  const raw = trimBlanks(property.value);
  const tree = read(raw, property, path, report);
  // A path with backslashes has been reported already, and needs no warning as well.
  const warning = tree.kind === 'scalar' && !/^([a-z]:|\.\.?)\\/i.test(raw) && propertyWarning(raw);
  return warning ? { ...tree, warning } : tree;
}
