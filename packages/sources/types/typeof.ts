import type { Signature, Type } from '../../model/declared.js';
import { externalText, idOf, type Entity } from '../names/entities.js';
import { classOf } from '../names/value-resolver.js';
import { annotationOf, isFunction } from '../syntax/nodes.js';
import { declarationsOf, type SourceSymbol } from '../syntax/lexical-scope.js';
import { namedAfter, unreadType } from './compose.js';
import type { TypeQueries } from './type-context.js';
import { inferredType } from './inference.js';
import { functionOf } from './type-members.js';
import { LazyObjectType } from './object-type.js';
import { signaturesOf } from './signatures.js';

/** The overloads of what is declared as a function or a method. */
export function overloadsOf(symbol: SourceSymbol, types: TypeQueries): Signature[] {
  const parts = symbol.declarations.map(({ node, scope }) => ({ node, context: types.contextOf(scope) }));
  const methods = parts.filter(({ node }) => 'kind' in node && node.kind === 'method').map(functionOf);
  return signaturesOf([...parts.filter(({ node }) => isFunction(node)), ...methods], symbol.name);
}

/** `typeof` a value. */
export function typeOfValue(entity: Entity, types: TypeQueries): Type {
  if (entity.kind === 'unread') return unreadType(entity, 'unknown');
  const id = `typeof ${idOf(entity)}`;
  if (entity.kind === 'module') return types.opaque(id, `typeof import('${entity.scope.file.name}')`);
  const text = `typeof ${entity.kind === 'symbol' ? entity.name : externalText(entity)}`;
  const named = namedAfter(id, text);
  if (entity.kind === 'external' || classOf(entity)) {
    const instance = (): Type => types.instanceOf(entity, [])!;
    // Any subclass would do for `typeof Base`, so that names no one thing.
    return new LazyObjectType(id, text, entity.kind === 'external' ? named : undefined, { instance });
  }
  // `ReturnType` takes the last overload.
  const signature = overloadsOf(entity, types).at(-1);
  if (signature) return { kind: 'function', id, text, named, signature };
  const { node, scope } = declarationsOf(entity, 'value')[0] ?? entity.declarations[0]!;
  const context = types.contextOf(scope);
  const annotation = annotationOf(node);
  // A declaration file has this for a constant that holds an arrow function.
  if (annotation?.type === 'TSFunctionType') {
    const [written] = signaturesOf([{ node: annotation, context }], entity.name);
    return { kind: 'function', id, text, named, signature: written! };
  }
  const type = annotation
    ? types.readOnce(annotation, context)
    : types.unlessCircular(node, () => inferredType(node, context));
  // A declaration file spells out the type that the source leaves to be inferred. Both are known by the value.
  if (type instanceof LazyObjectType && !type.named) return new LazyObjectType(id, text, named, type.definition);
  return type ?? new LazyObjectType(id, text, named);
}
