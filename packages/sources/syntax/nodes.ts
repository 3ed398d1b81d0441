import type { CallExpression, Class, Decorator, Node, TSType } from 'oxc-parser';

/** Helpers for reading oxc's syntax tree. */

export type NodeOf<T extends Node['type']> = Node & { type: T };

export const isClass = (node: Node): node is Class =>
  node.type === 'ClassDeclaration' || node.type === 'ClassExpression';

export const isFunction = (node: Node): boolean =>
  node.type === 'FunctionDeclaration' ||
  node.type === 'TSDeclareFunction' ||
  node.type === 'FunctionExpression' ||
  node.type === 'TSEmptyBodyFunctionExpression' ||
  node.type === 'ArrowFunctionExpression';

export const isConstructor = (node: Node): boolean => node.type === 'MethodDefinition' && node.kind === 'constructor';

/** The name in an identifier or a literal. */
export function nameOf(node: Node | null | undefined): string | undefined {
  if (node?.type === 'Identifier') return node.name;
  return node?.type === 'Literal' ? String(node.value) : undefined;
}

/** The name of a member, unless it is `#private` or computed. */
export function memberNameOf(member: Node): string | undefined {
  if (member.type !== 'MemberExpression' && !('key' in member)) return undefined;
  const key = member.type === 'MemberExpression' ? member.property : member.key;
  return 'computed' in member && member.computed && key?.type !== 'Literal' ? undefined : nameOf(key);
}

/** The node to point at for a declaration: its name, or the whole declaration if it has none. */
export const nameNodeOf = (node: Node): Node => ('id' in node && node.id) || ('key' in node && node.key) || node;

/** The parts of a dotted name such as `a.b.c`. Undefined for any other node. */
export function pathOf(node: Node): string[] | undefined {
  if (node.type === 'Identifier') return [node.name];
  if (node.type !== 'MemberExpression' && node.type !== 'TSQualifiedName') return undefined;
  const [left, last] =
    node.type === 'MemberExpression' ? [node.object, memberNameOf(node)] : [node.left, node.right.name];
  const path = pathOf(left);
  return path && last !== undefined ? [...path, last] : undefined;
}

/** A parameter without a modifier such as `private` or `readonly`. */
export const withoutModifiers = (node: Node): Node => (node.type === 'TSParameterProperty' ? node.parameter : node);

/** The type annotation of a variable, a parameter or a property. */
export function annotationOf(node: Node): TSType | undefined {
  const holder = node.type === 'VariableDeclarator' ? node.id : node;
  const annotation = 'typeAnnotation' in holder ? holder.typeAnnotation : undefined;
  return annotation?.type === 'TSTypeAnnotation' ? annotation.typeAnnotation : undefined;
}

/** The initializer of a variable or a property, or the function of a method. */
export function initializerOf(node: Node): Node | undefined {
  if (node.type === 'VariableDeclarator') return node.init ?? undefined;
  return 'key' in node && 'value' in node ? (node.value ?? undefined) : undefined;
}

/** The module that `require('x')` loads. */
export function requiredBy(node: Node): string | undefined {
  if (node.type !== 'CallExpression' || nameOf(node.callee) !== 'require') return undefined;
  return node.arguments[0]?.type === 'Literal' ? nameOf(node.arguments[0]) : undefined;
}

/** The name of the function that is called, without its object. It also reads the `(0, tslib.__decorate)(…)` that compilers write. */
export function calleeOf({ callee }: CallExpression): string {
  return pathOf(callee.type === 'SequenceExpression' ? callee.expressions.at(-1)! : callee)?.at(-1) ?? '';
}

export const isDecorateCall = (node: Node): boolean =>
  node.type === 'CallExpression' && /decorate/i.test(calleeOf(node));

export const decoratorsOf = (node: Node): Decorator[] => [
  ...(('decorators' in node && node.decorators) || []),
  ...(node.type === 'TSParameterProperty' ? decoratorsOf(node.parameter) : []),
];

export const hasDecorator = (node: Node): boolean => decoratorsOf(node).length > 0;

const isDecoratedMember = (node: Node): boolean =>
  hasDecorator(node) || (node.type === 'MethodDefinition' && node.value.params.some(hasDecorator));

export const isDecoratedClass = (node: Class): boolean => hasDecorator(node) || node.body.body.some(isDecoratedMember);

/** Visits a node and its descendants. It skips the children of a node for which `visit` returns false. */
export function walk(root: Node, visit: (node: Node) => boolean): void {
  const pending: unknown[] = [root];
  while (pending.length) {
    const next = pending.pop();
    if (typeof next !== 'object' || !next) continue;
    if ('type' in next && !visit(next as Node)) continue;
    for (const child of Object.values(next)) pending.push(child);
  }
}

/** Whether a node, or any node within it, passes `test`. */
export function contains(root: Node, test: (node: Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => !(found ||= test(node)));
  return found;
}
