import type * as Crypto from 'node:crypto';
import { hostRequire } from '../../loader/host/caller.js';
import { isNothing, type Named, type Type, type Unread } from '../../model/declared.js';

/** Makes types of types. */

export const primitive = (text: string): Type => ({ kind: 'primitive', id: text, text });

export const ANY = primitive('any');

export const unreadType = (unread: Unread, text: string): Type => ({ ...unread, text });

/** The name of a type that has none but by the value or function that has it: `typeof config`, `ReturnType<typeof open>`. */
export const namedAfter = (declaration: string, name: string): Named => ({
  kind: 'alias',
  declaration,
  name,
  args: [],
});

const MAX_KEY_LENGTH = 1000;

/** Few types are so long, and node:crypto is slow to load. */
const digestOf = (text: string): string =>
  (hostRequire()('node:crypto') as typeof Crypto).createHash('sha256').update(text).digest('hex');

/** What stands for a type within the id of another. What cannot be read is the same only as itself. */
export function typeKey(type: Type): string {
  if (type.kind === 'unread') return `?${type.at?.file}:${type.at?.line}:${type.at?.column}:${type.text}`;
  // Ids within ids can double in length at each level.
  return type.id.length > MAX_KEY_LENGTH ? digestOf(type.id) : type.id;
}

const MAX_TEXT_LENGTH = 160;

export const abbreviated = (text: string): string =>
  text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}…` : text;

export function arrayOf(item: Type): Type {
  const bracketed = (item.kind === 'union' || item.kind === 'function') && !item.named;
  return { kind: 'array', id: `(${typeKey(item)})[]`, text: bracketed ? `(${item.text})[]` : `${item.text}[]`, item };
}

export const promiseOf = (value: Type): Type => ({
  kind: 'promise',
  id: `Promise<${typeKey(value)}>`,
  text: `Promise<${value.text}>`,
  value,
});

export function unionOf(types: readonly Type[]): Type {
  const flat = types.flatMap((it) => (it.kind === 'union' && !it.named ? it.options : it));
  const byKey = new Map(flat.map((it) => [typeKey(it), it]));
  const options = [...byKey.values()];
  if (options.length === 1) return options[0]!;
  const text = abbreviated(options.map((it) => it.text).join(' | '));
  return { kind: 'union', id: `(${[...byKey.keys()].sort().join('|')})`, text, options };
}

/** A type less its `| undefined` and `| null`. A union that an alias names stays whole. */
export function nonNullable(type: Type): Type {
  const rest = type.kind === 'union' && !type.named ? type.options.filter((it) => !isNothing(it)) : [];
  return rest.length ? unionOf(rest) : type;
}

export const takesUndefined = (type: Type): boolean =>
  type.kind === 'union' ? type.options.some(takesUndefined) : typeKey(type) === 'undefined';

export function awaited(type: Type): Type {
  if (type.kind === 'promise') return awaited(type.value);
  const options = type.kind === 'union' ? type.options : [];
  return options.some((it) => it.kind === 'promise') ? unionOf(options.map(awaited)) : type;
}
