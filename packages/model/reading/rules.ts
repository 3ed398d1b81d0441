import { fail } from '../../runtime/problem.js';
import type { Rule } from '../definitions.js';
import { RULE_KEYS } from '../keys.js';
import type { Report } from '../report.js';
import type { Tree } from '../tree.js';
import { BindingReader } from './binding.js';
import { parseName } from './names.js';
import { expected, isEmpty, readKeys, readText } from './tree-readers.js';

const HINT =
  'Write rules: [{ for: ./bus#Handler, tags: [handler] }], or castlist.rules[0].for = ./bus#Handler in properties.';

function readRule(tree: Tree, roots: readonly string[], report: Report): Rule {
  if (tree.kind !== 'map') expected('a map of keys and values', 'each of rules', tree, HINT);
  const fields = readKeys(tree, 'a rule', RULE_KEYS, report);
  const traits = new BindingReader(report, roots).traits(fields);
  const { value } = fields.get('for') ?? fail('invalid-value', 'a rule has no for', tree.at, { hint: HINT });
  const type = parseName(readText(value, 'for', 'the name of a type', HINT), roots, value.at);
  if (tree.entries.length === 1) {
    const hint = 'Give it tags, wrap, scope, priority or lazy.';
    fail('invalid-value', `the rule for ${type.text} gives nothing`, tree.at, { hint });
  }
  return { type, traits, tree };
}

/** Reads the key `rules` of a file. A rule that cannot be read is reported and left out. */
export function readRules(tree: Tree, roots: readonly string[], report: Report): Rule[] {
  if (isEmpty(tree)) return [];
  if (tree.kind !== 'list') expected('a list', 'rules', tree, HINT);
  return tree.items.flatMap((item) => report.attempt(() => readRule(item, roots, report)) ?? []);
}
