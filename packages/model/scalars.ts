import type { Report } from './report.js';
import { brief } from './reading/tree-readers.js';
import type { Scalar } from './tree.js';

const QUOTE_IT = 'Put it in quotes to keep it as text.';
const DECIMAL = /^[-+]?(\d*)\.?(\d*)(?:e[-+]?\d+)?$/i;

/** The digits of a decimal number from the first to the last that is not zero. */
function digitsOf(decimal: string): string {
  const [, whole, fraction] = DECIMAL.exec(decimal)!;
  return /[1-9](?:\d*[1-9])?/.exec(whole! + fraction!)?.[0] ?? '';
}

/** Whether the number differs from what was written, by more than the rounding of a long fraction. */
function isLost(value: number, written: string): boolean {
  if (/^[-+]?\.[a-z]/i.test(written)) return false;
  if (!Number.isFinite(value)) return true;
  if (value !== 0 && Math.abs(value) <= Number.MAX_SAFE_INTEGER) return false;
  if (/^0[xo]/.test(written)) return BigInt(written) !== BigInt(value);
  // An id must print back the same, even where the number happens to hold it exactly.
  return digitsOf(written) !== digitsOf(String(value));
}

/** Tools write a fraction with up to 17 digits, or with all that the number holds. Neither is rounded. */
function isRounded(value: number, written: string): boolean {
  const digits = digitsOf(written);
  if (digits === digitsOf(String(value))) return false;
  return digits !== digitsOf(value.toPrecision(Math.min(digits.length, 100)));
}

/** What is lost of a number that was probably meant as text: a code, a mode, a phone number or a hash. */
function lossOf(value: number, written: string): string | undefined {
  if (/^0x\w{17}/.test(written)) return 'though it looks like an address or a hash';
  if (!DECIMAL.test(written)) return undefined;
  if (/^0[0-7]{3}$/.test(written)) return `without its leading zero; in octal it is written 0o${written.slice(1)}`;
  if (/^[-+]?0\d/.test(written)) return 'without its leading zero';
  if (/^\+\d{7,}$/.test(written)) return 'without its plus';
  if (/^(?=.{7})\d+e\d+$/i.test(written) && !(value && Number.isSafeInteger(value))) {
    return 'though it looks like a hash';
  }
  return isRounded(value, written) ? 'which is rounded' : undefined;
}

/** Reports a piece of data that does not arrive as it was written. */
export function checkScalar({ value, written, warning, at }: Scalar, report: Report, token: string | undefined): void {
  if (warning) report.note({ message: warning, at, token, warns: true });
  if (typeof value !== 'number' || written === undefined || written === String(value)) return;
  if (isLost(value, written)) {
    const message = `the number ${brief(written)} would arrive as ${value}`;
    report.add('invalid-value', message, at, { token, hint: QUOTE_IT });
    return;
  }
  const loss = lossOf(value, written);
  if (!loss) return;
  const message = `${brief(written)} is read as the number ${value}, ${loss}. ${QUOTE_IT}`;
  report.note({ message, at, token, warns: true });
}
