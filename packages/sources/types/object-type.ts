import type { Node } from 'oxc-parser';
import type { HiddenBases, Member, Named, ObjectType, Type } from '../../model/declared.js';
import { isClass, memberNameOf } from '../syntax/nodes.js';
import { typeKey } from './compose.js';
import { withArguments, type NodeInContext } from './type-context.js';
import { membersOf } from './type-members.js';

/** What an object type is made of. */
export interface ObjectDefinition extends Pick<
  ObjectType,
  'form' | 'operands' | 'derivedFrom' | 'hiddenBases' | 'aliasOf'
> {
  /** The classes, interfaces and type literals that declare its members. */
  parts?: NodeInContext[];
  /** Its direct bases, other than those that the parts extend or implement. */
  bases?: Type[];
  /** For the type of a class, such as `typeof Repo`: the types of what `new` makes, given these type arguments. */
  instances?: (args: readonly Type[]) => Type[];
}

/** No real type has so many, but `interface A<T> extends A<T[]>` has no end of them. */
const MAX_BASES = 500;

/** The members of a class, an interface or a type literal. */
function bodyOf(node: Node): readonly Node[] {
  if (node.type === 'TSTypeLiteral') return node.members;
  return 'body' in node && node.body && 'body' in node.body && Array.isArray(node.body.body) ? node.body.body : [];
}

/** What an interface extends. With `implemented`, also what a class implements. */
function heritageOf(node: Node, implemented: boolean): readonly Node[] {
  if (node.type === 'TSInterfaceDeclaration') return node.extends;
  return (implemented && isClass(node) && node.implements) || [];
}

/** An object type. Its bases and members are read when they are first asked for, since they lead to other files. */
export class LazyObjectType implements ObjectType {
  readonly kind = 'object';
  readonly form: ObjectType['form'];
  readonly operands: Type[] | undefined;
  readonly derivedFrom: Type | undefined;
  readonly hiddenBases: HiddenBases | undefined;
  readonly aliasOf: Type | undefined;
  #supertypes: Type[] | undefined;
  #members: ReadonlyMap<string, Member> | undefined;

  constructor(
    readonly id: string,
    readonly text: string,
    readonly named?: Named | undefined,
    readonly definition: ObjectDefinition = {},
  ) {
    this.form = definition.form;
    this.operands = definition.operands;
    this.derivedFrom = definition.derivedFrom;
    this.hiddenBases = definition.hiddenBases;
    this.aliasOf = definition.aliasOf;
  }

  get supertypes(): Type[] {
    return (this.#supertypes ??= this.#ancestry(true).slice(1));
  }

  get members(): ReadonlyMap<string, Member> {
    return (this.#members ??= membersOf(this.elements));
  }

  get hasUnnamedMembers(): boolean {
    return this.elements.flat().some(({ node }) => memberNameOf(node) === undefined);
  }

  /** The syntax of its members: a list for this type, and then one for each type that it extends, the nearest first. */
  get elements(): NodeInContext[][] {
    const parts = this.#ancestry(false).map((it) => (it instanceof LazyObjectType ? (it.definition.parts ?? []) : []));
    return parts.map((level) =>
      level.flatMap((part) => bodyOf(part.node).map((node) => ({ node, context: { ...part.context, self: this } }))),
    );
  }

  /** The same type under a name that makes it a type of its own. */
  renamed(id: string, text: string, named: Named): LazyObjectType {
    return new LazyObjectType(id, text, named, { ...this.definition, aliasOf: this });
  }

  /** This type, and then its bases, depth first. */
  #ancestry(implemented: boolean): Type[] {
    const found = new Map<string, Type>();
    const pending: Type[] = [this];
    while (pending.length && found.size < MAX_BASES) {
      const next = pending.pop()!;
      if (found.has(typeKey(next))) continue;
      found.set(typeKey(next), next);
      if (next instanceof LazyObjectType) pending.push(...next.#bases(implemented).reverse());
    }
    return [...found.values()];
  }

  #bases(implemented: boolean): Type[] {
    const { parts = [], bases = [] } = this.definition;
    const found = [...bases];
    for (const { node, context } of parts) {
      if (isClass(node)) found.push(...context.types.basesOf({ node, context }));
      for (const it of heritageOf(node, implemented)) found.push(context.types.read(it, context));
    }
    return found;
  }
}

/** The types of what `new` makes of a value whose type is `type`. There are none unless it is a kind of constructor. */
export function instancesOf(type: Type, args: readonly Type[] = []): Type[] {
  if (!(type instanceof LazyObjectType)) return [];
  if (type.definition.instances) return type.definition.instances(args);
  if (type.form === 'intersection') return type.operands!.flatMap((it) => instancesOf(it, args));
  const signature = type.elements.flat().findLast(({ node }) => node.type === 'TSConstructSignatureDeclaration');
  return signature ? resultOfNew(signature, args) : [];
}

/** The return type of `new <T>() => Repo<T>`, or of the same as a member, given the type arguments. */
export function resultOfNew({ node, context }: NodeInContext, args: readonly Type[]): Type[] {
  const result = 'returnType' in node ? node.returnType?.typeAnnotation : undefined;
  return result ? [context.types.read(result, withArguments(context, node, args))] : [];
}
