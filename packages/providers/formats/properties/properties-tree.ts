import type { Position, SourceText } from '../../../model/position.js';
import { brief } from '../../../model/reading/tree-readers.js';
import type { Report } from '../../../model/report.js';
import type { Entry, Tree } from '../../../model/tree.js';
import { fail, where, type ProblemCode } from '../../../runtime/problem.js';
import { COST, linkCost, type MemoryBudget } from '../memory-budget.js';
import { pathOf, roleOf, tokenOf, type KeyPath, type Line } from './properties-keys.js';
import { MisspeltKeys } from './misspelt-keys.js';
import { readValue } from './properties-values.js';
import { scanProperties, unescape, type Property } from './properties.js';

export { withoutComments } from './properties.js';

/** A node of the config. It has a `leaf` if a line gives it a value, and `children` if other lines go deeper. */
interface Branch {
  at: Position;
  leaf?: Tree;
  children?: Map<string | number, Branch>;
}

/** A token may hold a colon, but in `db:main = pg#Pool` the colon ends the key. */
function refuseColon({ key, separator, value, keyAt }: Property): void {
  const rest = separator === ':' && /^[^\s=#]+(?=\s*=)/.exec(value)?.[0];
  if (!rest) return;
  const hint = `Escape it: ${brief(`${key}:${rest}`.replace(/\\?:/g, '\\:'))}.`;
  fail('syntax', 'in properties a colon ends the key', keyAt, { hint });
}

function readLine(property: Property, report: Report): Line {
  const at = property.keyAt;
  // The JDK keeps a no-break space, which comes with text pasted from a page and is never meant.
  const key = unescape(property.key, at).trim();
  const path = pathOf(key, at, property.value);
  if (roleOf(path) === 'made') refuseColon(property);
  const leaf = readValue(property, path, report);
  const isStop = path.length === 3 && path[2] === 'stop' && key.endsWith('.stop') && !key.startsWith('castlist.');
  return { key, at, path, leaf: isStop && leaf.kind === 'scalar' ? { ...leaf, mayNameClass: true } : leaf };
}

function toTree({ at, leaf, children }: Branch, path: KeyPath, report: Report): Tree {
  if (!children) return leaf ?? { kind: 'map', entries: [], at };
  const refuse = (code: ProblemCode, fault: string, place: Position, hint: string): void => {
    const name = brief(path.findLast((it) => typeof it === 'string') ?? 'castlist');
    report.add(code, `${name} ${fault}`, place, { token: tokenOf(path), hint });
  };
  const child = (key: string | number): Tree => toTree(children.get(key)!, path.concat(key), report);
  const keys = [...children.keys()];
  // With `horse.scope = ...` in the file, `horse = X` means `horse.class = X`. The same holds for a case and a wrapper.
  const named = leaf && roleOf(path) === 'made';
  if (leaf && !named) {
    const hint = `The whole value is at ${where(leaf.at)}. Keep one of the two.`;
    refuse('duplicate', 'is given both whole and in parts', children.get(keys[0]!)!.at, hint);
  }

  const indexes = keys.filter((key) => typeof key === 'number');
  if (!indexes.length) {
    const entries = keys.map((key): Entry => ({ key: key as string, at: children.get(key)!.at, value: child(key) }));
    if (named) entries.unshift({ key: 'class', at: leaf.at, value: leaf });
    return { kind: 'map', entries, at };
  }
  const gap = indexes.sort((a, b) => a - b).findIndex((index, position) => index !== position);
  if (indexes.length < keys.length) refuse('invalid-value', 'has both [n] and named keys', at, 'Give a list or a map.');
  else if (gap >= 0) {
    const hint = 'Number the items from 0 with no gaps. An overlay gives the whole list again.';
    const missing = `${brief(String(path.at(-1)))}[${gap}]`;
    refuse('invalid-value', `has a gap: ${missing} is missing`, children.get(indexes[gap]!)!.at, hint);
  }
  return { kind: 'list', items: indexes.map(child), at };
}

/** Reads a properties file as the tree that the same config gives in YAML. */
export function parse(source: SourceText, report: Report, budget: MemoryBudget): Tree {
  const lines: Line[] = [];
  for (const property of scanProperties(source.text, source)) {
    budget.use(COST.line + linkCost(property.value), property.keyAt);
    const line = report.attempt(() => readLine(property, report));
    if (line) lines.push(line);
    else report.incomplete = true;
  }
  const misspelt = new MisspeltKeys(lines, report);
  const root: Branch = { at: source.at(0) };
  for (const line of lines) {
    const { key, at, path, leaf } = line;
    let branch = root;
    for (const step of misspelt.pathOf(line)) {
      branch.children ??= new Map();
      if (!branch.children.has(step)) branch.children.set(step, { at });
      branch = branch.children.get(step)!;
    }
    if (!branch.leaf) branch.leaf = leaf;
    else {
      const hint = `The first is at ${where(branch.leaf.at)}. Keep one of them.`;
      report.add('duplicate', `"${brief(key)}" stands twice in the file`, at, { token: tokenOf(path), hint });
    }
  }
  return toTree(root, [], report);
}
