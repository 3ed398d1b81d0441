import type { Node } from 'oxc-parser';
import type { Type } from '../../model/declared.js';
import { annotationOf, contains, isClass, isFunction, nameOf, pathOf, walk } from '../syntax/nodes.js';
import type { SourceSymbol } from '../syntax/lexical-scope.js';
import { awaited, unionOf } from './compose.js';
import { typeArgumentsOf, type TypeContext } from './type-context.js';

/**
 * Infers a type where none is written, in the simple cases that leave no doubt: `new Db()`, a typed constant, a call of a
 * function that declares its result. The compiler writes such types into a declaration file, and a source should be
 * wired just as its build is.
 */

/** The declarations within a function, by name. A name that is declared twice, or is no variable, has undefined. */
type Locals = ReadonlyMap<string, Node | undefined>;

/** The type of an expression, or undefined if it is not one of those cases. */
export function inferredType(node: Node, context: TypeContext, locals: Locals = new Map()): Type | undefined {
  const { types, scope } = context;
  const written = (type: Node): Type | undefined => (mentions(type, locals) ? undefined : types.read(type, context));
  const declared = (name: Node): SourceSymbol | undefined => {
    const entity = pathOf(name) && !mentions(name, locals) ? types.names.resolve(name, scope, 'value') : undefined;
    return entity?.kind === 'symbol' ? entity : undefined;
  };
  switch (node.type) {
    case 'NewExpression': {
      const callee =
        node.callee.type === 'ThisExpression' ? scope.file.classOfStaticThis(node.callee)?.id : node.callee;
      if (!callee || !pathOf(callee) || mentions(callee, locals)) return undefined;
      if (node.typeArguments && mentions(node.typeArguments, locals)) return undefined;
      const args = typeArgumentsOf(node, context);
      const type = types.instanceOf(types.names.resolve(callee, scope, 'value'), args);
      // Type arguments that are not written would have to be inferred from the constructor's arguments.
      return type && type.kind !== 'unread' && (type.named?.args.length ?? 0) <= args.length ? type : undefined;
    }
    case 'TSAsExpression':
      return scope.file.quote(node.typeAnnotation) === 'const' ? undefined : written(node.typeAnnotation);
    case 'ConditionalExpression': {
      const [yes, no] = [node.consequent, node.alternate].map((it) => inferredType(it, context, locals));
      return yes && no && unionOf([yes, no]);
    }
    case 'TSSatisfiesExpression':
      return inferredType(node.expression, context, locals);
    case 'AwaitExpression': {
      const type = inferredType(node.argument, context, locals);
      return type && awaited(type);
    }
    case 'CallExpression': {
      const callee = declared(node.callee);
      if (!callee || (node.typeArguments && mentions(node.typeArguments, locals))) return undefined;
      return unlessNarrowable(types.resultOf(callee, typeArgumentsOf(node, context)));
    }
    case 'Identifier': {
      const constant = declared(node);
      if (constant) return unlessNarrowable(types.ofValue(constant));
      const local = locals.get(node.name);
      const annotation = local && annotationOf(local);
      if (annotation) return written(annotation);
      const initial = local?.type === 'VariableDeclarator' ? local.init : undefined;
      return initial ? types.unlessCircular(initial, () => inferredType(initial, context, locals)) : undefined;
    }
    default:
      return undefined;
  }
}

/** Leaves out a union, which the compiler may narrow by the value that is assigned, and an unread type. */
const unlessNarrowable = (type: Type | undefined): Type | undefined =>
  type?.kind === 'union' || type?.kind === 'unread' ? undefined : type;

/** Whether a node uses a name that the function declares, and so one that cannot be looked up in the file. */
const mentions = (root: Node, locals: Locals): boolean =>
  contains(root, (it) => it.type === 'Identifier' && locals.has(it.name));

/** The names after each `new` in a function. If its result cannot be inferred, it may be one of those classes. */
export function constructedIn(root: Node): string[] {
  const names = new Set<string>();
  walk(root, (node) => {
    const path = node.type === 'NewExpression' ? pathOf(node.callee) : undefined;
    if (path) names.add(path.at(-1)!);
    // What is thrown, or is a part of an object, is not the result.
    return node.type !== 'ThrowStatement' && node.type !== 'ObjectExpression';
  });
  return [...names];
}

/** The return type of a function, if it can be inferred at each `return`. */
export function inferredResult(node: Node, context: TypeContext): Type | undefined {
  if (!('params' in node && 'body' in node) || !node.body || ('generator' in node && node.generator)) return undefined;
  const locals = new Map<string, Node | undefined>();
  const declare = (pattern: Node, holder: Node): void =>
    walk(pattern, (it) => {
      if (it.type === 'Identifier') locals.set(it.name, it === pattern && !locals.has(it.name) ? holder : undefined);
      return it.type !== 'TSTypeAnnotation';
    });
  for (const it of node.params) declare(it, it);
  const { body } = node;
  const returned: (Node | null)[] = body.type === 'BlockStatement' ? [] : [body];
  if (body.type === 'BlockStatement' && !/^(Return|Throw)Statement/.test(body.body.at(-1)?.type ?? ''))
    return undefined;
  walk(body, (it) => {
    if (it.type === 'ReturnStatement') returned.push(it.argument);
    if (it.type === 'VariableDeclarator') declare(it.id, it);
    else if (it.type === 'CatchClause' && it.param) declare(it.param, it);
    else if ('id' in it && nameOf(it.id)) locals.set(nameOf(it.id)!, undefined);
    return !isFunction(it) && !isClass(it);
  });
  const types = returned.map((it) => (it ? inferredType(it, context, locals) : undefined));
  return types.length && types.every((it) => it !== undefined) ? unionOf(types) : undefined;
}
