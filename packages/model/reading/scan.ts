import { fail } from '../../runtime/problem.js';
import type { Defaults, Scan } from '../definitions.js';
import { SCAN_KEYS } from '../keys.js';
import type { Report } from '../report.js';
import type { Tree } from '../tree.js';
import { BindingReader } from './binding.js';
import { readKeys, readList, readPath } from './tree-readers.js';
import { refuseNearMiss } from './stray-characters.js';

const HINT = "Write a glob such as '**/*.ts', or { glob: 'routes/*.ts', tags: [route] }.";

function readGlob(tree: Tree): Pick<Scan, 'glob' | 'excludes' | 'at'> {
  const { at } = tree;
  const text = readPath(tree, 'each of scan', 'a glob', HINT);
  refuseNearMiss(text, 'the glob', at);
  if (text.includes('${')) {
    const hint = 'Variables are not expanded in globs. Use an overlay for each environment.';
    fail('invalid-value', 'the glob holds a variable', at, { hint });
  }
  const excludes = text.startsWith('!');
  const glob = text.slice(excludes ? 1 : 0).replaceAll('\\', '/');
  if (!glob || /^(\/|[a-z]:\/)|(^|\/)\.\.(\/|$)/i.test(glob)) {
    const hint = 'Write it from a root, and add the folder to roots if it is not under one.';
    fail('invalid-value', 'a glob of scan must lie under the roots', at, { hint });
  }
  return { glob: glob.replace(/^(\.\/)+/, ''), excludes, at };
}

function readItem(tree: Tree, roots: readonly string[], defaults: Defaults, report: Report): Scan {
  if (tree.kind !== 'map') return { ...readGlob(tree), roots, traits: {}, defaults };
  const fields = readKeys(tree, 'an item of scan', SCAN_KEYS, report);
  const glob = fields.get('glob') ?? fail('invalid-value', 'an item of scan has no glob', tree.at, { hint: HINT });
  const item = { ...readGlob(glob.value), roots, traits: new BindingReader(report, roots).traits(fields), defaults };
  if (item.excludes && fields.size > 1) {
    fail('invalid-value', 'a glob that excludes takes no other key', item.at, { hint: 'Take the other keys out.' });
  }
  return item;
}

export function readScan(tree: Tree, roots: readonly string[], defaults: Defaults, report: Report): Scan[] {
  return readList(tree).flatMap((item) => {
    const scan = report.attempt(() => readItem(item, roots, defaults, report));
    // The classes that a broken item would have found must not be reported as missing.
    if (!scan) report.incomplete = true;
    return scan ?? [];
  });
}
