import { isDeepStrictEqual } from 'node:util';
import type { TextEdit } from 'vscode-languageserver';
import { compose } from '../../model/keys.js';
import type { Position } from '../../model/position.js';
import { Report } from '../../model/report.js';
import { pathOf, type KeyPath } from '../../providers/formats/properties/properties-keys.js';
import { scanProperties, unescape } from '../../providers/formats/properties/properties.js';
import type { ConfigDocument, Span } from './config-document.js';
import type { ScalarText } from './scalar-text.js';

/** The key of a line in a properties file that names a token. The parsed tree keeps only each token's first line. */
export interface PropertyKey {
  token: string;
  path: KeyPath;
  /** The line's value, which can decide how the key is split into a path. */
  value: string;
  at: Position;
  /** Where the token may begin, in a key that starts with `castlist.`. */
  from: number;
}

const pathOrNothing = (key: string, at: Position, value: string): KeyPath =>
  new Report().attempt(() => pathOf(key.trim(), at, value)) ?? [];

export function propertyKeys(document: ConfigDocument): PropertyKey[] {
  return [...scanProperties(document.text, document.source)].flatMap(({ key: written, keyAt: at, value }) => {
    const key = new Report().attempt(() => unescape(written, at)) ?? '';
    const path = pathOrNothing(key, at, value);
    const [section, token] = path;
    if ((section !== 'bindings' && section !== 'identifiers') || typeof token !== 'string') return [];
    const prefix = `castlist.${section}`;
    return { token: compose(token), path, value, at, from: key.trim().startsWith(prefix) ? prefix.length : 0 };
  });
}

/** Replaces the token in a key. A token that would be split wrongly, such as `app.scope`, is written in brackets. */
export function renameInKey(
  { path, value, at, from }: PropertyKey,
  key: ScalarText,
  span: Span,
  token: string,
): TextEdit {
  if (isDeepStrictEqual(pathOrNothing(key.with(span, token), at, value), path.with(1, token))) {
    return key.edit(span, token);
  }
  const closing = from ? /^"?\]|^/.exec(key.text.slice(span.end))![0].length : 0;
  return key.edit({ start: 0, end: span.end + closing }, `castlist.${path[0]}["${token}"]`);
}
