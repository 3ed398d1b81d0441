import { BINDING_KEYS, compose, isToken } from '../../../model/keys.js';
import { DOCUMENT_DEPTH, tooDeep } from '../../../model/limits.js';
import type { Position } from '../../../model/position.js';
import { brief } from '../../../model/reading/shapes.js';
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
 * These keys may also be part of a token, so they cut a line only with a value that names no class, or before a bracket:
 * `a.priority = 10` sets a key, whereas `a.priority = ./k#Bag` binds a token.
 */
export const SHARED_KEYS = new Map([
  ['priority', { takes: /^[+-]?\d+(\.\d+)?$/, what: 'a number', example: 'priority = 10' }],
  ['autowire', { takes: /^(true|false)$/i, what: 'true or false', example: 'autowire = true' }],
  ['stop', { takes: /^[\p{Ll}_$][\p{L}\p{N}_$]*$/u, what: 'the name of a method', example: 'stop = drain' }],
  ['when', { takes: /^$|\$\{/, what: 'a variable', example: 'when = ${KEY}' }],
  ['calls', { takes: /^(\[\])?$/, what: 'a list', example: 'calls[0].setLog[0] = @log' }],
]);

/** The keys that cut a line whatever its value. */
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

/** Cuts a key before its first later segment that is a binding's key. The file's own keys stand under `castlist.`. */
export function pathOf(key: string, at: Position, value: string): KeyPath {
  if (key.startsWith('castlist.')) return segments(key.slice('castlist'.length), key, at);
  const bracket = key.indexOf('[');
  // With a bracket and no known key before it, the segment that it follows is calls, or a misspelt key.
  const known = CUT.exec(bracket < 0 ? key : key.slice(0, bracket))?.index;
  const cut = known ?? (bracket < 0 ? sharedCut(key, value) : key.lastIndexOf('.', bracket));
  if (cut < 0) return ['bindings', compose(key)];
  return ['bindings', compose(key.slice(0, cut)), ...segments(key.slice(cut), key, at)];
}

/** What stands at a path: a binding, case or wrapper, which a bare name may stand for; data; or a key of castlist's. */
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
