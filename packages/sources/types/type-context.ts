import type { Class, Node, TSTypeParameterDeclaration } from 'oxc-parser';
import type { Signature, Type } from '../../model/declared.js';
import type { Entity } from '../names/entities.js';
import type { NameResolver } from '../names/name-resolver.js';
import type { LexicalScope, SourceSymbol } from '../syntax/lexical-scope.js';

/** What the files of this folder may ask of `TypeReader`. It is an interface so that they need not import that class. */
export interface TypeQueries {
  readonly names: NameResolver;
  /** The context at the top of a file or a namespace. */
  contextOf(scope: LexicalScope): TypeContext;
  /** The type that a piece of type syntax stands for. */
  read(node: Node, context: TypeContext): Type;
  /** Like `read`, but gives an unread type if reading `node` leads back to `node`. */
  readOnce(node: Node, context: TypeContext): Type;
  /** Calls `work`, unless a call for the same node is still under way. */
  unlessCircular<T>(node: Node, work: () => T): T | undefined;
  /** The type that a declaration stands for with these type arguments. Undefined if it declares no type. */
  named(entity: Entity, args: readonly Type[]): Type | undefined;
  /** The type of a class's instances. Undefined if the value is not declared as a class. */
  instanceOf(entity: Entity, args: readonly Type[]): Type | undefined;
  /** The instance type of the class after `extends`. It is unread if that class is made by a mixin. */
  baseOf(part: NodeInContext<Class>): Type | undefined;
  /** `baseOf`, and for a mixin also the types that the class it makes is seen to have. */
  basesOf(part: NodeInContext<Class>): Type[];
  /** `typeof value<args>` */
  ofValue(entity: Entity, args?: readonly Type[]): Type;
  /** The return type of a function with these type arguments. Undefined if the compiler would have to infer it. */
  resultOf(symbol: SourceSymbol, args: readonly Type[]): Type | undefined;
  /** The call signatures of a type, or with `kind` its construct signatures. `label` names them in messages. */
  callsOf(type: Type, label?: string, kind?: Node['type']): Signature[];
  /** A type of its own that stands for the nameless `type`. `declaration` and `args` identify it. */
  nameFor(type: Type, declaration: string, name: string, args: readonly Type[]): Type;
}

/** What gives the names in a piece of type syntax their meaning. */
export interface TypeContext {
  types: TypeQueries;
  scope: LexicalScope;
  /** The argument of each type parameter that is in scope, by the parameter's name. */
  variables: ReadonlyMap<string, Type>;
  /** What the type `this` stands for. */
  self?: Type | undefined;
}

export interface NodeInContext<T = Node> {
  node: T;
  context: TypeContext;
}

export const NO_VARIABLES: ReadonlyMap<string, Type> = new Map();

export const typeParametersOf = (node: Node): TSTypeParameterDeclaration['params'] =>
  ('typeParameters' in node && node.typeParameters?.params) || [];

/** The types between the angle brackets of a reference, a call or an instantiation expression. */
export const typeArgumentsOf = (node: Node, context: TypeContext): Type[] =>
  ('typeArguments' in node && node.typeArguments?.params.map((it) => context.types.read(it, context))) || [];

/** The context within a generic declaration. A type parameter with no argument has its default, or else is a variable. */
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
