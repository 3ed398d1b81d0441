import { SourceText, type Position } from '../../../model/position.js';
import { fail } from '../../../runtime/problem.js';
import { fromLatin1, fromUnicode } from '../../encodings/decode.js';

/** One `key = value`, with its escapes still in it. */
export interface Property {
  key: string;
  value: string;
  keyAt: Position;
  valueAt: Position;
  /** What stands between the key and the value. */
  separator: string;
  /** Whether it takes more than one line. */
  continued: boolean;
}

/** A line with its continuations joined, and the offset in the file of each piece. */
interface LogicalLine {
  text: string;
  pieces: { index: number; offset: number }[];
}

const ESCAPES: Record<string, string> = { t: '\t', n: '\n', r: '\r', f: '\f' };

const isBlank = (char: string | undefined): boolean => char === ' ' || char === '\t' || char === '\f';

/** Whether the character at `index` follows an odd number of backslashes. */
function isEscaped(text: string, index: number): boolean {
  let start = index;
  while (text[start - 1] === '\\') start--;
  return (index - start) % 2 === 1;
}

function* logicalLines(text: string): Generator<LogicalLine> {
  const natural = /([ \t\f]*)([^\r\n]*)(\r\n|\r|\n|$)/y;
  let line: LogicalLine = { text: '', pieces: [] };
  while (natural.lastIndex < text.length) {
    const start = natural.lastIndex;
    const [, indent, body, end] = natural.exec(text) as unknown as [string, string, string, string];
    if (!line.text && (!body || body[0] === '#' || body[0] === '!')) continue;
    const continued = isEscaped(body, body.length);
    line.pieces.push({ index: line.text.length, offset: start + indent.length });
    line.text += continued ? body.slice(0, -1) : body;
    // As in the JDK, a lone backslash at the very end is an empty key, unless CR LF follows it.
    if (continued && (natural.lastIndex < text.length || end === '\r\n')) continue;
    yield line;
    line = { text: '', pieces: [] };
  }
  if (line.text) yield line;
}

/** The text with its comments blanked. What looks like one after a continued line is part of that line. */
export function withoutComments(text: string): string {
  let continued = false;
  return text.replace(/[^\n]*\n?/g, (line) => {
    if (!continued && /^[ \t\f]*[#!]/.test(line)) return ' '.repeat(line.length);
    continued = isEscaped(line, line.length - 1);
    return line;
  });
}

/** The properties of a text, cut into keys and values as `java.util.Properties` cuts them. */
export function* scanProperties(text: string, source: SourceText): Generator<Property> {
  for (const { text: line, pieces } of logicalLines(text)) {
    let keyEnd = 0;
    while (keyEnd < line.length && !isBlank(line[keyEnd]) && line[keyEnd] !== '=' && line[keyEnd] !== ':') {
      keyEnd += line[keyEnd] === '\\' ? 2 : 1;
    }
    let valueStart = keyEnd;
    while (isBlank(line[valueStart])) valueStart++;
    if (line[valueStart] === '=' || line[valueStart] === ':') valueStart++;
    while (isBlank(line[valueStart])) valueStart++;

    const at = (start: number, end: number): Position => {
      const { index, offset } = pieces.findLast((piece) => piece.index <= start)!;
      return source.at(offset + start - index, offset + end - index);
    };
    yield {
      key: line.slice(0, keyEnd),
      value: line.slice(valueStart),
      separator: line.slice(keyEnd, valueStart),
      keyAt: at(0, keyEnd),
      valueAt: at(valueStart, line.length),
      continued: pieces.length > 1,
    };
  }
}

/** Takes off the blanks at both ends, except one that is escaped. A no-break space comes with pasted text, and goes too. */
export function trimBlanks(raw: string): string {
  const isSpace = (char: string | undefined): boolean => isBlank(char) || char === '\u00A0';
  let [start, end] = [0, raw.length];
  while (isSpace(raw[start])) start++;
  while (end > start && isSpace(raw[end - 1]) && !isEscaped(raw, end - 1)) end--;
  return raw.slice(start, end);
}

export function unescape(raw: string, at: Position): string {
  return raw.replace(/\\(?:u([\da-fA-F]{4})|(.))/gs, (_, hex: string | undefined, char: string) => {
    if (hex) return String.fromCharCode(parseInt(hex, 16));
    if (char !== 'u') return ESCAPES[char] ?? char;
    return fail('syntax', '\\u must be followed by four hexadecimal digits', at, {
      hint: 'In properties a backslash begins an escape. In a path, use forward slashes or double each backslash.',
    });
  });
}

function decode({ buffer, byteOffset, byteLength }: Uint8Array): string {
  const bytes = Buffer.from(buffer, byteOffset, byteLength);
  return fromUnicode(bytes) ?? fromLatin1(bytes);
}

/** Reads properties as `java.util.Properties` does. Bytes are UTF-8 or UTF-16 where they can be, else Latin-1. */
export function parseProperties(input: string | Uint8Array): Map<string, string> {
  if (typeof input !== 'string' && !ArrayBuffer.isView(input)) {
    fail('invalid-value', 'parseProperties takes text or bytes', {}, { hint: 'Read the file first.' });
  }
  const text = typeof input === 'string' ? input.replace(/^\uFEFF/, '') : decode(input);
  const source = new SourceText(undefined, text.replace(/\r(?!\n)/g, '\n'));
  const properties = new Map<string, string>();
  for (const { key, value, keyAt, valueAt } of scanProperties(text, source)) {
    properties.set(unescape(key, keyAt), unescape(value, valueAt));
  }
  return properties;
}
