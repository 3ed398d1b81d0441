import type { Unread } from '../../model/declared.js';
import type { ModuleRef } from '../../model/definitions.js';
import { once } from '../../model/groups.js';
import type { DiskView } from '../../project/disk-view.js';
import { inNodeModules, isTypeScript } from '../../project/file-kinds.js';
import { display, slashes } from '../../project/paths.js';
import { reason } from '../../runtime/problem.js';
import { ImportResolver } from '../modules/import-resolver.js';
import type { Goal } from '../modules/resolution-rules.js';
import type { SourceFile, ScopedNode } from '../syntax/lexical-scope.js';
import type { ExternalName, Module } from './entities.js';
import { ProjectSources } from './project-sources.js';

/** Gives the parsed form of a file with that text. */
export type ParseFile = (path: string, text: string) => SourceFile;

export type OpenedModule = Module | ExternalName | Unread;

/** Opens the modules that imports and a config's names lead to. */
export class ModuleReader {
  readonly #disk: DiskView;
  readonly #resolver: ImportResolver;
  readonly #parsed: ParseFile;
  readonly #projectSources: ProjectSources;
  readonly #texts = new Map<string, string | Unread>();
  readonly #opened = new Map<string, Module | Unread>();

  constructor(
    readonly goal: Goal,
    disk: DiskView,
    parsed: ParseFile,
  ) {
    this.#disk = disk;
    this.#parsed = parsed;
    this.#projectSources = new ProjectSources(disk);
    this.#resolver = new ImportResolver(disk, goal);
  }

  /** The module that the loader has found for a name in a config. */
  located(module: ModuleRef): OpenedModule {
    const found = this.#resolver.located(module);
    return found ? this.#open(found) : { kind: 'unread', reason: `${module.specifier} cannot be found` };
  }

  /** The module that an import leads to. `where` is the import's syntax. */
  imported(specifier: string, where: ScopedNode): OpenedModule {
    const { file } = where.scope;
    const found = this.#resolver.imported(specifier, file.path);
    if (found) return this.#open(found);
    const cure = this.#resolver.hintFor(specifier, file.path);
    return file.unread(`${file.name} imports ${specifier}, which cannot be found`, where.node, cure);
  }

  /** Where `specifier` leads from a file, without opening it. */
  find(specifier: string, from: string): ModuleRef | undefined {
    return this.#resolver.imported(specifier, from);
  }

  /** The files of the project of `from` that may declare a global type `name`. The others are not parsed. */
  filesDeclaring(name: string, from: string): SourceFile[] {
    const declaration = new RegExp(`\\b(interface|type|class|enum)\\s+${name.replaceAll('$', '\\$')}\\b`);
    return this.#projectSources.around(from).flatMap((path) => {
      const text = once(this.#texts, path, () => this.#read(path));
      const module =
        typeof text === 'string' && declaration.test(text) ? this.#module(this.#disk.real(path)) : undefined;
      return module?.kind === 'module' ? [module.scope.file] : [];
    });
  }

  #open({ file, specifier }: ModuleRef): OpenedModule {
    if (file === undefined) return { kind: 'external', key: specifier!, module: specifier!, path: [] };
    const packaged = this.goal === 'types' && inNodeModules(file);
    const opened = packaged && !isTypeScript(file) ? undefined : this.#module(file);
    // A package's declaration file with no import or export has `declare module 'x'` blocks, which are not read.
    if (opened && !(packaged && opened.kind === 'module' && !opened.scope.file.isModule)) return opened;
    return {
      kind: 'external',
      key: file,
      module: specifier ?? slashes(file).replace(/.*\/node_modules\//, ''),
      path: [],
    };
  }

  #module(path: string): Module | Unread {
    return once(this.#opened, path, () => {
      const text = this.#read(path);
      if (typeof text !== 'string') return text;
      const { syntaxError, scope } = this.#parsed(path, text);
      return syntaxError ?? { kind: 'module', scope };
    });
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
