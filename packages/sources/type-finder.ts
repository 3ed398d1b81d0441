import { join } from 'node:path';
import { Locator, type Interpretation } from '../loader/finding/locator.js';
import type { Type } from '../model/declared.js';
import type { Name, ModuleRef } from '../model/definitions.js';
import { isPath } from '../model/reading/names.js';
import type { DiskView } from '../project/disk-view.js';
import { namesIn } from './names/member-names.js';
import type { NameResolver } from './names/name-resolver.js';
import { unreadType } from './types/compose.js';
import type { TypeQueries } from './types/type-context.js';

const unread = (reason: string, { text }: Name): Type => ({ kind: 'unread', reason, text });

/** Finds the type that a name in a config stands for. */
export class TypeFinder {
  readonly #types: TypeQueries;
  readonly #names: NameResolver;
  readonly #locator: Locator;

  constructor(types: TypeQueries, disk: DiskView) {
    this.#locator = new Locator({ types: true, disk });
    this.#types = types;
    this.#names = types.names;
  }

  /** The names of the types that a module exports. */
  namesIn(module: ModuleRef): string[] {
    const opened = this.#names.modules.located(module);
    return namesIn(opened, this.#names).filter((name) => this.#names.member(opened, name, 'type'));
  }

  /** If the type is generic, it takes its type arguments from `args`. */
  async find(name: Name, args: readonly Type[] = []): Promise<Type> {
    if (name.given) return unread(`${name.text} was given in code, so its source is not known`, name);
    const readings = (await this.#locator.locate(name).catch(() => [])).flat();
    const types = [...readings, ...this.#typesOnly(name)].flatMap((reading) =>
      this.#pathsOf(reading).flatMap((path) => this.#type(reading.module, path, args) ?? []),
    );
    const found = types.find((it) => it.kind !== 'unread') ?? types[0];
    return found ?? unread(`${name.text} names no type that is declared`, name);
  }

  /** The path from a module's exports, through any namespaces, to the type that a name refers to. */
  pathOf(reading: Interpretation): string[] | undefined {
    const paths = this.#pathsOf(reading).filter((path) => this.#type(reading.module, path));
    return paths.find((path) => this.#type(reading.module, path)!.kind !== 'unread') ?? paths[0];
  }

  /** Finds a package that holds nothing but types, which Node's own resolution does not. */
  #typesOnly({ module, members, roots }: Name): Interpretation[] {
    if (module === undefined || isPath(module)) return [];
    const found = roots.flatMap((root) => this.#names.modules.find(module, join(root, 'index.ts')) ?? []);
    return found.map((it) => ({ module: it, members }));
  }

  /** The paths that a name may mean. A bare file means the type with the file's name, its default type, or its only type. */
  #pathsOf({ module, members, stem }: Interpretation): string[][] {
    if (members.length) return [members, ...(stem ? [[stem, ...members]] : [])];
    const all = this.namesIn(module);
    return [...(stem ? [[stem]] : []), ['default'], ...(all.length === 1 ? [all] : [])];
  }

  #type(module: ModuleRef, path: readonly string[], args: readonly Type[] = []): Type | undefined {
    const opened = this.#names.modules.located(module);
    const entity = this.#names.memberAt(opened, path, 'type');
    const type = entity && this.#types.named(entity, args);
    return type?.kind === 'unread' ? unreadType(type, path.join('.')) : type;
  }
}
