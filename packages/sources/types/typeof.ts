import type { Node } from 'oxc-parser';
import type { Signature, Type } from '../../model/declared.js';
import { externalText, idOf, type Entity } from '../names/entities.js';
import { classOf } from '../names/value-resolver.js';
import { declarationsOf, type SourceSymbol } from '../syntax/lexical-scope.js';
import { annotationOf, initializerOf, isFunction } from '../syntax/nodes.js';
import { genericId, genericText, literalType, namedAfter, primitive, unreadType } from './compose.js';
import { inferredType } from './inference.js';
import { instancesOf, LazyObjectType } from './object-type.js';
import { signaturesOf } from './signatures.js';
import { typeArgumentsOf, typeParametersOf, type TypeQueries } from './type-context.js';
import { functionOf } from './type-members.js';

/** The overloads of a function or a method. Given type arguments, only the generic overloads that can take them. */
export function overloadsOf(symbol: SourceSymbol, types: TypeQueries, args: readonly Type[] = []): Signature[] {
  const parts = symbol.declarations.map(({ node, scope }) => ({ node, context: types.contextOf(scope) }));
  const methods = parts.filter(({ node }) => 'kind' in node && node.kind === 'method').map(functionOf);
  const functions = [...parts.filter(({ node }) => isFunction(node)), ...methods];
  const fitting = functions.filter(({ node }) => typeParametersOf(node).length >= args.length);
  return signaturesOf(fitting, symbol.name, { args });
}

const isFunctionSymbol = ({ declarations }: SourceSymbol): boolean =>
  declarations.some(
    ({ node }) => isFunction(initializerOf(node) ?? node) || annotationOf(node)?.type === 'TSFunctionType',
  );

/** For a constant that holds `Repo<User>` or `makeRepo<User>`: the generic class or function, and the type arguments. */
export function instantiationOf(entity: Entity, types: TypeQueries): { generic: Entity; args: Type[] } | undefined {
  const [held] = entity.kind === 'symbol' ? declarationsOf(entity, 'value') : [];
  if (!held) return undefined;
  const node = annotationOf(held.node) ?? held.node;
  if (node.type !== 'TSInstantiationExpression' && !(node.type === 'TSTypeQuery' && node.typeArguments))
    return undefined;
  const generic = types.names.resolve(
    node.type === 'TSTypeQuery' ? node.exprName : node.expression,
    held.scope,
    'value',
  );
  if (generic.kind === 'symbol' && !classOf(generic) && !isFunctionSymbol(generic)) return undefined;
  return { generic, args: typeArgumentsOf(node, types.contextOf(held.scope)) };
}

/** `typeof value`, or with type arguments `typeof value<A, B>`. */
export function typeOfValue(entity: Entity, types: TypeQueries, args: readonly Type[] = []): Type {
  if (entity.kind === 'unread') return unreadType(entity, 'unknown');
  const instantiation = instantiationOf(entity, types);
  if (instantiation) return typeOfValue(instantiation.generic, types, instantiation.args);

  const declaration = `typeof ${idOf(entity)}`;
  if (entity.kind === 'module') return new LazyObjectType(declaration, `typeof import('${entity.scope.file.name}')`);
  const name = `typeof ${entity.kind === 'symbol' ? entity.name : externalText(entity)}`;
  const [id, text, named] = [
    genericId(declaration, args),
    genericText(name, args),
    namedAfter(declaration, name, args),
  ];
  if (entity.kind === 'external' || classOf(entity)) {
    const instances = (given: readonly Type[]): Type[] => [types.instanceOf(entity, args.length ? args : given)!];
    if (entity.kind === 'external') return new LazyObjectType(id, text, named, { instances, form: 'computed' });
    // Any subclass is a `typeof Base`, so that type names no one service.
    return new LazyObjectType(id, text, undefined, { instances });
  }
  // `ReturnType` takes the last overload.
  const signature = overloadsOf(entity, types, args).at(-1);
  if (signature) return { kind: 'function', id, text, named, signature };

  const { node, scope } = declarationsOf(entity, 'value')[0] ?? entity.declarations[0]!;
  if (node.type === 'TSEnumMember') return types.named(entity, [])!;
  const literal = literalType(node) ?? widenedType(node);
  if (literal) return new LazyObjectType(id, text, named, { aliasOf: literal });
  const context = types.contextOf(scope);
  const annotation = annotationOf(node);
  // A declaration file writes a function type for a constant that holds an arrow function.
  if (annotation?.type === 'TSFunctionType') {
    const [written] = signaturesOf([{ node: annotation, context }], entity.name, { args });
    return { kind: 'function', id, text, named, signature: written! };
  }
  const type = annotation
    ? types.readOnce(annotation, context)
    : types.unlessCircular(node, () => inferredType(node, context));
  if (type && args.length) {
    return new LazyObjectType(id, text, named, { form: 'computed', instances: () => instancesOf(type, args) });
  }
  // A declaration file spells out the type that a source leaves to be inferred. Naming it after the value makes them agree.
  if (type instanceof LazyObjectType && !type.named) return type.renamed(id, text, named);
  return type ?? new LazyObjectType(id, text, named, { form: PLAIN_VALUES.test(node.type) ? undefined : 'computed' });
}

/** The type of a variable or a property that holds a literal and is no constant: `let kind = 'mail'` is a string. */
function widenedType(declaration: Node): Type | undefined {
  const initializer = annotationOf(declaration) ? undefined : initializerOf(declaration);
  return initializer?.type === 'Literal' && typeof initializer.value !== 'object'
    ? primitive(typeof initializer.value)
    : undefined;
}

/** The values whose types are plainly not those of any class, interface or literal. */
const PLAIN_VALUES = /^(ObjectExpression|TS(Enum|Module)Declaration)$/;
