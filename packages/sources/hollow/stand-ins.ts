import { isHolder } from '../../loader/importing/members.js';
import type { Unread } from '../../model/declared.js';
import { foreignName, idOf, type Entity, type Foreign, type Module } from '../names/entities.js';
import { namesIn } from '../names/listing.js';
import type { Names } from '../names/names.js';
import { classOf } from '../names/values.js';
import { isFunction } from '../syntax/nodes.js';
import { declarationsOf, type Own } from '../syntax/scope.js';
import { builtIn } from '../types/built-ins.js';
import { namedByNode } from './commonjs-names.js';
import { hollowClass, hollowFunction, hollowUnknown, withMethods } from './functions.js';

/** What a host's `import` gives. */
export interface Imported {
  exports: unknown;
  commonJs: boolean;
}

const NEVER_A_FUNCTION =
  /^(TemplateLiteral|(Array|Unary|Binary|Object)Expression|TS(Enum|Module)Declaration|TSEnumMember)$/;

const namespace = (): Record<string, unknown> => Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } });

/**
 * Hollow copies of what modules export. Whatever judges an imported value can judge one of these, so no rule needs a
 * second form for sources.
 */
export class StandIns {
  readonly #names: Names;
  readonly #made = new Map<string, unknown>();
  readonly #entities = new WeakMap<object, Entity>();
  readonly #unknown = new WeakMap<object, Unread>();

  constructor(names: Names) {
    this.#names = names;
  }

  /** What a stand-in is a copy of. */
  entityOf(value: unknown): Entity | undefined {
    return this.#entities.get(value as object);
  }

  /** Why it is not known what a stand-in stands for, if it is not. */
  whyUnknown(value: unknown): Unread | undefined {
    return this.#unknown.get(value as object);
  }

  /** A stand-in for what only running would tell. */
  unknown(name: string, why: Unread, key = `${why.reason} ${name}`): unknown {
    if (!this.#made.has(key)) this.#made.set(key, hollowUnknown(name));
    this.#unknown.set(this.#made.get(key) as object, why);
    return this.#made.get(key);
  }

  /** What importing the module would give. */
  imported(module: Module): Imported {
    const { whole, file } = module.scope;
    if (!whole && (file.isModule || file.typed)) return { exports: this.#of(module), commonJs: false };
    const exports = namespace();
    const inner = (exports.default = this.#of(this.#names.wholeOf(module, 'emitted') ?? module));
    if (whole && isHolder(inner)) {
      // Its copy may have been made before, on a way that did not pass through this module.
      for (const name of namesIn(module, this.#names)) this.#offer(inner, module, name);
      if (file.compiled) Reflect.defineProperty(inner, '__esModule', { value: true });
    }
    for (const name of namedByNode(module, this.#names.modules)) this.#offer(exports, module, name);
    return { exports, commonJs: true };
  }

  #of(entity: Entity): unknown {
    if (entity.kind === 'unread') return this.unknown('default', entity);
    const id = idOf(entity);
    if (this.#made.has(id)) return this.#made.get(id);
    if (entity.kind === 'foreign') return this.#foreign(entity);
    const value = entity.kind === 'module' ? this.#module(entity) : this.#own(entity);
    this.#made.set(id, value);
    if (!isHolder(value)) return value;
    this.#entities.set(value, entity);
    const declared = entity.kind === 'own' && classOf(entity);
    if (declared) this.#inherit(value, this.#names.values.baseOf(declared));
    for (const name of namesIn(entity, this.#names)) this.#offer(value, entity, name);
    return value;
  }

  /** Node's own modules and globals are not the application's, so they are themselves. */
  #foreign(foreign: Foreign): unknown {
    const root = foreign.key ? builtIn(foreign.key) : globalThis;
    const value = foreign.path.reduce<unknown>((holder, key) => Object(holder)[key], root);
    const name = foreignName(foreign);
    return value ?? this.unknown(name, { kind: 'unread', reason: `only its host has ${name}` });
  }

  #module({ scope: { file } }: Module): object {
    if (file.isModule) return namespace();
    return file.compiled ? Object.defineProperty({}, '__esModule', { value: true }) : {};
  }

  #own(own: Own): unknown {
    const declared = classOf(own);
    // With types, a stand-in serves only to choose among exports, where no method counts.
    if (declared) return this.#names.modules.goal === 'code' ? hollowClass(declared.node, own.name) : class {};
    const written = declarationsOf(own, 'value').filter(({ node }) => node.type !== 'TSModuleDeclaration');
    // Of overloads, the last is the one that runs.
    const { node, scope } = written.at(-1) ?? own.declarations[0]!;
    const holder = own.site?.node ?? node;
    const method = holder.type === 'MethodDefinition' || ('method' in holder && holder.method);
    const fn = node.type === 'MethodDefinition' && node.kind === 'method' ? node.value : node;
    if (isFunction(fn)) return withMethods(hollowFunction(fn, own.name, method), own);
    if (node.type === 'Literal') return node.value;
    if (NEVER_A_FUNCTION.test(node.type)) return {};
    return this.unknown(own.name, scope.file.unread(`${scope.file.name} computes it as it runs`, node), own.id);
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
