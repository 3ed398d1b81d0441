import type { CompletionItemKind as Kind } from 'vscode-languageserver';
import type { ExportKind } from '../../loader/importing/members.js';
import {
  BINDING_KEYS,
  CASE_KEYS,
  DEFAULT_KEYS,
  FILE_KEYS,
  RULE_KEYS,
  SCAN_KEYS,
  SCOPES,
  WRAPPER_KEYS,
} from '../../model/keys.js';
import { roleOf, type KeyPath } from '../../providers/formats/properties/properties-keys.js';
import type { MemberKey } from '../workspace/config-symbols.js';
import type { Cursor } from './cursor.js';

/** What can be completed at the cursor. `typed` is the part that is already there, which a suggestion replaces. */
export type CompletionTarget = { typed: string } & (
  | { kind: 'words'; words: readonly string[] }
  /** `prefix` is put before each suggested token. */
  | { kind: 'token'; isBindingKey?: boolean; prefix?: string }
  | { kind: 'tag' }
  | { kind: 'name'; want: ExportKind | 'type' | 'module' }
  /** `ownerPath` leads to the binding, case or wrapper whose member this is. */
  | { kind: 'member'; key: MemberKey; ownerPath: KeyPath }
  /** A parameter of `token`, in a `@make` that has `given` already. */
  | { kind: 'parameter'; token: string; given: string[] }
  | { kind: 'field'; token: string; members: string[]; methods: boolean }
);

const lastItem = (text: string): string => text.slice(text.lastIndexOf(',') + 1).trimStart();

function fieldTarget(text: string, methods: boolean): CompletionTarget | undefined {
  const [, token, chain] = /^@([^#(]+)#(.*)/s.exec(text) ?? [];
  const members = chain?.split('.');
  return members && { kind: 'field', token: token!, typed: members.pop()!, members, methods };
}

function referenceTargets(typed: string): CompletionTarget[] {
  if (!typed) return [{ kind: 'token', typed, prefix: '@' }];
  if (!/^@(?!@)/.test(typed)) return [];
  const [, kind, body = ''] = /^@(\w+)\(\s*(.*)/s.exec(typed) ?? [];
  if (kind === 'import') return [{ kind: 'name', want: 'import', typed: body }];
  if (kind === 'make' && body.includes(',')) {
    const [token, ...given] = body.split(',').map((it) => it.trim());
    return [{ kind: 'parameter', token: token!.replace(/^@/, ''), given: given.slice(0, -1), typed: lastItem(body) }];
  }
  if (kind) return [{ kind: kind === 'all' || kind === 'lookup' ? 'tag' : 'token', typed: body.replace(/^@/, '') }];
  return [fieldTarget(typed, false) ?? { kind: 'token', typed: typed.slice(1) }];
}

function keysOf(ownerPath: KeyPath): readonly string[] {
  if (ownerPath.length === 2) return BINDING_KEYS;
  return ownerPath.at(-2) === 'cases' ? CASE_KEYS : WRAPPER_KEYS;
}

/** The targets for the value of a key in a binding, in `defaults`, in a `scan` item or in a rule. */
function valueTargets(key: unknown, typed: string, ownerPath: KeyPath): CompletionTarget[] {
  switch (key) {
    case 'factory':
      if (!/^@[^/]*$/.test(typed)) return [{ kind: 'name', want: key, typed }];
      return [fieldTarget(typed, true) ?? { kind: 'token', typed: typed.slice(1) }];
    case 'class':
      return [{ kind: 'name', want: key, typed }];
    case 'implements':
    case 'for':
      return [{ kind: 'name', want: 'type', typed }];
    case 'init':
    case 'stop':
    case 'dispose':
      return [{ kind: 'member', key, ownerPath, typed }];
    case 'alias':
      return [{ kind: 'token', typed: typed.replace(/^@/, '') }];
    case 'tags':
      return [{ kind: 'tag', typed: lastItem(typed) }];
    case 'scope':
      return [{ kind: 'words', words: SCOPES, typed }];
    default:
      return [];
  }
}

function targetsInBinding({ path, isKey, typed, style }: Cursor): CompletionTarget[] {
  const length = path.findLastIndex((_, index) => roleOf(path.slice(0, index + 1)) === 'made') + 1;
  const ownerPath = path.slice(0, length);
  const [key, ...below] = path.slice(length);
  if (key === undefined) {
    const keys: CompletionTarget = { kind: 'words', words: keysOf(ownerPath), typed };
    return isKey ? [keys] : [{ kind: 'name', want: 'class', typed }];
  }
  const namesCall = key === 'calls' && below.length === 1;
  const namesMember = namesCall || (isKey && !below.length && (key === 'args' || key === 'props'));
  if (namesMember) return [{ kind: 'member', key, ownerPath, typed }];
  if (roleOf(path) === 'data') return isKey && (typed || style === 'properties key') ? [] : referenceTargets(typed);
  return isKey && key !== 'tags' ? [] : valueTargets(key, typed, ownerPath);
}

export function targetsAt(cursor: Cursor): CompletionTarget[] {
  const { path, isKey, typed, style } = cursor;
  const [section] = path;
  const keys = (words: readonly string[], part = typed): CompletionTarget => ({ kind: 'words', words, typed: part });
  if (section === undefined) return [keys(FILE_KEYS)];
  if (section === 'preload') return [{ kind: 'name', want: 'module', typed: lastItem(typed) }];
  if (section === 'rules' && path[2] === 'wrap') return targetsInBinding(cursor);
  if (section === 'defaults' || section === 'scan' || section === 'rules') {
    const key = path[section === 'defaults' ? 1 : 2];
    if (key !== undefined) return valueTargets(key, typed, path);
    return isKey ? [keys({ defaults: DEFAULT_KEYS, scan: SCAN_KEYS, rules: RULE_KEYS }[section])] : [];
  }
  if (path.length === 1 && isKey && (section === 'bindings' || section === 'identifiers')) {
    // In properties, a key that is half typed reads as a part of the token.
    const key = style === 'properties key' && section === 'bindings' && /\.([^.]*)$/.exec(typed);
    return [
      { kind: 'token', isBindingKey: section === 'bindings', typed },
      ...(key ? [keys(BINDING_KEYS, key[1])] : []),
    ];
  }
  if (section === 'bindings' && path.length > 1) return targetsInBinding(cursor);
  // Under `identifiers` and in YAML anchors, only a leading @ shows that a reference is meant.
  return typed.startsWith('@') ? referenceTargets(typed) : [];
}

/** A replacement for `typed`, the text just before the cursor. */
export interface Suggestion {
  text: string;
  typed: string;
  kind: Kind;
  detail?: string;
  /** Listed after the likelier suggestions. */
  ranksLow?: boolean;
}
