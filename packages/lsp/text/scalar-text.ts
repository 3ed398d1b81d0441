import type { Range, TextEdit } from 'vscode-languageserver';
import type { Position } from '../../model/position.js';
import { unescape } from '../../providers/formats/properties/properties.js';
import type { ConfigDocument, Span } from './config-document.js';
import { escape, escapeBeyondAscii, quoted, styleOf, type Style } from './quoting.js';

/** The next piece of each style: an escape, a joined line, or one character. */
const PROPERTIES_PIECE = /\\\n[ \t\f]*|\\u[\da-fA-F]{4}|\\.|./sy;
const PIECES: Record<Style, RegExp> = {
  plain: /./sy,
  block: /./sy,
  single: /''|./sy,
  double: /\\\n[ \t]*|\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|.)|./sy,
  'properties key': PROPERTIES_PIECE,
  'properties value': PROPERTIES_PIECE,
};

function decode(piece: string, style: Style, at: Position): string {
  if (piece.length === 1 || style === 'single') return piece[0]!;
  if (piece[1] === '\n') return '';
  if (style !== 'double') return piece === '\\u' ? 'u' : unescape(piece, at);
  if (piece.length > 2) return String.fromCodePoint(parseInt(piece.slice(2), 16));
  // The escapes of letters are controls and spaces, which no token or name holds.
  return /\w/.test(piece[1]!) ? ' ' : piece[1]!;
}

/**
 * A key or value of a config file, with quotes and escapes decoded. It remembers where each decoded character is in the
 * file, so that a part can be found and replaced.
 */
export class ScalarText {
  /** The decoded text. The spans that this class takes and returns are offsets into it. */
  readonly text: string = '';
  readonly #document: ConfigDocument;
  readonly #style: Style;
  readonly #whole: Span;
  /** Where each character of `text` is written. */
  readonly #places: Span[] = [];

  constructor(document: ConfigDocument, at: Position, isKey = false) {
    const start = document.offsetOf(at);
    const style = styleOf(document.format, document.text[start], isKey);
    const quotes = style === 'single' || style === 'double' ? 1 : 0;
    const pieces = PIECES[style];
    let end = Math.min(start + at.length - quotes, document.text.length);
    let offset = style === 'block' ? document.lineAround(start).end : start + quotes;
    while (offset < end) {
      pieces.lastIndex = offset;
      const piece = pieces.exec(document.text)?.[0];
      if (!piece) break;
      const decoded = decode(piece, style, at);
      // In a properties file, `at.length` does not count line continuations.
      if (!decoded && document.format === 'properties') end += piece.length;
      const place = { start: offset, end: (offset += piece.length) };
      for (let index = 0; index < decoded.length; index++) this.#places.push(place);
      this.text += decoded;
    }
    this.#document = document;
    this.#style = style;
    this.#whole = { start, end: end + quotes };
  }

  /** The first occurrence of `wanted` at or after `from`, with composed or decomposed accents. */
  find(wanted: string, from = 0): Span | undefined {
    const found = [wanted, wanted.normalize('NFD')].flatMap((it) => {
      const start = this.text.indexOf(it, from);
      return start < 0 ? [] : { start, end: start + it.length };
    });
    return found.sort((a, b) => a.start - b.start)[0];
  }

  /** Finds `wanted` as a whole item of a comma-separated list. The item may begin with a `prefix`, which is skipped. */
  findItem(wanted: string, prefix = /^/): Span | undefined {
    const isWanted = (item: string): boolean => item.trim().replace(prefix, '').normalize() === wanted.normalize();
    const item = [...this.text.matchAll(/[^,]+/g)].find(([it]) => isWanted(it));
    return this.find(wanted, item?.index);
  }

  /** Converts a span of the decoded text to a span of the file. */
  written({ start, end }: Span): Span {
    const from = this.#places[start]?.start ?? this.#places.at(-1)?.end ?? this.#whole.start;
    return { start: from, end: end > start ? this.#places[end - 1]!.end : from };
  }

  range(span: Span): Range {
    return this.#document.range(this.written(span));
  }

  with({ start, end }: Span, text: string): string {
    return this.text.slice(0, start) + text + this.text.slice(end);
  }

  /** Replaces a part. The quotes stay as they are, unless the new text needs some. */
  edit(span: Span, text: string): TextEdit {
    const document = this.#document;
    const whole = quoted(this.with(span, text), this.#style, document.format);
    if (whole) return { range: document.range(this.#whole), newText: whole };
    const written = this.written(span);
    const newText = escape(text, this.#style);
    // A file that writes é as an escape may be in a code page that lacks the new letters.
    const ascii = /\\u[\da-f]{4}/i.test(document.text.slice(written.start, written.end));
    return { range: document.range(written), newText: ascii ? escapeBeyondAscii(newText) : newText };
  }
}
