import type { Format } from '../../providers/formats/formats.js';

/** The ways in which the formats write a text. */
export type Style = 'plain' | 'single' | 'double' | 'block' | 'properties key' | 'properties value';

/** The style of a key or value that begins with the character `first`. */
export function styleOf(format: Format, first: string | undefined, isKey: boolean): Style {
  if (format === 'properties') return isKey ? 'properties key' : 'properties value';
  if (first === '"') return 'double';
  if (first === "'") return 'single';
  return first === '|' || first === '>' ? 'block' : 'plain';
}

/** A text as it is written within a key or value of that style. */
export function escape(text: string, style: Style): string {
  if (style === 'single') return text.replaceAll("'", "''");
  if (style === 'double') return JSON.stringify(text).slice(1, -1);
  if (style === 'properties key') return text.replace(/[\\:= ]/g, '\\$&');
  return style === 'properties value' ? text.replaceAll('\\', '\\\\') : text;
}

export const escapeBeyondAscii = (text: string): string =>
  text.replace(/[\x80-\uFFFF]/g, (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Strings that need no quotes in YAML, in block or flow style. It is deliberately stricter than the specification. */
const SAFELY_PLAIN = /^(?!(?:true|false|null)$)(?:\.\.?\/|[\p{L}_$])[\p{L}\p{M}\p{N}_$./#:@()-]*(?<!:)$/iu;

/** A whole key or value in quotes, if it cannot do without them in that style. */
export function quoted(text: string, style: Style, format: Format): string | undefined {
  if (style === 'properties value') return text.trim() === 'null' ? '"null"' : undefined;
  if (style !== 'plain') return undefined;
  if (format === 'json') return JSON.stringify(text);
  return SAFELY_PLAIN.test(text) ? undefined : `'${escape(text, 'single')}'`;
}
