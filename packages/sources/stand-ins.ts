import type { Class, Node, ParamPattern } from 'oxc-parser';
import type { Unread } from '../model/declared.js';
import { idOf, type Entity, type Foreign, type Module } from './names/entities.js';
import { namesIn } from './names/listing.js';
import type { Names } from './names/names.js';
import { classOf } from './names/values.js';
import { namedByNode } from './names/commonjs-names.js';
import { initialOf, isFunction, keyOf, nameOf } from './syntax/nodes.js';
import { declarationsOf, type Own } from './syntax/scope.js';
import { builtIn } from './types/built-ins.js';

/** What a host's `import` gives. */
export interface Imported {
  exports: unknown;
  commonJs: boolean;
}

/** A value that only running would tell. */
export class Unknown {
  readonly #why: Unread | undefined;

  constructor(why?: Unread) {
    this.#why = why;
  }

  static why(it: Unknown): Unread | undefined {
    return it.#why;
  }
}

const NOT_FUNCTIONS =
  /^(Literal|TemplateLiteral|ArrayExpression|UnaryExpression|BinaryExpression|ObjectExpression|TSEnumDeclaration|TSModuleDeclaration)$/;

/** What a function's `length` is: the parameters before the first default or rest. */
function lengthOf(params: readonly ParamPattern[]): number {
  const plain = params
    .filter((it) => nameOf(it) !== 'this')
    .map((it) => (it.type === 'TSParameterProperty' ? it.parameter : it));
  const end = plain.findIndex(({ type }) => type === 'AssignmentPattern' || type === 'RestElement');
  return end < 0 ? plain.length : end;
}

const shaped = <T extends object>(fn: T, name: string, length: number): T =>
  Object.defineProperties(fn, { name: { value: name }, length: { value: length } });

function hollowFunction(node: Node, name: string, method: boolean): object {
  const { async, generator, params } = node as Node & { async: boolean; generator: boolean; params: ParamPattern[] };
  const constructible = !method && !generator && node.type !== 'ArrowFunctionExpression';
  const fn = async && !generator ? async () => {} : constructible ? function () {} : () => {};
  return shaped(fn, name, lengthOf(params));
}

/**
 * Hollow copies of what modules export: classes and functions that have the right names, bases, lengths and methods,
 * and no code. Whatever judges an imported value can judge one of these, so no rule needs a second form for sources.
 */
export class StandIns {
  readonly #names: Names;
  readonly #made = new Map<string, unknown>();
  readonly #entities = new WeakMap<object, Entity>();

  constructor(names: Names) {
    this.#names = names;
  }

  /** What a stand-in is a copy of. */
  entityOf(value: unknown): Entity | undefined {
    return this.#entities.get(value as object);
  }

  /** What importing the module would give. */
  imported(module: Module): Imported {
    const { whole, file } = module.scope;
    if (!whole && (file.isModule || file.typed)) return { exports: this.#of(module), commonJs: false };
    const inner = this.#of((whole && this.#names.follow(whole, 'emitted')) || module);
    const exports = Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } });
    exports.default = inner;
    for (const name of namedByNode(module, this.#names)) this.#offer(exports, module, name);
    return { exports, commonJs: true };
  }

  #of(entity: Entity): unknown {
    if (entity.kind === 'unread') return new Unknown(entity);
    const id = idOf(entity);
    if (this.#made.has(id)) return this.#made.get(id);
    if (entity.kind === 'foreign') return this.#foreign(entity);
    const value = entity.kind === 'module' ? this.#namespace(entity) : this.#own(entity);
    this.#made.set(id, value);
    if (Object(value) !== value) return value;
    this.#entities.set(value as object, entity);
    const declared = entity.kind === 'own' && classOf(entity);
    if (declared) this.#inherit(value as object, this.#names.values.baseOf(declared));
    for (const name of namesIn(entity, this.#names)) this.#offer(value as object, entity, name);
    return value;
  }

  /** Node's own modules are not the application's, so they are themselves. */
  #foreign(foreign: Foreign): unknown {
    const root = foreign.key ? builtIn(foreign.key) : globalThis;
    return foreign.path.reduce<unknown>((holder, key) => Object(holder)[key], root) ?? new Unknown();
  }

  #namespace({ scope: { file } }: Module): object {
    if (file.isModule) return Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } });
    return file.compiled ? Object.defineProperty({}, '__esModule', { value: true }) : {};
  }

  #own(own: Own): unknown {
    const declared = classOf(own);
    if (declared) return this.#class(declared.node, own.name);
    const declarations = declarationsOf(own, 'value');
    // Of overloads, the last is the one that runs.
    const { node, scope } =
      declarations.findLast((it) => isFunction(initialOf(it.node) ?? it.node)) ??
      declarations[0] ??
      own.declarations[0]!;
    const holder = own.site?.node ?? node;
    const method = holder.type === 'MethodDefinition' || ('method' in holder && holder.method);
    const fn = node.type === 'MethodDefinition' ? node.value : node;
    if (isFunction(fn)) return this.#withMethods(hollowFunction(fn, own.name, method), own);
    if (node.type === 'Literal') return node.value;
    if (NOT_FUNCTIONS.test(node.type)) return {};
    return new Unknown(scope.file.unread(`only running ${scope.file.name} would tell what ${own.name} is`, node));
  }

  #class(node: Class, name: string): object {
    const methods = node.body.body.filter((it) => it.type === 'MethodDefinition' && !it.static);
    const [constructor] = methods
      .filter((it) => 'kind' in it && it.kind === 'constructor')
      .map(initialOf)
      .slice(-1);
    const hollow = constructor
      ? class {
          constructor() {}
        }
      : class {};
    for (const it of methods) {
      const key = keyOf(it);
      if (key === undefined || it.type !== 'MethodDefinition' || it.kind === 'constructor') continue;
      const fn = hollowFunction(it.value, key, true);
      Object.defineProperty(hollow.prototype, key, {
        configurable: true,
        [it.kind === 'method' ? 'value' : it.kind]: fn,
      });
    }
    return shaped(
      hollow,
      name,
      constructor && 'params' in constructor ? lengthOf(constructor.params as ParamPattern[]) : 0,
    );
  }

  /** The methods of a class in the old style, which are assigned to its function's prototype. */
  #withMethods(fn: object, { attached }: Own): object {
    for (const [key, { node }] of attached ?? []) {
      const [, name] = /^prototype\.(.+)/s.exec(key) ?? [];
      if (name && isFunction(node) && 'prototype' in fn)
        Reflect.set(fn.prototype as object, name, hollowFunction(node, name, false));
    }
    return fn;
  }

  #inherit(hollow: object, base: Entity | undefined): void {
    const value = base && this.#of(base);
    if (typeof value !== 'function' || !value.prototype) return;
    // These refuse a class that extends itself, without a throw.
    if (Reflect.setPrototypeOf(hollow, value))
      Reflect.setPrototypeOf(Reflect.get(hollow, 'prototype'), value.prototype);
  }

  /** A member's copy is made only when it is read. */
  #offer(holder: object, entity: Entity, name: string): void {
    const member = Object.hasOwn(holder, name) ? undefined : this.#names.member(entity, name, 'emitted');
    if (member) Object.defineProperty(holder, name, { enumerable: true, get: () => this.#of(member) });
  }
}
