import { inNodeModules, isTypeScript } from '../../loader/folders.js';
import type { Unread } from '../../model/declared.js';
import type { ModuleRef } from '../../model/definitions.js';
import { once } from '../../model/groups.js';
import { display, slashes } from '../../providers/paths.js';
import { reason } from '../../runtime/problem.js';
import type { Disk } from '../modules/disk.js';
import { Resolver, type Goal } from '../modules/resolver.js';
import type { SourceFile, Written } from '../syntax/scope.js';
import type { Foreign, Module } from './entities.js';

/** Gives the file with that text, parsed. */
export type Parsed = (path: string, text: string) => SourceFile;

export type Opened = Module | Foreign | Unread;

/** Opens the modules that imports and a config's names lead to. */
export class Modules {
  readonly #disk: Disk;
  readonly #resolver: Resolver;
  readonly #parsed: Parsed;
  readonly #opened = new Map<string, Module | Unread>();

  constructor(
    readonly goal: Goal,
    disk: Disk,
    parsed: Parsed,
  ) {
    this.#disk = disk;
    this.#parsed = parsed;
    this.#resolver = new Resolver(disk, goal);
  }

  located(module: ModuleRef): Opened {
    const found = this.#resolver.located(module);
    return found ? this.#open(found) : { kind: 'unread', reason: `${module.specifier} cannot be found` };
  }

  /** `where` is the import. */
  imported(specifier: string, where: Written): Opened {
    const { file } = where.scope;
    const found = this.#resolver.imported(specifier, file.path);
    if (found) return this.#open(found);
    const cure = /^[.#/]/.test(specifier)
      ? undefined
      : 'Packages under @types are not read, since production lacks them.';
    return file.unread(`${file.name} imports ${specifier}, which cannot be found`, where.node, cure);
  }

  /** Where `specifier` leads from a file, without opening it. */
  find(specifier: string, from: string): ModuleRef | undefined {
    return this.#resolver.imported(specifier, from);
  }

  #open({ file, specifier }: ModuleRef): Opened {
    if (file === undefined) return { kind: 'foreign', key: specifier!, module: specifier!, path: [] };
    const packaged = this.goal === 'types' && inNodeModules(file);
    const opened = packaged && !isTypeScript(file) ? undefined : once(this.#opened, file, () => this.#parse(file));
    // Declarations that are no module say `declare module 'x'`, in files that only the compiler gathers.
    if (opened && !(packaged && opened.kind === 'module' && !opened.scope.file.isModule)) return opened;
    return {
      kind: 'foreign',
      key: file,
      module: specifier ?? slashes(file).replace(/.*\/node_modules\//, ''),
      path: [],
    };
  }

  #parse(path: string): Module | Unread {
    if (!/\.[cm]?[jt]sx?$/.test(path)) {
      return { kind: 'unread', reason: `${display(path)} is neither TypeScript nor JavaScript` };
    }
    let text;
    try {
      text = this.#disk.read(path);
    } catch (error) {
      return { kind: 'unread', reason: `${display(path)} cannot be read: ${reason(error)}` };
    }
    const file = this.#parsed(path, text);
    return file.fault ?? { kind: 'module', scope: file.scope };
  }
}
