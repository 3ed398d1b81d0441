import { fail } from '../../runtime/problem.js';
import type { Call, Parts, Value } from '../definitions.js';
import type { Tree } from '../tree.js';
import { readMethod } from './binding-keys.js';
import { MIGRATING } from './foreign-keys.js';
import { expected, isEmpty } from './tree-readers.js';
import type { ValueReader } from './value.js';

// Readers of the keys that hold values.

const CALLS_HINT = "Write calls: [{ setLog: ['@log'] }, { start: [] }], or calls[0].setLog[0] = @log in properties.";

function itemsOf(tree: Tree, what: string, hint: string): Tree[] {
  if (tree.kind === 'list') return tree.items;
  return isEmpty(tree) ? [] : expected('a list', what, tree, hint);
}

/** One argument of a class or factory, which may also be `@auto()` or `@default()`. */
function readArgument(tree: Tree, values: ValueReader): Value {
  const text = tree.kind === 'scalar' && typeof tree.value === 'string' ? tree.value : '';
  const marker = /^@(auto|default)\(\s*\)\s*$/.exec(text)?.[1] as 'auto' | 'default' | undefined;
  return marker ? { kind: 'literal', value: undefined, marker, at: tree.at } : values.value(tree);
}

export function readArgs(tree: Tree, values: ValueReader): Parts['args'] {
  const { at } = tree;
  const read = (argument: Tree): Value => readArgument(argument, values);
  if (tree.kind === 'map') return { items: [], named: values.entries(tree, 'args', read), at };
  const hint = 'Write args: [first, second], or args[0] = first in properties. By name, it is args: { url: first }.';
  const items = itemsOf(tree, 'args', hint).map(read);
  return items.some((it) => 'marker' in it) ? { items, named: [], at } : { items, at };
}

export function readProps(tree: Tree, values: ValueReader): Parts['props'] {
  const entries = values.entries(tree, 'props');
  const proto = entries.find(({ key }) => key === '__proto__');
  if (proto) fail('invalid-value', 'props cannot set __proto__', proto.at, { hint: 'Take it out.' });
  return { entries, at: tree.at };
}

function readCall(tree: Tree, values: ValueReader): Call {
  const [entry, second] = tree.kind === 'map' ? tree.entries : [];
  // Other containers write a call as [setLog, ['@log']], or { method: setLog, arguments: ['@log'] }.
  const foreign =
    tree.kind === 'list' ||
    (tree.kind === 'map' &&
      tree.entries.some(({ key, value }) => key === 'method' && value.kind === 'scalar' && value.value));
  if (!entry || second || foreign) {
    const hint = foreign ? `${CALLS_HINT} ${MIGRATING}` : CALLS_HINT;
    fail('invalid-value', 'each of calls must be one method with its arguments', (second ?? tree).at, { hint });
  }
  const { name, at } = readMethod({ kind: 'scalar', value: entry.key, at: entry.at }, 'each key of calls');
  const args = itemsOf(entry.value, `the arguments of ${name}`, CALLS_HINT).map((item) => values.value(item));
  return { name, args, at };
}

export function readCalls(tree: Tree, values: ValueReader): Parts['calls'] {
  return { items: itemsOf(tree, 'calls', CALLS_HINT).map((item) => readCall(item, values)), at: tree.at };
}
