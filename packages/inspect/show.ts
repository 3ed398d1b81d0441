import type { Call, Reference, Value } from '../model/definitions.js';
import { showReference, showText } from '../model/values.js';
import type { Place } from '../runtime/problem.js';

/** A place in a config file, as plain data. */
export type ConfigLocation = Pick<Place, 'file' | 'line' | 'column'>;

export const locationOf = ({ file, line, column }: Place): ConfigLocation => ({ file, line, column });

export const showLocation = ({ file, line }: ConfigLocation): string => [file, line].filter(Boolean).join(':');

export const showKey = (key: string): string => (/^[\p{L}_$][\p{L}\p{N}_$-]*$/u.test(key) ? key : JSON.stringify(key));

/** Whether a reference is a wrapper's `@inner`. The plan gives it the id of the wrapped step, such as `db#0`. */
export const isInner = ({ name }: Reference): boolean => name.includes('#');

/** A value on one line. Text is quoted and variables and references are not, so different values never read the same. */
export function showValue(value: Value): string {
  const plain = (text: string): string =>
    JSON.stringify(text)
      .slice(1, -1)
      .replaceAll('${', () => '$${');
  switch (value.kind) {
    case 'literal':
      return typeof value.value === 'string' ? `"${plain(value.value)}"` : String(value.value);
    case 'variable':
      return showText(value);
    case 'text':
      return `"${value.parts.map((it) => (typeof it === 'string' ? plain(it) : showText(it))).join('')}"`;
    case 'list':
      return `[${value.items.map(showValue).join(', ')}]`;
    case 'map': {
      const entries = value.entries.map((it) => `${showKey(it.key)}: ${showValue(it.value)}`);
      return entries.length ? `{ ${entries.join(', ')} }` : '{}';
    }
    case 'reference':
      return showReference(isInner(value) ? { ...value, name: 'inner' } : value);
    case 'supplied':
      return `<${value.name} of @make${value.otherwise ? `, else ${showValue(value.otherwise)}` : ''}>`;
    case 'import':
      return `@import(${value.name.text})`;
  }
}

export const showCall = ({ name, args }: Call): string => `${name}(${args.map(showValue).join(', ')})`;

const URL_PASSWORD = /(:\/\/(?:\$\{[^}/]*\}|[^\s:/$]){0,256}:)((?:\$\{[^}/]*\}|[^\s/$"]|\$(?!\{)){1,256})@/g;

/** Reports get passed around, so a password that a file spells out within a URL is left out of them. */
export const hidePasswords = (text: string): string =>
  text.replace(URL_PASSWORD, (all, before, password) => (/^\$\{[\w.:]+\}$/.test(password) ? all : `${before}***@`));

/** Makes a user's text safe to print: on one line, without control characters, and without passwords. */
export const printable = (text: string): string =>
  hidePasswords(text).replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, (it) =>
    it === '\n' ? '\\n' : `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

export function shorten(text: string, length: number): string {
  const letters = [...text.slice(0, 2 * length + 1)];
  return letters.length > length ? `${letters.slice(0, length - 1).join('')}…` : text;
}

/** Lays out rows in aligned columns. One very long cell does not widen its whole column. */
export function table(rows: readonly (readonly string[])[], indent = ''): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach(({ length }, index) => (widths[index] = Math.max(widths[index] ?? 0, length > 64 ? 0 : length)));
  }
  const pad = (cell: string, index: number): string =>
    cell.padEnd(widths[index] ? widths[index] + 2 : 0) + (cell.length > 64 ? '  ' : '');
  return rows.map((row) => (indent + row.map(pad).join('')).trimEnd());
}

/** Names with commas between, in lines that fit a terminal. */
export const wrapped = (names: readonly string[]): string[] =>
  (names.join(', ').match(/\S.{0,96}(?=\s|$)|\S+/g) ?? []).map((line) => `  ${line}`);
