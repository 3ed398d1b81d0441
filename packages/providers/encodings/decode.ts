import { isUtf8 } from 'node:buffer';

/** Without a byte-order mark, UTF-16 shows by the zero byte of each ASCII character. */
function utf16Order(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'little';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'big';
  const head = bytes.subarray(0, 512);
  if (!head.includes(0)) return undefined;
  const zeros = (parity: number): number => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  // A file may open with a comment in a script that has no zero bytes.
  const comment = /^(#\0|\0#|\/\0\/\0|\0\/\0\/)/.test(head.toString('latin1', 0, 4));
  if (comment) return head[0] ? 'little' : 'big';
  if (zeros(0) + zeros(1) <= head.length / 8) return undefined;
  return zeros(1) > zeros(0) ? 'little' : 'big';
}

/** The text of UTF-8 or UTF-16, with or without a byte-order mark. Undefined for bytes that are neither. */
export function fromUnicode(bytes: Buffer): string | undefined {
  const order = utf16Order(bytes);
  if (order) {
    const even = Buffer.from(bytes.subarray(0, bytes.length & ~1));
    return (order === 'big' ? even.swap16() : even).toString('utf16le').replace(/^\uFEFF/, '');
  }
  return isUtf8(bytes) ? bytes.toString('utf8').replace(/^\uFEFF/, '') : undefined;
}

/** Latin-1 text, which has one character for each byte. */
export const fromLatin1 = (bytes: Buffer): string => bytes.toString('latin1').replace(/^\xEF\xBB\xBF/, '');

export const withLineFeeds = (text: string): string => text.replace(/\r\n?/g, '\n');
