import { visitorKeys, type Node } from 'oxc-parser';

export const childrenOf = (node: Node): Node[] =>
  (visitorKeys[node.type] ?? []).flatMap((key) => Reflect.get(node, key) ?? []).filter((it: Node | null) => it);

/** The node and all within it, outermost first. */
export function* descendants(node: Node): Generator<Node> {
  yield node;
  for (const child of childrenOf(node)) yield* descendants(child);
}

/** The expression within parentheses, type assertions, and the `(0, f)` that compilers write. */
export function unwrapExpression(node: Node): Node {
  if (node.type === 'SequenceExpression') return unwrapExpression(node.expressions.at(-1)!);
  const isWrapper = /^(Parenthesized|Chain|TS(As|NonNull|Satisfies))Expression$|^TSTypeAssertion$/.test(node.type);
  return isWrapper ? unwrapExpression((node as { expression: Node }).expression) : node;
}

/** The name of a key or variable, or the text of a string. */
export function nameIn(node: Node | null | undefined): string | undefined {
  if (node?.type === 'Identifier') return node.name;
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}

/** `a.b['c']` as `['a', 'b', 'c']`. Undefined for any other kind of expression. */
export function memberPath(given: Node): string[] | undefined {
  const node = unwrapExpression(given);
  if (node.type === 'Identifier') return [node.name];
  if (node.type === 'ThisExpression') return ['this'];
  if (node.type !== 'MemberExpression' || (node.computed && node.property.type !== 'Literal')) return undefined;
  const [path, key] = [memberPath(node.object), nameIn(node.property)];
  return path && key !== undefined ? [...path, key] : undefined;
}
