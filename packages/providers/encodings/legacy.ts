import { isUtf8 } from 'node:buffer';
import { SourceText, type Position } from '../../model/position.js';
import type { Report } from '../../model/report.js';
import { fail } from '../../runtime/problem.js';
import type { Parser } from '../formats/formats.js';
import { firstCentralEuropean } from './central-european.js';
import { firstForeign, isWesternRun } from './code-pages.js';
import { fromLatin1, withLineFeeds } from './decode.js';

/** Bytes 0x80 to 0x9F of Windows-1252. Node 20's TextDecoder reads them as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

/** A character of UTF-8 beyond ASCII, or else one stray byte. */
const HIGH_BYTES = /[\xC2-\xDF][\x80-\xBF]|[\xE0-\xEF][\x80-\xBF]{2}|[\xF0-\xF4][\x80-\xBF]{3}|[\x80-\xFF]/g;
const RUNS = /[\x80-\xFF]+/g;

// The strings below are Latin-1, with one character for each byte of the file.

const from1252 = (bytes: string): string =>
  bytes.replace(/[\x80-\x9F]/g, (it) => WINDOWS_1252[it.charCodeAt(0) - 0x80]!);

const fromMixed = (bytes: string): string =>
  bytes.replace(HIGH_BYTES, (it) => (it.length > 1 ? Buffer.from(it, 'latin1').toString() : from1252(it)));

const isUtf8Run = (run: string): boolean => isUtf8(Buffer.from(run, 'latin1'));

function isMostlyUtf8(bytes: string): boolean {
  let lead = 0;
  for (const [it] of bytes.matchAll(HIGH_BYTES)) lead += it.length > 1 ? 1 : -1;
  return lead > 0;
}

/** Whether a file has real UTF-8 in it. Western pairs such as É® are valid UTF-8 by chance, and do not count. */
function hasUtf8(bytes: string): boolean {
  for (const [run] of bytes.matchAll(RUNS)) {
    if (isUtf8Run(run) && (/^[ÂÃÄÅâ]/.test(run) || !isWesternRun(from1252(run), true))) return true;
  }
  return false;
}

/**
 * The text of a file that is not all Unicode, read as Windows-1252. One that has been through two editors keeps the
 * parts that are UTF-8. Comments may hold any bytes, but a value in another code page is refused, and
 * one that may be is a warning.
 */
export async function readLegacy(file: string, data: Buffer, parser: Parser, report?: Report): Promise<SourceText> {
  const bytes = withLineFeeds(fromLatin1(data));
  const content = await parser.withoutComments(bytes);
  const isMixed = data.toString('latin1', 0, 3) === '\xEF\xBB\xBF' || isMostlyUtf8(bytes) || hasUtf8(content);
  const decode = isMixed ? fromMixed : from1252;
  const source = new SourceText(file, decode(bytes));

  const rest = isMixed ? content.replace(RUNS, (run) => (isUtf8Run(run) ? ' '.repeat(run.length) : run)) : content;
  const text = from1252(rest);
  const placeOf = (offset: number): Position => source.at(decode(bytes.slice(0, offset)).length);

  const foreign = firstForeign(text);
  if (foreign !== undefined) {
    fail('syntax', 'the file is not UTF-8, and this text is not Western, so it would be garbled', placeOf(foreign), {
      hint: 'Save it as UTF-8. It seems to be in a code page such as Windows-1251, GBK, Shift JIS or EUC-KR.',
    });
  }
  const doubtful = firstCentralEuropean(text);
  if (doubtful !== undefined) {
    const message =
      'the file is read as Windows-1252, but this text looks like Windows-1250, which would be garbled. Save it as UTF-8.';
    report?.note({ message, at: placeOf(doubtful), warns: true });
  }
  return source;
}
