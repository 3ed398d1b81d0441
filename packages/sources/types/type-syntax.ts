import type { Node, TSIndexedAccessType, TSTupleType, TSTypeQuery } from 'oxc-parser';
import type { Type } from '../../model/declared.js';
import { contains, pathOf, walk } from '../syntax/nodes.js';
import { abbreviated, ANY, arrayOf, literalType, primitive, typeKey, unionOf, unreadType } from './compose.js';
import { basesAmong, basesOfComputed } from './hidden-bases.js';
import { LazyObjectType, resultOfNew, type ObjectDefinition } from './object-type.js';
import { functionType, signaturesOf } from './signatures.js';
import { typeArgumentsOf, type TypeContext } from './type-context.js';
import { readonlyListOf } from './utility-types.js';

/** The type that each kind of type syntax stands for. Call it through `TypeQueries.read`, which bounds the work. */
export function writtenType(node: Node, context: TypeContext): Type {
  const { types, scope } = context;
  const read = (it: Node): Type => types.read(it, context);
  switch (node.type) {
    case 'TSTypeReference':
      return referencedType(node.typeName, node, context);
    case 'TSInterfaceHeritage':
    case 'TSClassImplements':
      return referencedType(node.expression, node, context);
    case 'TSImportType':
      return referencedType(node, node, context);
    case 'TSArrayType':
      return arrayOf(read(node.elementType));
    case 'TSUnionType':
      return unionOf(node.types.map(read));
    case 'TSIntersectionType':
      return intersectionOf(node.types.map(read), textOf(node, context));
    case 'TSTupleType':
      return tupleType(node, context);
    case 'TSTypeLiteral':
      return anonymousType(node, context, { form: 'literal', parts: [{ node, context }] });
    case 'TSMappedType':
      return anonymousType(node, context, { form: 'mapped' });
    case 'TSFunctionType':
      return functionType(signaturesOf([{ node, context }], '')[0]!);
    case 'TSConstructorType': {
      const instances = (args: readonly Type[]): Type[] => resultOfNew({ node, context }, args);
      return anonymousType(node, context, { form: 'constructor', instances });
    }
    case 'TSTypeQuery':
      return queriedType(node.exprName, node, context);
    case 'TSThisType':
      return context.self ?? ANY;
    case 'TSLiteralType':
      return literalType(node.literal) ?? computedType(node, context);
    case 'TSTypePredicate':
      return primitive(node.asserts ? 'void' : 'boolean');
    case 'TSIndexedAccessType':
      return indexedType(node, context) ?? computedType(node, context);
    case 'TSTypeOperator':
      if (node.operator === 'unique') return anonymousType(node, context, {});
      return (node.operator === 'readonly' && readonlyListOf(read(node.typeAnnotation))) || computedType(node, context);
    default:
      return node.type.endsWith('Keyword') ? primitive(scope.file.quote(node)) : computedType(node, context);
  }
}

const textOf = (node: Node, { scope }: TypeContext): string => abbreviated(scope.file.quote(node));

export function intersectionOf(operands: Type[], text: string): Type {
  const id = `(${operands.map(typeKey).sort().join('&')})`;
  return new LazyObjectType(id, text, undefined, { form: 'intersection', operands, bases: operands });
}

/** A type that is identified by where it is written, and by the type arguments that are in force there. */
function anonymousType(node: Node, context: TypeContext, definition: ObjectDefinition): Type {
  const id = `${context.scope.idAt(node)}<${[...context.variables.values()].map(typeKey)}>`;
  return new LazyObjectType(id, textOf(node, context), undefined, definition);
}

/** A conditional or template type, `keyof`, and whatever else only the compiler can work out. */
function computedType(node: Node, context: TypeContext): Type {
  function inputs(): Type[] {
    const found: Type[] = [];
    walk(node, (it) => {
      if (/^TS(TypeReference|TypeQuery|ImportType)$/.test(it.type)) found.push(context.types.read(it, context));
      return true;
    });
    return found.filter(({ kind }) => kind !== 'unread');
  }
  // The other kinds give keys or strings, which have no bases.
  const selects = node.type === 'TSConditionalType' || node.type === 'TSIndexedAccessType';
  const hiddenBases = selects ? basesOfComputed(textOf(node, context), inputs) : undefined;
  return anonymousType(node, context, { form: 'computed', hiddenBases });
}

/** One element of a tuple without its label. `mark` is `?` or `...` if it is optional or a rest. */
function tupleElement(node: Node): { type: Node; mark: string } {
  if (node.type === 'TSOptionalType') return { type: node.typeAnnotation, mark: '?' };
  if (node.type === 'TSRestType') return { type: tupleElement(node.typeAnnotation).type, mark: '...' };
  if (node.type !== 'TSNamedTupleMember') return { type: node, mark: '' };
  return node.optional ? { type: node.elementType, mark: '?' } : tupleElement(node.elementType);
}

function tupleType(node: TSTupleType, context: TypeContext): Type {
  const elements = node.elementTypes.map(tupleElement);
  const operands = elements.map(({ type, mark }) => {
    const element = context.types.read(type, context);
    // A declaration file writes `[1?]` as `[(1 | undefined)?]`.
    return mark === '?' ? unionOf([element, primitive('undefined')]) : element;
  });
  const id = `[${elements.map(({ mark }, index) => mark + typeKey(operands[index]!))}]`;
  // `[...Pair]` is another way to write a tuple of two.
  const isSpread = elements.some(({ mark }, index) => mark === '...' && operands[index]!.kind !== 'array');
  return new LazyObjectType(id, textOf(node, context), undefined, { form: isSpread ? 'computed' : 'tuple', operands });
}

function typeOfMember(holder: Type, name: string, node: Node, { types }: TypeContext): Type | undefined {
  const member = holder.kind === 'object' ? holder.members.get(name) : undefined;
  const type = member && types.unlessCircular(node, () => member.type);
  // A property has `any` if its type is neither written nor inferred.
  if (!type || type === ANY) return undefined;
  return member.optional ? unionOf([type, primitive('undefined')]) : type;
}

/** `typeof value`. A member of a constant that has a type annotation is found in that type. */
function queriedType(name: TSTypeQuery['exprName'], query: TSTypeQuery | undefined, context: TypeContext): Type {
  const { types, scope } = context;
  const type = types.ofValue(types.names.resolve(name, scope, 'value'), query ? typeArgumentsOf(query, context) : []);
  if (type.kind !== 'unread' || name.type !== 'TSQualifiedName' || query?.typeArguments) return type;
  return typeOfMember(queriedType(name.left, undefined, context), name.right.name, name, context) ?? type;
}

/**
 * `Deps['db']`. One that depends on a type parameter is not worked out: a schema library's `Infer<typeof user>` is
 * written so, and must stay apart from `Infer<typeof order>`.
 */
function indexedType(node: TSIndexedAccessType, context: TypeContext): Type | undefined {
  const isGeneric = contains(node, (it) => it.type === 'Identifier' && context.variables.has(it.name));
  const key = isGeneric ? '' : typeKey(context.types.read(node.indexType, context));
  if (!key.startsWith('"')) return undefined;
  const { types, scope } = context;
  const { objectType } = node;
  const name: string = JSON.parse(key);
  const holder =
    objectType.type === 'TSTypeQuery' ? types.names.resolve(objectType.exprName, scope, 'value') : undefined;
  const value = holder?.kind === 'symbol' ? types.names.member(holder, name, 'value') : undefined;
  return value ? types.ofValue(value) : typeOfMember(types.read(objectType, context), name, node, context);
}

/** The type that `name` refers to, with the type arguments that `node` gives it. */
function referencedType(name: Node, node: Node, context: TypeContext): Type {
  const { types, scope, variables } = context;
  const variable = name.type === 'Identifier' && variables.get(name.name);
  if (variable) return variable;
  const args = typeArgumentsOf(node, context);
  const entity = types.names.resolve(name, scope, 'type');
  // An array or a promise of an unread type is still an array or a promise. Any other generic type is unread with it.
  const isContainer =
    entity.kind === 'external' && !entity.key && /^(Readonly)?Array$|^Promise$/.test(entity.path.join());
  const type = types.named(entity, args);
  const unreadArgument = isContainer ? undefined : args.find((it) => it.kind === 'unread');
  if (type && type.kind !== 'unread' && !unreadArgument) return type;

  const text = textOf(node, context);
  const names = [...(pathOf(name)?.slice(-1) ?? []), ...(entity.kind === 'symbol' ? [entity.name] : [])];
  if (type && type.kind !== 'unread') {
    const hiddenBases = basesAmong(unreadArgument!.reason, () => [type]);
    return unreadType({ ...unreadArgument!, mayBe: [...new Set(names)], hiddenBases }, text);
  }
  const unread = type ?? scope.file.unread(`${text} is no type`, node);
  return unreadType({ ...unread, mayBe: [...new Set([...names, ...(unread.mayBe ?? [])])] }, text);
}
