import { choices } from '../../runtime/nearest.js';
import { fail } from '../../runtime/problem.js';
import { converters, type VariableType } from '../../runtime/variables/types.js';
import type { Value, Variable } from '../definitions.js';
import { LONGEST_NAME } from '../keys.js';
import { limits, tooDeep } from '../limits.js';
import type { Position } from '../position.js';

type Part = string | Variable;

const VARIABLE = /^(?:(\w+):)?([\p{L}_][\p{L}\p{N}_.]*(?:-[\p{L}\p{N}_.]+)*)$/u;
const TYPES = Object.keys(converters).filter((type) => type !== 'text');

/** Reads `NAME` or `int:NAME`. `body` is all that stands in the braces. */
function parseHead(head: string, body: string, at: Position): Variable {
  const match = head.length <= LONGEST_NAME && VARIABLE.exec(head);
  const forms = 'Write ${NAME}, ${NAME:-default}, ${NAME:?why} or ${int:NAME}. For a literal ${, write $${.';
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
  return { kind: 'variable', name: name!, type: (type ?? 'text') as VariableType, fallback: undefined, at };
}

function refuseJson(parts: readonly Part[], at: Position): void {
  if (!parts.some((part) => typeof part !== 'string' && part.type === 'json')) return;
  fail('invalid-value', 'a json variable cannot be part of a text', at, { hint: 'Leave json: out to get its text.' });
}

/** A default is text, which the outer variable converts. */
function parseDefault(text: string, outer: Variable, depth: number): Part[] {
  if (depth >= limits.nesting) tooDeep(outer.at);
  const parts = parseParts(text, outer.at, depth + 1);
  const [only, second] = parts;
  if (outer.type === 'json' && !second && typeof only === 'object' && only.type === 'json') {
    return [{ ...only, type: 'text' }];
  }
  refuseJson(parts, outer.at);
  return parts;
}

function parseVariable(body: string, at: Position, depth: number): Variable {
  const cut = body.search(/:[-?]/);
  if (cut < 0) return parseHead(body, body, at);
  const variable = parseHead(body.slice(0, cut), body, at);
  const rest = body.slice(cut + 2);
  if (body[cut + 1] === '?') return { ...variable, why: rest };
  if (!rest.includes('${')) return { ...variable, fallback: rest };
  return { ...variable, fallback: rest, nested: parseDefault(rest, variable, depth) };
}

/** The brace that closes the one before `start`. Braces nest, so that a default can be JSON. */
function closingBrace(text: string, start: number, at: Position): number {
  for (let depth = 1, index = start; index < text.length; index++) {
    if (text[index] === '{') depth++;
    else if (text[index] === '}' && --depth === 0) return index;
  }
  return fail('invalid-value', 'a ${ is never closed', at, { hint: 'Close it with }. For a literal ${, write $${.' });
}

function parseParts(text: string, at: Position, depth: number): Part[] {
  const parts: Part[] = [];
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
    parts.push(parseVariable(text.slice(open + 2, close), at, depth));
    plain = '';
    index = close + 1;
  }
  plain += text.slice(index);
  if (plain) parts.push(plain);
  return parts;
}

/** Reads text that may hold variables. */
export function parseTemplate(text: string, at: Position): Value {
  const parts = parseParts(text, at, 0);
  if (parts.length > 1) {
    refuseJson(parts, at);
    return { kind: 'text', parts, at };
  }
  const [only = ''] = parts;
  return typeof only === 'string' ? { kind: 'literal', value: only, at } : only;
}
