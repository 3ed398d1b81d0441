import type { Node, TSIndexedAccessType } from 'oxc-parser';
import type { Type } from '../../model/declared.js';
import { pathOf } from '../syntax/nodes.js';
import { ANY, arrayOf, abbreviated, typeKey, primitive, unionOf, unreadType } from './compose.js';
import type { TypeContext } from './type-context.js';
import { LazyObjectType } from './object-type.js';
import { functionType, signaturesOf } from './signatures.js';

/** The type for each kind of syntax. Call `Types.read`, which bounds the work. */
export function writtenType(node: Node, context: TypeContext): Type {
  const { types, scope } = context;
  const { file } = scope;
  const read = (it: Node): Type => types.read(it, context);
  switch (node.type) {
    case 'TSTypeReference':
      return reference(node.typeName, node, context);
    case 'TSInterfaceHeritage':
    case 'TSClassImplements':
      return reference(node.expression, node, context);
    case 'TSImportType':
      return reference(node, node, context);
    case 'TSArrayType':
      return arrayOf(read(node.elementType));
    case 'TSUnionType':
      return unionOf(node.types.map(read));
    case 'TSIntersectionType': {
      const bases = node.types.map(read);
      return types.opaque(`(${bases.map(typeKey).sort().join('&')})`, abbreviated(file.quote(node)), bases);
    }
    case 'TSFunctionType':
      return functionType(signaturesOf([{ node, context }], '')[0]!);
    case 'TSTypeQuery':
      return types.ofValue(types.names.resolve(node.exprName, scope, 'value'));
    case 'TSThisType':
      return context.self ?? ANY;
    case 'TSLiteralType':
      return primitive(
        node.literal.type === 'Literal' && typeof node.literal.value === 'string'
          ? JSON.stringify(node.literal.value)
          : file.quote(node),
      );
    case 'TSTypePredicate':
      return primitive(node.asserts ? 'void' : 'boolean');
    case 'TSTupleType': {
      if (node.elementTypes.some((it) => /^TS(Optional|Rest)Type|NamedTuple/.test(it.type))) break;
      return types.opaque(`[${node.elementTypes.map((it) => typeKey(read(it)))}]`, abbreviated(file.quote(node)));
    }
    case 'TSIndexedAccessType': {
      const type = memberType(node, context);
      if (type) return type;
      break;
    }
    case 'TSTypeOperator':
      if (node.operator === 'readonly') return read(node.typeAnnotation);
  }
  if (node.type.endsWith('Keyword')) return primitive(file.quote(node));
  const id = `${scope.idAt(node)}<${[...context.variables.values()].map(typeKey)}>`;
  return new LazyObjectType(id, abbreviated(file.quote(node)), undefined, {
    parts: node.type === 'TSTypeLiteral' ? [{ node, context }] : [],
  });
}

/** `Deps['db']`. Within a generic alias, such as a schema library's `infer`, it is left to stand for itself. */
function memberType(node: TSIndexedAccessType, context: TypeContext): Type | undefined {
  const { indexType, objectType } = node;
  const key = indexType.type === 'TSLiteralType' && indexType.literal.type === 'Literal' && indexType.literal.value;
  if (typeof key !== 'string' || context.variables.size) return undefined;
  const { types } = context;
  const holder = types.read(objectType, context);
  const type = holder.kind === 'object' ? types.unlessCircular(node, () => holder.members.get(key)?.type) : undefined;
  return type === ANY ? undefined : type;
}

/** A name with the type arguments that `node` gives it. */
function reference(name: Node, node: Node & { typeArguments: { params: Node[] } | null }, context: TypeContext): Type {
  const { types, scope, variables } = context;
  const variable = name.type === 'Identifier' && variables.get(name.name);
  if (variable) return variable;
  const args = node.typeArguments?.params.map((it) => types.read(it, context)) ?? [];
  const entity = types.names.resolve(name, scope, 'type');
  // An array or a promise of what cannot be read is still an array or a promise.
  const holds = entity.kind === 'external' && !entity.key && /^(Readonly)?Array$|^Promise$/.test(entity.path.join());
  const type = (holds ? undefined : args.find((it) => it.kind === 'unread')) ?? types.named(entity, args);
  if (type && type.kind !== 'unread') return type;
  const text = abbreviated(scope.file.quote(node));
  const unread = type ?? scope.file.unread(`${text} is no type`, node);
  return unreadType({ ...unread, mayBe: pathOf(name)?.slice(-1) }, text);
}
