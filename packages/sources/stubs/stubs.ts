import { isObject } from '../../loader/importing/members.js';
import type { Unread } from '../../model/declared.js';
import { once } from '../../model/groups.js';
import { externalText, idOf, type Entity, type ExternalName, type Module } from '../names/entities.js';
import { namesIn } from '../names/member-names.js';
import type { NameResolver } from '../names/name-resolver.js';
import { classOf } from '../names/value-resolver.js';
import { isFunction } from '../syntax/nodes.js';
import { declarationsOf, type SourceSymbol } from '../syntax/lexical-scope.js';
import { hostValueOf } from '../types/node-classes.js';
import { namedByNode } from './commonjs-names.js';
import { stubClass, stubFunction, stubUnknown, withMethods } from './stub-functions.js';

/** The result of importing a module. */
export interface Imported {
  exports: unknown;
  commonJs: boolean;
}

const NEVER_A_FUNCTION =
  /^(TemplateLiteral|(Array|Unary|Binary|Object)Expression|TS(Enum|Module)Declaration|TSEnumMember)$/;

const namespace = (): Record<string, unknown> => Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } });

/**
 * Makes stubs of what modules export: objects with the same names and shapes, and no code. Each check of an imported value
 * also works on a stub, so `--no-import` needs no rules of its own.
 */
export class Stubs {
  readonly #names: NameResolver;
  readonly #made = new Map<string, unknown>();
  readonly #entities = new WeakMap<object, Entity>();
  readonly #unknown = new WeakMap<object, Unread>();

  constructor(names: NameResolver) {
    this.#names = names;
  }

  /** The declaration that a stub stands for. */
  entityOf(value: unknown): Entity | undefined {
    return this.#entities.get(value as object);
  }

  /** For the stub of an unknown value: why that value is not known. */
  whyUnknown(value: unknown): Unread | undefined {
    return this.#unknown.get(value as object);
  }

  /** A stub for a value that only running the module would tell. */
  unknown(name: string, why: Unread, key = `${why.reason} ${name}`): unknown {
    const stub = once(this.#made, key, () => stubUnknown(name));
    this.#unknown.set(stub as object, why);
    return stub;
  }

  /** What importing the module would give. */
  imported(module: Module): Imported {
    const { exportAssignment, file } = module.scope;
    if (!exportAssignment && (file.isModule || file.isTypeScript))
      return { exports: this.#of(module), commonJs: false };
    const exports = namespace();
    const inner = (exports.default = this.#of(this.#names.exportAssignmentOf(module, 'emitted') ?? module));
    if (exportAssignment && isObject(inner)) {
      // The stub may have been made earlier, through another module, and then lacks the members that this one adds.
      for (const name of namesIn(module, this.#names)) this.#defineMember(inner, module, name);
      if (file.hasEsModuleMark) Reflect.defineProperty(inner, '__esModule', { value: true });
    }
    for (const name of namedByNode(module, this.#names.modules)) this.#defineMember(exports, module, name);
    return { exports, commonJs: true };
  }

  #of(entity: Entity): unknown {
    if (entity.kind === 'unread') return this.unknown('default', entity);
    const id = idOf(entity);
    if (this.#made.has(id)) return this.#made.get(id);
    if (entity.kind === 'external') return this.#external(entity);
    const value = entity.kind === 'module' ? this.#module(entity) : this.#symbol(entity);
    this.#made.set(id, value);
    if (!isObject(value)) return value;
    this.#entities.set(value, entity);
    const declared = entity.kind === 'symbol' && classOf(entity);
    if (declared) this.#inherit(value, this.#names.values.baseOf(declared));
    for (const name of namesIn(entity, this.#names)) this.#defineMember(value, entity, name);
    return value;
  }

  /** Node's own modules and globals run none of the application's code, so they need no stubs. */
  #external(external: ExternalName): unknown {
    const value = hostValueOf(external);
    const name = externalText(external);
    return value ?? this.unknown(name, { kind: 'unread', reason: `only its host has ${name}` });
  }

  #module({ scope: { file } }: Module): object {
    if (file.isModule) return namespace();
    return file.hasEsModuleMark ? Object.defineProperty({}, '__esModule', { value: true }) : {};
  }

  #symbol(symbol: SourceSymbol): unknown {
    const declared = classOf(symbol);
    if (declared) return stubClass(declared.node, symbol.name);
    const written = declarationsOf(symbol, 'value').filter(({ node }) => node.type !== 'TSModuleDeclaration');
    // Of overloads, the last is the one that runs.
    const { node, scope } = written.at(-1) ?? symbol.declarations[0]!;
    const holder = symbol.holder?.node ?? node;
    const method = holder.type === 'MethodDefinition' || ('method' in holder && holder.method);
    const fn = node.type === 'MethodDefinition' && node.kind === 'method' ? node.value : node;
    if (isFunction(fn)) return withMethods(stubFunction(fn, symbol.name, method), symbol);
    if (node.type === 'Literal') return node.value;
    if (NEVER_A_FUNCTION.test(node.type)) return {};
    return this.unknown(symbol.name, scope.file.unread(`${scope.file.name} computes it as it runs`, node), symbol.id);
  }

  #inherit(stub: object, base: Entity | undefined): void {
    const value = base && this.#of(base);
    if (typeof value !== 'function' || !value.prototype) return;
    // `Reflect.setPrototypeOf` returns false for a class that extends itself, where `Object`'s would throw.
    if (Reflect.setPrototypeOf(stub, value)) Reflect.setPrototypeOf(Reflect.get(stub, 'prototype'), value.prototype);
  }

  /** Defines a member whose stub is made when it is first read. */
  #defineMember(holder: object, entity: Entity, name: string): void {
    const member = Object.hasOwn(holder, name) ? undefined : this.#names.member(entity, name, 'emitted');
    if (member) Object.defineProperty(holder, name, { enumerable: true, get: () => this.#of(member) });
  }
}
