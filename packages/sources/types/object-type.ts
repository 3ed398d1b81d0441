import type { Node } from 'oxc-parser';
import type { Member, Named, ObjectType, Type } from '../../model/declared.js';
import { isClass } from '../syntax/nodes.js';
import { typeKey } from './compose.js';
import type { NodeInContext } from './type-context.js';
import { membersOf } from './type-members.js';

/** What an object type is made of. */
export interface ObjectDefinition {
  /** The classes, interfaces and literals that give it members. */
  parts?: NodeInContext[];
  /** Its bases, other than those that its parts name. */
  bases?: Type[];
  /** For `typeof C`: what `new C` gives. */
  instance?: () => Type;
}

/** No real type has so many. A generic interface that extends itself has no end of them. */
const MAX_BASES = 500;

/** The members of a class, an interface or a type literal. */
function bodyOf(node: Node): readonly Node[] {
  if (node.type === 'TSTypeLiteral') return node.members;
  return 'body' in node && node.body && 'body' in node.body && Array.isArray(node.body.body) ? node.body.body : [];
}

/** What an interface extends, and if `implemented`, what a class implements. */
function clausesOf(node: Node, implemented: boolean): readonly Node[] {
  if (node.type === 'TSInterfaceDeclaration') return node.extends;
  return (implemented && isClass(node) && node.implements) || [];
}

/** An object type. Its bases and members are read when they are first asked for, since they lead to other files. */
export class LazyObjectType implements ObjectType {
  readonly kind = 'object';
  readonly #definition: ObjectDefinition;
  #supertypes: Type[] | undefined;
  #members: ReadonlyMap<string, Member> | undefined;

  constructor(
    readonly id: string,
    readonly text: string,
    readonly named?: Named | undefined,
    definition: ObjectDefinition = {},
  ) {
    this.#definition = definition;
  }

  get definition(): ObjectDefinition {
    return this.#definition;
  }

  get supertypes(): Type[] {
    return (this.#supertypes ??= this.#ancestry(true).slice(1));
  }

  get members(): ReadonlyMap<string, Member> {
    return (this.#members ??= membersOf(this.elements));
  }

  /** The members that each of its parts, and of theirs that it extends, declares. The nearest come first. */
  get elements(): NodeInContext[][] {
    const parts = this.#ancestry(false).map((it) => (it instanceof LazyObjectType ? (it.#definition.parts ?? []) : []));
    return parts.map((level) =>
      level.flatMap((part) => bodyOf(part.node).map((node) => ({ node, context: { ...part.context, self: this } }))),
    );
  }

  /** Itself, and then its bases, depth first. */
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
    const { parts = [], bases = [] } = this.#definition;
    const found = [...bases];
    for (const { node, context } of parts) {
      if (isClass(node)) found.push(...context.types.basesOf({ node, context }));
      for (const it of clausesOf(node, implemented)) found.push(context.types.read(it, context));
    }
    return found;
  }
}
