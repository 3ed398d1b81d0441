import type { Signature, Type } from '../../model/declared.js';
import { foreignName, idOf, type Entity } from '../names/entities.js';
import { classOf } from '../names/values.js';
import { annotationOf, isFunction } from '../syntax/nodes.js';
import { declarationsOf, type Own } from '../syntax/scope.js';
import { namedAfter, unreadType } from './compose.js';
import type { Types } from './context.js';
import { evidentType } from './evident.js';
import { functionOf } from './members.js';
import { Shape } from './shape.js';
import { signaturesOf } from './signatures.js';

/** The overloads of what is declared as a function or a method. */
export function overloadsOf(own: Own, types: Types): Signature[] {
  const parts = own.declarations.map(({ node, scope }) => ({ node, context: types.contextOf(scope) }));
  const methods = parts.filter(({ node }) => 'kind' in node && node.kind === 'method').map(functionOf);
  return signaturesOf([...parts.filter(({ node }) => isFunction(node)), ...methods], own.name);
}

/** `typeof` a value. */
export function typeOfValue(entity: Entity, types: Types): Type {
  if (entity.kind === 'unread') return unreadType(entity, 'unknown');
  const id = `typeof ${idOf(entity)}`;
  if (entity.kind === 'module') return types.opaque(id, `typeof import('${entity.scope.file.name}')`);
  const text = `typeof ${entity.kind === 'own' ? entity.name : foreignName(entity)}`;
  const named = namedAfter(id, text);
  if (entity.kind === 'foreign' || classOf(entity)) {
    const instance = (): Type => types.instanceOf(entity, [])!;
    // Any subclass would do for `typeof Base`, so that names no one thing.
    return new Shape(id, text, entity.kind === 'foreign' ? named : undefined, { instance });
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
  const type = annotation ? types.once(annotation, context) : types.guarded(node, () => evidentType(node, context));
  // A declaration file spells out the type that the source leaves to be inferred. Both are known by the value.
  if (type instanceof Shape && !type.named) return new Shape(id, text, named, type.makings);
  return type ?? new Shape(id, text, named);
}
