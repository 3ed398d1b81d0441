import type { CallExpression, Class, Node } from 'oxc-parser';
import { typesOf, type Type } from '../../model/declared.js';
import { initializerOf, isClass, isFunction, nameOf, walk } from '../syntax/nodes.js';
import { declarationsOf } from '../syntax/lexical-scope.js';
import type { TypeContext } from './type-context.js';
import { LazyObjectType } from './object-type.js';

/** The classes that are sure to be among the bases of `Timestamped(Entity)`, though only running makes the nearest. */
export function mixedBases(node: Node, context: TypeContext): Type[] {
  const { types, scope } = context;
  if (node.type === 'CallExpression') {
    const passed = extendedArgument(node, context);
    return passed ? mixedBases(passed, context) : [];
  }
  const entity = types.names.resolve(node, scope, 'value');
  const instance = types.instanceOf(entity, []);
  if (instance || entity.kind !== 'symbol') return instance ? [instance] : [];
  const [held] = declarationsOf(entity, 'value');
  if (held?.node.type === 'CallExpression') {
    return types.unlessCircular(held.node, () => mixedBases(held.node, types.contextOf(held.scope))) ?? [];
  }
  // A declaration file has a constant in its place, whose type is `{ new (…): … } & typeof Entity`.
  return typesOf(types.ofValue(entity)).flatMap(
    (it) => (it instanceof LazyObjectType && it.definition.instance?.()) || [],
  );
}

/** The argument that a function returns a subclass of. */
function extendedArgument(call: CallExpression, { types, scope }: TypeContext): Node | undefined {
  const callee = types.names.resolve(call.callee, scope, 'value');
  const declarations =
    callee.kind === 'symbol' ? callee.declarations.map(({ node }) => initializerOf(node) ?? node) : [];
  const mixin = declarations.findLast(isFunction);
  if (!mixin || !('params' in mixin && 'body' in mixin) || !mixin.body) return undefined;
  const base = nameOf(returnedClass(mixin.body)?.superClass);
  return base === undefined ? undefined : call.arguments[mixin.params.findIndex((it) => nameOf(it) === base)];
}

/** The class that the body of a function declares, if it has one `return` and that gives it. */
function returnedClass(body: Node): Class | undefined {
  const statements: Node[] = body.type === 'BlockStatement' ? body.body : [];
  const returned: (Node | null)[] = body.type === 'BlockStatement' ? [] : [body];
  walk(body, (it) => {
    if (it.type === 'ReturnStatement') returned.push(it.argument);
    return !isFunction(it) && !isClass(it);
  });
  let result = returned.length === 1 ? returned[0] : undefined;
  while (result?.type === 'TSAsExpression') result = result.expression;
  if (!result || isClass(result)) return result ?? undefined;
  const name = nameOf(result);
  return statements.filter(isClass).find(({ id }) => id?.name === name);
}
