import { choices } from '../runtime/nearest.js';
import { fail } from '../runtime/problem.js';
import { converters, type VariableType } from '../runtime/variables.js';
import type { Import, Reference, Value, Variable } from './definitions.js';
import { brief } from './reading/shapes.js';
import { compose, isToken, LONGEST_NAME } from './keys.js';
import { refuseNearMiss } from './reading/spoilt-text.js';
import type { Position } from './position.js';

const MODES = ['optional', 'all', 'lookup', 'later'];
const VARIABLE = /^(?:(\w+):)?([\p{L}_][\p{L}\p{N}_.]*(?:-[\p{L}\p{N}_.]+)*)$/u;
const TYPES = Object.keys(converters).filter((type) => type !== 'text');

function parseReference(text: string, at: Position): Reference {
  const call = /^@(\w+)\((.*)\)$/s.exec(text);
  const name = compose(call ? call[2]!.trim().replace(/^@/, '') : text.slice(1));
  if (call && !MODES.includes(call[1]!)) {
    const hint = choices(call[1]!, MODES, 'The kinds are');
    fail('invalid-value', `@${brief(call[1]!)} is not a kind of reference`, at, { hint });
  }
  if (!isToken(name)) {
    refuseNearMiss(text, 'the reference', at);
    const hint =
      'Write @token, or @optional, @all, @lookup or @later with a name in brackets. For a literal @, write @@.';
    fail('invalid-value', 'text that begins with @ must be a reference', at, { hint });
  }
  return { kind: 'reference', mode: (call?.[1] ?? 'get') as Reference['mode'], name, at };
}

function parseVariable(body: string, at: Position): Variable {
  const cut = body.indexOf(':-');
  const [head, fallback] = cut < 0 ? [body] : [body.slice(0, cut), body.slice(cut + 2)];
  const match = head.length <= LONGEST_NAME && VARIABLE.exec(head);
  const forms = 'Write ${NAME}, ${NAME:-default} or ${int:NAME}. For a literal ${, write $${.';
  if (!match) fail('invalid-value', 'this is not a valid variable', at, { hint: forms });
  const [, type, name] = match;
  if (type !== undefined && !TYPES.includes(type)) {
    const asDefault = `A default follows :- as in \${${type}:-${name}}.`;
    const hint =
      /^[A-Z\d_]+$/.test(type) && !TYPES.includes(type.toLowerCase())
        ? asDefault
        : `${choices(type, TYPES, 'The types are')} ${asDefault}`;
    fail('invalid-value', `${type} is not a type of variable`, at, { hint });
  }
  if (name!.startsWith('process.env.')) {
    fail('invalid-value', 'a variable is named without process.env', at, {
      hint: `Write \${${body.replace('process.env.', '')}}.`,
    });
  }
  if (fallback?.includes('${')) {
    fail('invalid-value', `the default of ${name} holds a variable`, at, { hint: 'A default is plain text.' });
  }
  return { kind: 'variable', name: name!, type: (type ?? 'text') as VariableType, fallback, at };
}

/** The brace that closes the one before `start`. Braces nest, so that a default can be JSON. */
function closingBrace(text: string, start: number, at: Position): number {
  for (let depth = 1, index = start; index < text.length; index++) {
    if (text[index] === '{') depth++;
    else if (text[index] === '}' && --depth === 0) return index;
  }
  return fail('invalid-value', 'a ${ is never closed', at, { hint: 'Close it with }. For a literal ${, write $${.' });
}

/** Reads text that may hold variables. */
export function parseTemplate(text: string, at: Position): Value {
  const parts: (string | Variable)[] = [];
  let plain = '';
  let index = 0;
  for (let open = text.indexOf('${'); open >= 0; open = text.indexOf('${', index)) {
    if (open > index && text[open - 1] === '$') {
      plain += `${text.slice(index, open)}{`;
      index = open + 2;
      continue;
    }
    const close = closingBrace(text, open + 2, at);
    plain += text.slice(index, open);
    if (plain) parts.push(plain);
    parts.push(parseVariable(text.slice(open + 2, close), at));
    plain = '';
    index = close + 1;
  }
  plain += text.slice(index);
  if (!parts.length) return { kind: 'literal', value: plain, at };
  if (plain) parts.push(plain);
  if (parts.length === 1) return parts[0] as Variable;
  if (parts.some((part) => typeof part !== 'string' && part.type === 'json')) {
    fail('invalid-value', 'a json variable cannot be part of a text', at, { hint: 'Leave json: out to get its text.' });
  }
  return { kind: 'text', parts, at };
}

/** Reads a text from `args`, `props` or `value`: a reference, or text that may hold variables. */
export function parseText(text: string, at: Position): Value {
  // Curly quotes are data, except around a lone reference or variable.
  if (/^[‘’“”„](@[^\s@]+|\$\{[^}]*\})[‘’“”]$/.test(text)) refuseNearMiss(text, brief(text), at);
  if (text.startsWith('@@')) return parseTemplate(text.slice(1), at);
  return text.startsWith('@') ? parseReference(text.trimEnd(), at) : parseTemplate(text, at);
}

type Leaf = Variable | Reference | Import;

function collect(values: Iterable<Value>, found: Leaf[] = []): Leaf[] {
  for (const value of values) {
    if (value.kind === 'list') collect(value.items, found);
    else if (value.kind === 'map') for (const entry of value.entries) collect([entry.value], found);
    else if (value.kind === 'text')
      for (const part of value.parts) collect(typeof part === 'string' ? [] : [part], found);
    else if (value.kind !== 'literal') found.push(value);
  }
  return found;
}

/** The variables and references within values, in order. A variable within a default is not among them. */
export const leaves = (values: Iterable<Value>): (Variable | Reference)[] =>
  collect(values).filter((it) => it.kind !== 'import');

export const importsIn = (values: Iterable<Value>): Import[] => collect(values).filter((it) => it.kind === 'import');

/** Whether a value is all data. */
export const isConstant = (value: Value): boolean => !collect([value]).length;

/** `value` with each reference and import replaced. Parts that hold none are shared. */
export function mapLinks(value: Value, replace: (link: Reference | Import) => Value): Value {
  if (value.kind === 'reference' || value.kind === 'import') return replace(value);
  if (value.kind !== 'list' && value.kind !== 'map') return value;
  const before = value.kind === 'list' ? value.items : value.entries.map((it) => it.value);
  const after = before.map((it) => mapLinks(it, replace));
  if (after.every((it, index) => it === before[index])) return value;
  if (value.kind === 'list') return { ...value, items: after };
  return { ...value, entries: value.entries.map((it, index) => ({ ...it, value: after[index]! })) };
}

/** A text as the file would have it, with its variables by name. */
export function showText(value: Value): string {
  if (value.kind === 'variable') {
    const type = value.type === 'text' ? '' : `${value.type}:`;
    return `\${${type}${value.name}${value.fallback === undefined ? '' : `:-${value.fallback}`}}`;
  }
  if (value.kind === 'text') return value.parts.map((it) => (typeof it === 'string' ? it : showText(it))).join('');
  return value.kind === 'literal' ? String(value.value) : '';
}
