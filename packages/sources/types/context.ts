import type { Node, TSTypeParameterDeclaration } from 'oxc-parser';
import type { Type } from '../../model/declared.js';
import type { Scope } from '../syntax/scope.js';
import type { Types } from './types.js';

/** All that gives a written type its meaning. */
export interface Context {
  types: Types;
  scope: Scope;
  /** What each type parameter in reach stands for. */
  variables: ReadonlyMap<string, Type>;
  /** What `this` stands for. */
  self?: Type | undefined;
}

/** A piece of syntax in its context. */
export interface Part<T = Node> {
  node: T;
  context: Context;
}

export const NO_VARIABLES: ReadonlyMap<string, Type> = new Map();

export const typeParametersOf = (node: Node): TSTypeParameterDeclaration['params'] =>
  ('typeParameters' in node && node.typeParameters?.params) || [];

/** The context within a generic declaration. A parameter past the end of `args` has its default, or stays open. */
export function withArguments(context: Context, node: Node, args: readonly Type[] = []): Context {
  const parameters = typeParametersOf(node);
  if (!parameters.length) return context;
  const variables = new Map(context.variables);
  const inner = { ...context, variables };
  for (const [index, it] of parameters.entries()) {
    const open: Type = { kind: 'variable', id: context.scope.idAt(it), text: it.name.name };
    variables.set(it.name.name, args[index] ?? (it.default ? context.types.once(it.default, inner) : open));
  }
  return inner;
}
