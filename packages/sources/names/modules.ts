import type { Unread } from '../../model/declared.js';
import type { ModuleRef } from '../../model/definitions.js';
import { inNodeModules, isTypeScript } from '../../project/file-kinds.js';
import { display, slashes } from '../../project/paths.js';
import { reason } from '../../runtime/problem.js';
import type { Disk } from '../modules/disk.js';
import { Resolver, type Goal } from '../modules/resolver.js';
import type { SourceFile, Written } from '../syntax/scope.js';
import type { FileText } from '../syntax/trees.js';
import type { Foreign, Module } from './entities.js';

/** Gives the files with those texts, parsed. `inFull` says that the members of their classes will be wanted. */
export type Parsed = (files: readonly FileText[], inFull: boolean) => SourceFile[];

/** Files that are parsed together. More gain nothing, and their trees would all wait in memory. */
const BATCH = 32;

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

  /**
   * Opens modules that will be asked for. Finding, reading and parsing take a sixth less time when each is done for many
   * files in a row, since its code then stays in the processor's cache.
   */
  readAhead(modules: readonly ModuleRef[]): void {
    const files = new Set(modules.map((it) => this.#resolver.located(it)?.file));
    const unopened = [...files].filter((it): it is string => !!it && !inNodeModules(it) && !this.#opened.has(it));
    for (let start = 0; start < unopened.length; start += BATCH) this.#parse(unopened.slice(start, start + BATCH));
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
    const opened = packaged && !isTypeScript(file) ? undefined : this.#module(file);
    // Declarations that are no module say `declare module 'x'`, in files that only the compiler gathers.
    if (opened && !(packaged && opened.kind === 'module' && !opened.scope.file.isModule)) return opened;
    return {
      kind: 'foreign',
      key: file,
      module: specifier ?? slashes(file).replace(/.*\/node_modules\//, ''),
      path: [],
    };
  }

  #module(path: string): Module | Unread {
    if (!this.#opened.has(path)) this.#parse([path]);
    return this.#opened.get(path)!;
  }

  #parse(paths: readonly string[]): void {
    const files: FileText[] = [];
    for (const path of paths) {
      const text = this.#read(path);
      if (typeof text === 'string') files.push({ path, text });
      else this.#opened.set(path, text);
    }
    for (const { path, fault, scope } of this.#parsed(files, this.goal === 'code')) {
      this.#opened.set(path, fault ?? { kind: 'module', scope });
    }
  }

  #read(path: string): string | Unread {
    if (!/\.[cm]?[jt]sx?$/.test(path)) {
      return { kind: 'unread', reason: `${display(path)} is neither TypeScript nor JavaScript` };
    }
    try {
      return this.#disk.read(path);
    } catch (error) {
      return { kind: 'unread', reason: `${display(path)} cannot be read: ${reason(error)}` };
    }
  }
}
