import { choices } from '../../runtime/nearest.js';
import { fail } from '../../runtime/problem.js';
import type { Callable, Defaults, Method, Name } from '../definitions.js';
import { MIGRATING } from './foreign-keys.js';
import { checkToken, expected, readList, readText, readWord } from './tree-readers.js';
import { isForbiddenMember, SCOPES } from '../keys.js';
import { limits } from '../limits.js';
import { isMember, parseName } from './names.js';
import type { Tree } from '../tree.js';

// Readers of single keys of a binding. Each throws a problem for a value that its key cannot have.

export const NAME_HINT = 'Name a class, like ./actors#Horse. In YAML, a name that begins with # or @ needs quotes.';

export function readName(tree: Tree, key: string, roots: readonly string[]): Name {
  const { at } = tree;
  if (tree.kind !== 'scalar' || typeof tree.value !== 'function') {
    return parseName(readText(tree, key, 'a name', NAME_HINT), roots, at);
  }
  const given = tree.value as Callable;
  return { text: given.name || 'a function', module: undefined, members: [], roots: [], at, given };
}

export function readMethod(tree: Tree, key: string): Method & { name: string } {
  const hint = 'Give just the name, such as close, with no brackets.';
  const what = 'the name of a method';
  // This refuses `init: true`, which would otherwise be read as a method named true.
  readText(tree, key, what, hint);
  const name = readWord(tree, key, what, hint);
  if (isMember(name) && !isForbiddenMember(name)) return { name, at: tree.at };
  return fail('invalid-value', `${key} must be ${what}, which ${name} cannot be`, tree.at, { hint });
}

export function readScope(tree: Tree): Defaults['scope'] {
  const text = readWord(tree, 'scope', 'transient, singleton or scoped');
  const value = SCOPES.find((scope) => scope === text.toLowerCase());
  if (value) return { value, at: tree.at };
  return fail('invalid-value', `${text} is not a scope`, tree.at, { hint: choices(text, SCOPES, 'The scopes are') });
}

export function readTags(tree: Tree): string[] {
  const tags = readList(tree).map((it) => {
    if (it.kind === 'map') {
      expected('a name', 'a tag', it, `Write tags: [name], and priority as a key of the binding. ${MIGRATING}`);
    }
    return checkToken(readWord(it, 'a tag', 'a name'), 'tag', it.at);
  });
  return [...new Set(tags)];
}

/** The number that a tree is, or that its `text` spells in the given form. Otherwise NaN. */
function numberIn(tree: Tree, text: string, form: RegExp): number {
  if (tree.kind === 'scalar' && typeof tree.value === 'number') return tree.value;
  return form.test(text) ? Number(text) : NaN;
}

export function readCount(tree: Tree): number {
  const what = 'a whole number, 0 or more';
  const text = readWord(tree, 'count', what);
  const count = numberIn(tree, text, /^\d+$/);
  if (count > limits.count) {
    fail('limit', 'count is above 1,000,000', tree.at, { hint: 'Use a factory that makes them as needed.' });
  }
  if (Number.isInteger(count) && count >= 0) return count;
  const hint = text.includes('${')
    ? 'Variables stand only in args, props, calls, value, select and when.'
    : `Give ${what}.`;
  return fail('invalid-value', `count must be ${what}, but it is ${text}`, tree.at, { hint });
}

export function readPriority(tree: Tree): number {
  const text = readWord(tree, 'priority', 'a number');
  const priority = numberIn(tree, text, /^[+-]?\d+(\.\d+)?$/);
  if (Number.isFinite(priority)) return priority;
  const hint = 'Give a number, such as 10 or -1. Higher comes earlier, and the default is 0.';
  return fail('invalid-value', `priority must be a number, but it is ${text}`, tree.at, { hint });
}
