import { fail } from '../../runtime/problem.js';
import type { Identifier, Layer } from '../definitions.js';
import type { Report } from '../report.js';
import type { Tree } from '../tree.js';
import { checkToken, expected, isEmpty, readEntries } from './tree-readers.js';
import { parseText } from './text.js';

const WHAT = 'text or an @import';
const HINT = `Write db: Database, or db: '@import(./types#TYPES.Db)'. In properties, a token with dots is ["db.main"].`;

function readValue(tree: Tree, roots: readonly string[]): Identifier['value'] {
  const { at } = tree;
  const given = tree.kind === 'scalar' ? tree.value : undefined;
  if (typeof given === 'symbol' || typeof given === 'function') return { kind: 'literal', value: given, at };
  if (typeof given !== 'string' || !given) return expected(WHAT, 'an identifier', tree, HINT);
  const value = parseText(given, roots, at);
  if (value.kind === 'literal' || value.kind === 'import') return value;
  const kind = value.kind === 'reference' ? 'is a reference' : 'holds a variable';
  return fail('invalid-value', `an identifier must be ${WHAT}, but it ${kind}`, at, { hint: HINT });
}

export function readIdentifiers(tree: Tree, roots: readonly string[], report: Report): Layer['identifiers'] {
  return [...readEntries(tree, 'identifiers', report).values()].flatMap(({ key, at, value }) => {
    const name = report.attempt(() => checkToken(key, 'token', at));
    if (name === undefined) return [];
    if (isEmpty(value)) return { key: name, at, value: [] };
    // Text is not split at commas, since an identifier may be Map<K, V>.
    const items = value.kind === 'list' ? value.items : [value];
    const values = items.flatMap((item) => report.attempt(() => readValue(item, roots)) ?? []);
    return { key: name, at, value: values.map((it) => ({ name, value: it, at })) };
  });
}
