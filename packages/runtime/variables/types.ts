import { isPlainData } from './secrets.js';

export interface VariableTypes {
  text: string;
  int: number;
  number: number;
  bool: boolean;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- as JSON.parse: only its user knows the shape
  json: any;
  file: string;
}
export type VariableType = keyof VariableTypes;

const INTEGER = /^[+-]?\d+$/;
const JSON_TEXTS_AND_NUMBERS = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi;

/** Whether a number would be the one that was written, and not a long id that has been rounded. */
const survives = (text: string): boolean =>
  Number.isFinite(Number(text)) && (!INTEGER.test(text) || BigInt(text) === BigInt(Number(text)));

function parseJson(text: string): unknown {
  const numbers = (text.match(JSON_TEXTS_AND_NUMBERS) ?? []).filter((it) => !it.startsWith('"'));
  return numbers.every(survives) ? JSON.parse(text) : undefined;
}

function readText(path: string): string {
  const bytes = process.getBuiltinModule('fs').readFileSync(path);
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8';
  return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r?\n$/, '');
}

/** Each gives undefined, or throws, for text that is not of its type. */
export const converters: { [T in VariableType]: (text: string) => VariableTypes[T] | undefined } = {
  text: String,
  int: (text) => (INTEGER.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : undefined),
  number: (text) => (/^[\d.e+-]+$/i.test(text) && survives(text) ? Number(text) : undefined),
  bool: (text) => (/^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : undefined),
  json: parseJson,
  file: readText,
};

export const EXPECTED: Record<VariableType, string> = {
  text: 'text',
  int: 'a whole number in decimal, of at most 15 digits',
  number: 'a number in decimal that is not too long to keep its digits',
  bool: 'true or false',
  json: 'JSON, with quotes around any number that is too long to keep its digits',
  file: 'the path of a readable file of Unicode text',
};

/** A copy of what a `json` variable gave, so that no two objects share a list or a map. */
export function copyOf<T>(data: T): T {
  if (Array.isArray(data)) return data.map(copyOf) as T;
  if (!isPlainData(data)) return data;
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, copyOf(value)])) as T;
}
