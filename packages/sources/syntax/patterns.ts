import type { Node } from 'oxc-parser';
import { memberNameOf, pathOf, requiredBy, walk, type NodeOf } from './nodes.js';
import type { Alias, LexicalScope } from './lexical-scope.js';

/**
 * The variables that a destructuring declaration declares. Those of `const { a, b: c } = x` are aliases of `x.a` and `x.b`.
 * Any other has undefined, since only running would tell its value.
 */
export function destructured(
  { id, init }: NodeOf<'VariableDeclarator'>,
  scope: LexicalScope,
): Map<NodeOf<'Identifier'>, Alias | undefined> {
  const found = new Map<NodeOf<'Identifier'>, Alias | undefined>();
  const visit = (node: Node): boolean => {
    if (node.type === 'Identifier') found.set(node, undefined);
    if (node.type === 'Property') walk(node.value, visit);
    if (node.type === 'AssignmentPattern') walk(node.left, visit);
    return node.type === 'ObjectPattern' || node.type === 'ArrayPattern' || node.type === 'RestElement';
  };
  walk(id, visit);
  if (id.type !== 'ObjectPattern' || !init || !(requiredBy(init) || pathOf(init))) return found;
  for (const it of id.properties) {
    if (it.type !== 'Property' || it.value.type !== 'Identifier' || memberNameOf(it) === undefined) continue;
    const { start, end, key: property, computed } = it;
    const node = { type: 'MemberExpression', object: init, property, computed, start, end } as Node;
    found.set(it.value, { node, scope });
  }
  return found;
}
