import type { Class, MethodDefinition, Node, ParamPattern } from 'oxc-parser';
import { contains, isFunction, memberNameOf, nameOf, pathOf, withoutModifiers } from '../syntax/nodes.js';
import type { SourceSymbol } from '../syntax/lexical-scope.js';

/** Makes stubs: functions and classes with the names, lengths and methods of the real ones, and no code. */

type FunctionNode = Node & { async: boolean; generator: boolean; params: ParamPattern[] };

/** What a function's `length` is: the parameters before the first default or rest. */
function lengthOf(params: readonly ParamPattern[]): number {
  const plain = params.filter((it) => nameOf(it) !== 'this').map(withoutModifiers);
  const end = plain.findIndex(({ type }) => type === 'AssignmentPattern' || type === 'RestElement');
  return end < 0 ? plain.length : end;
}

const withNameAndLength = <T extends object>(fn: T, name: string, length: number): T =>
  Object.defineProperties(fn, { name: { value: name }, length: { value: length } });

/** A stub for an unknown value. It can be both called and constructed, so it passes as a factory and as a class. */
export const stubUnknown = (name: string): (() => void) => withNameAndLength(function () {}, name, 0);

export function stubFunction(node: Node, name: string, method: boolean): object {
  const { async, generator, params } = node as FunctionNode;
  const constructible = !method && !async && !generator && node.type !== 'ArrowFunctionExpression';
  const arrow = async && !generator ? async () => {} : () => {};
  return withNameAndLength(constructible ? function () {} : arrow, name, lengthOf(params));
}

/** Gives the stub of a constructor function the methods that the source assigns to its prototype. */
export function withMethods(fn: object, { assignedMembers }: SourceSymbol): object {
  for (const [key, { node }] of assignedMembers ?? []) {
    const [, name] = /^prototype\.(.+)/s.exec(key) ?? [];
    if (name && isFunction(node) && 'prototype' in fn)
      Reflect.set(fn.prototype as object, name, stubFunction(node, name, false));
  }
  return fn;
}

/** A method's name, or its well-known symbol. */
function propertyOf(method: MethodDefinition): PropertyKey | undefined {
  const [holder, name] = (method.computed && pathOf(method.key)) || [];
  return holder === 'Symbol' && name ? Reflect.get(Symbol, name) : memberNameOf(method);
}

const methodsOf = (node: Class): MethodDefinition[] =>
  node.body.body.filter((it): it is MethodDefinition => it.type === 'MethodDefinition' && !it.static);

/** Of overloads, the last is the one that runs. */
export const constructorOf = (node: Class): MethodDefinition | undefined =>
  methodsOf(node).findLast(({ kind }) => kind === 'constructor');

/** castlist tells that a loaded class has no constructor by searching its text for that word. A stub must give the same answer. */
const mentionsConstructor = ({ body }: Class): boolean => contains(body, (it) => !!nameOf(it)?.includes('constructor'));

export function stubClass(node: Class, name: string): object {
  const params = constructorOf(node)?.value.params;
  const stub =
    params || mentionsConstructor(node)
      ? class {
          constructor() {}
        }
      : class {};
  for (const it of methodsOf(node)) {
    const key = propertyOf(it);
    if (key === undefined || it.kind === 'constructor') continue;
    const fn = stubFunction(it.value, String(key), true);
    Object.defineProperty(stub.prototype, key, {
      configurable: true,
      [it.kind === 'method' ? 'value' : it.kind]: fn,
    });
  }
  return withNameAndLength(stub, name, lengthOf(params ?? []));
}
