import type { Node, TSTypeParameterDeclaration, Class } from 'oxc-parser';
import type { Type, Named, Signature } from '../../model/declared.js';
import type { Entity } from '../names/entities.js';
import type { NameResolver } from '../names/name-resolver.js';
import type { LexicalScope, SourceSymbol } from '../syntax/lexical-scope.js';

/** The questions that the readers of each kind of syntax may ask about other types. */
export interface TypeQueries {
  readonly names: NameResolver;
  contextOf(scope: LexicalScope): TypeContext;
  /** The type that `node` writes. */
  read(node: Node, context: TypeContext): Type;
  /** The same, for one that must not be met again within itself. */
  readOnce(node: Node, context: TypeContext): Type;
  /** Does `work`, unless it is under way already for that node. */
  unlessCircular<T>(node: Node, work: () => T): T | undefined;
  /** The type that a name with these type arguments stands for. */
  named(entity: Entity, args: readonly Type[]): Type | undefined;
  /** What `new` makes of a value, if it is a class. */
  instanceOf(entity: Entity, args: readonly Type[]): Type | undefined;
  /** The instances of what a class extends. */
  baseOf(part: NodeInContext<Class>): Type | undefined;
  /** The same, and where that is a mixin, what it is applied to. */
  basesOf(part: NodeInContext<Class>): Type[];
  /** `typeof` a value. */
  ofValue(entity: Entity): Type;
  /** What a call of a function gives, unless that depends on its arguments. */
  resultOf(symbol: SourceSymbol): Type | undefined;
  /** The ways to call a value of that type. */
  callsOf(type: Type, label?: string, sort?: Node['type']): Signature[];
  /** A type of which nothing is known but what it is the same as. */
  opaque(id: string, text: string, bases?: Type[], named?: Named): Type;
}

/** All that gives a written type its meaning. */
export interface TypeContext {
  types: TypeQueries;
  scope: LexicalScope;
  /** What each type parameter in reach stands for. */
  variables: ReadonlyMap<string, Type>;
  /** What `this` stands for. */
  self?: Type | undefined;
}

/** A piece of syntax in its context. */
export interface NodeInContext<T = Node> {
  node: T;
  context: TypeContext;
}

export const NO_VARIABLES: ReadonlyMap<string, Type> = new Map();

export const typeParametersOf = (node: Node): TSTypeParameterDeclaration['params'] =>
  ('typeParameters' in node && node.typeParameters?.params) || [];

/** The context within a generic declaration. A parameter past the end of `args` has its default, or stays open. */
export function withArguments(context: TypeContext, node: Node, args: readonly Type[] = []): TypeContext {
  const parameters = typeParametersOf(node);
  if (!parameters.length) return context;
  const variables = new Map(context.variables);
  const inner = { ...context, variables };
  for (const [index, it] of parameters.entries()) {
    const open: Type = { kind: 'variable', id: context.scope.idAt(it), text: it.name.name };
    variables.set(it.name.name, args[index] ?? (it.default ? context.types.readOnce(it.default, inner) : open));
  }
  return inner;
}
