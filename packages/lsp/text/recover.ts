import { parseTree, type Node } from 'jsonc-parser';
import { SourceText } from '../../model/position.js';
import { Report } from '../../model/report.js';
import type { Entry, Tree } from '../../model/tree.js';
import type { Format } from '../../providers/formats/formats.js';
import { parse as parseProperties } from '../../providers/formats/properties/properties-tree.js';
import { MemoryBudget } from '../../providers/formats/memory-budget.js';
import { recover as recoverYaml } from '../../providers/formats/yaml/yaml-full.js';
import { parseQuickly } from '../../providers/formats/yaml/yaml-quick.js';
import { closeLines } from './unclosed.js';

function jsonTree(node: Node, source: SourceText): Tree {
  const at = source.at(node.offset, node.offset + node.length);
  const children = node.children ?? [];
  if (node.type === 'array') return { kind: 'list', items: children.map((it) => jsonTree(it, source)), at };
  if (node.type !== 'object') return { kind: 'scalar', value: node.value, at };
  const entries = children.map(({ children: [key, value] = [] }): Entry => {
    const { at } = jsonTree(key!, source);
    return { key: key!.value, at, value: value ? jsonTree(value, source) : { kind: 'scalar', value: null, at } };
  });
  return { kind: 'map', entries, at };
}

/** A best-effort tree for a text that does not parse. Its positions are those of the original text. */
export function recover({ file, text }: SourceText, format: Format): Tree | undefined {
  try {
    if (format === 'properties') return parseProperties(new SourceText(file, text), new Report(), new MemoryBudget());
    const source = new SourceText(file, closeLines(text));
    if (format === 'yaml') return parseQuickly(source, new MemoryBudget()) ?? recoverYaml(source);
    const root = parseTree(source.text, [], { allowTrailingComma: true });
    return root && jsonTree(root, source);
  } catch {
    // The text is too large or too broken, which its diagnostics already report.
    return undefined;
  }
}
