import { BINDING_KEYS, compose, isToken } from '../../../model/keys.js';
import { DOCUMENT_DEPTH, tooDeep } from '../../../model/limits.js';
import type { Position } from '../../../model/position.js';
import { brief } from '../../../model/reading/tree-readers.js';
import type { Tree } from '../../../model/tree.js';
import { fail } from '../../../runtime/problem.js';

/** A place in a config: names for maps and numbers for lists. */
export type KeyPath = (string | number)[];

/** One `key = value` of a config. */
export interface Line {
  key: string;
  at: Position;
  path: KeyPath;
  leaf: Tree;
}

/**
 * Keys that may also be the last part of a token. They count as a key only with a value that fits them, or before a
 * bracket: `a.priority = 10` sets a key of `a`, whereas `a.priority = ./k#Bag` binds the token `a.priority`.
 */
export const SHARED_KEYS = new Map([
  ['priority', { takes: /^[+-]?\d+(\.\d+)?$/, what: 'a number', example: 'priority = 10' }],
  ['autowire', { takes: /^(true|false)$/i, what: 'true or false', example: 'autowire = true' }],
  ['stop', { takes: /^[\p{Ll}\p{Lo}_$][\p{L}\p{N}_$]*$/u, what: 'the name of a method', example: 'stop = drain' }],
  ['when', { takes: /^$|\$\{/, what: 'a variable', example: 'when = ${KEY}' }],
  ['calls', { takes: /^(\[\])?$/, what: 'a list', example: 'calls[0].setLog[0] = @log' }],
]);

/** The keys that always end the token before them, whatever the value. */
export const CUTTING_KEYS = BINDING_KEYS.filter((key) => !SHARED_KEYS.has(key));

const CUT = new RegExp(`\\.(?:${CUTTING_KEYS.join('|')})(?=$|[.[])`);

function sharedCut(key: string, value: string): number {
  const dot = key.lastIndexOf('.');
  return SHARED_KEYS.get(key.slice(dot + 1))?.takes.test(value.trim()) ? dot : -1;
}

function segments(text: string, key: string, at: Position): KeyPath {
  const segment = /\.([^.[\]]+)|\[(\d+)\]|\["([^"]*)"\]|\[([^\]]+)\]/y;
  const path: KeyPath = [];
  while (segment.lastIndex < text.length) {
    const match = segment.exec(text);
    if (!match) {
      fail('syntax', `the key ${brief(key)} is malformed`, at, {
        hint: 'Write keys like db.args[0].host or db.args[0]["a.b"].',
      });
    }
    if (path.push(match[2] ? Number(match[2]) : (match[1] ?? match[3] ?? match[4]!)) > DOCUMENT_DEPTH) tooDeep(at);
  }
  return path;
}

/**
 * Turns the key of a line into a path in the config: `db.args[0]` becomes `bindings`, `db`, `args`, 0. The token ends
 * before the first segment that is a key of a binding. Top-level keys have the prefix `castlist.`.
 */
export function pathOf(key: string, at: Position, value: string): KeyPath {
  if (key.startsWith('castlist.')) return segments(key.slice('castlist'.length), key, at);
  const bracket = key.indexOf('[');
  // With a bracket and no known key before it, the segment that it follows is calls, or a misspelt key.
  const known = CUT.exec(bracket < 0 ? key : key.slice(0, bracket))?.index;
  const cut = known ?? (bracket < 0 ? sharedCut(key, value) : key.lastIndexOf('.', bracket));
  if (cut < 0) return ['bindings', compose(key)];
  return ['bindings', compose(key.slice(0, cut)), ...segments(key.slice(cut), key, at)];
}

/**
 * What a path leads to: `made` is a binding, case or wrapper, for which a class name is short; `data` is the user's own
 * value; `key` is any other setting.
 */
export function roleOf(path: KeyPath): 'made' | 'data' | 'key' {
  // The wrappers of a rule stand at the same depth as those of a binding.
  if (path[0] !== 'bindings' && !(path[0] === 'rules' && path[2] === 'wrap')) return 'key';
  let index = 2;
  while (path[index] === 'cases' || (path[index] === 'wrap' && typeof path[index + 1] !== 'string')) index += 2;
  if (path[index] === 'wrap') index++;
  if (index === path.length) return 'made';
  return /^(args|props|calls|value)$/.test(`${path[index]}`) ? 'data' : 'key';
}

export const tokenOf = (path: KeyPath): string | undefined =>
  path[0] === 'bindings' && typeof path[1] === 'string' && isToken(path[1]) ? path[1] : undefined;
