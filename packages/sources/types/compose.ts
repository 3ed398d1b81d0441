import { createHash } from 'node:crypto';
import type { Node } from 'oxc-parser';
import { isNothing, type ArrayType, type Named, type Type, type Unread } from '../../model/declared.js';

/** Builds the simple kinds of type, and gives each its id and its text. */

export const primitive = (text: string): Type => ({ kind: 'primitive', id: text, text });

export const ANY = primitive('any');

export const unreadType = (unread: Unread, text: string): Type => ({ ...unread, text });

/** The type of a literal, in one spelling: `'a'` is `"a"`, and `0x10` is `16`. Undefined for any other expression. */
export function literalType(node: Node): Type | undefined {
  if (node.type === 'UnaryExpression' && node.operator === '-') {
    const operand = literalType(node.argument);
    return operand && primitive(`-${operand.text}`);
  }
  if (node.type === 'TemplateLiteral' && !node.expressions.length) {
    return primitive(JSON.stringify(node.quasis[0]!.value.cooked));
  }
  if (node.type !== 'Literal' || 'regex' in node) return undefined;
  return primitive(typeof node.value === 'bigint' ? `${node.value}n` : JSON.stringify(node.value));
}

/** Names a type after the value or function that has it: `typeof config`, `ReturnType<typeof open>`. */
export const namedAfter = (declaration: string, name: string, args: readonly Type[] = []): Named => ({
  kind: 'alias',
  declaration,
  name,
  args: [...args],
});

const MAX_KEY_LENGTH = 1000;

/** What stands for a type within the id of another type. An unread type is equal only to itself. */
export function typeKey(type: Type): string {
  if (type.kind === 'unread') return `?${type.at?.file}:${type.at?.line}:${type.at?.column}:${type.text}`;
  // `typeof MAIL` can name a service by itself, but `Queue<typeof MAIL>` is `Queue<'mail'>`.
  if (type.aliasOf?.kind === 'primitive') return type.aliasOf.id;
  // Nested ids can double in length at each level.
  return type.id.length > MAX_KEY_LENGTH ? createHash('sha256').update(type.id).digest('hex') : type.id;
}

const MAX_TEXT_LENGTH = 160;

export const abbreviated = (text: string): string =>
  text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}…` : text;

/** The id of a generic declaration with these type arguments. */
export const genericId = (id: string, args: readonly Type[]): string =>
  args.length ? `${id}<${args.map(typeKey).join()}>` : id;

/** The same for messages: `Repo<User>`. */
export const genericText = (name: string, args: readonly Type[]): string =>
  abbreviated(args.length ? `${name}<${args.map((it) => it.text).join(', ')}>` : name);

export function arrayOf(item: Type, readonly = false): ArrayType {
  const prefix = readonly ? 'readonly ' : '';
  const bracketed = (item.kind === 'union' || item.kind === 'function') && !item.named;
  const text = `${prefix}${bracketed ? `(${item.text})` : item.text}[]`;
  const readonlyForm = readonly ? undefined : arrayOf(item, true);
  return { kind: 'array', id: `${prefix}(${typeKey(item)})[]`, text, item, readonly, readonlyForm };
}

export const promiseOf = (value: Type, name = 'Promise'): Type => ({
  kind: 'promise',
  id: genericId(name, [value]),
  text: genericText(name, [value]),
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

/** A type without its `| undefined` and `| null`. A union that an alias names is a type of its own, and stays whole. */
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
