import type { Node } from 'oxc-parser';
import { keyOf, requiredBy } from '../syntax/nodes.js';
import type { Module } from '../names/entities.js';
import type { Names } from '../names/names.js';

/**
 * The exports of CommonJS that Node lets an ES module import by name. It finds them by a look at the text, which knows
 * only a few forms. The rest are reached through the default export.
 */
export function namedByNode(first: Module, names: Names): Set<string> {
  const found = new Set<string>();
  const modules = new Set([first.scope]);
  for (const scope of modules) {
    const { whole, exports, stars } = scope;
    for (const name of [...exports.keys(), ...(whole ? leadingKeys(whole.node) : [])]) found.add(name);
    const passedOn = [...stars, ...(whole ? [whole] : [])];
    for (const link of passedOn) {
      const specifier = requiredBy(link.node);
      const module = specifier === undefined ? undefined : names.modules.imported(specifier, link);
      if (module?.kind === 'module' && !module.scope.file.isModule) modules.add(module.scope);
    }
  }
  found.delete('default');
  return found;
}

/** In `{ a, b: c, d: 1, e }` it stops at the first value that is more than a name. */
function leadingKeys(node: Node): string[] {
  const keys = [];
  for (const it of node.type === 'ObjectExpression' ? node.properties : []) {
    if (it.type !== 'Property' || it.computed || it.kind !== 'init') break;
    const { type } = it.value;
    // It takes the first word of `class {}`, `function () {}`, `a.b` and `a()` for such a name.
    const worded = it.method ? !it.value.async : /^(Identifier|(Class|Function|Member|Call|New)Expression)$/.test(type);
    if (worded) keys.push(keyOf(it)!);
    if (type !== 'Identifier') break;
  }
  return keys;
}
