import type { ModuleRef, Loaded } from '../model/definitions.js';
import * as failures from './name-problems.js';
import type { Finder, Located } from './finding/finder.js';
import type { Interpretation } from './finding/locator.js';
import { respelling } from './finding/not-found.js';
import type { Host } from './host/host.js';
import type { Exports, FoundExport, MissingExport } from './importing/exports.js';
import { ImportHints } from './importing/import-hint.js';
import { fits, type ExportKind } from './importing/members.js';
import { ModuleCache, type ModuleOpener } from './importing/module-cache.js';

/** Imports what a `Finder` has located, and takes from it what the name asks for. */
export class Loader {
  readonly finder: Finder;
  readonly modules: ModuleCache;
  readonly #host: Host;
  readonly #hints: ImportHints;

  constructor(finder: Finder, opener: ModuleOpener = finder.host) {
    this.finder = finder;
    this.#host = finder.host;
    this.modules = new ModuleCache(opener);
    this.#hints = new ImportHints((specifier, folder) => finder.locator.follow(specifier, folder));
  }

  /** Runs the modules that `load` will need for these, in this order, as static imports would. */
  async run(all: readonly Located[]): Promise<void> {
    const wanted = all.flatMap(({ name, groups }) =>
      groups[0]!
        .filter(({ module }, index) => index === 0 || !this.#host.isCaller(module.file))
        .map(({ module }) => ({ module, root: name.roots[0]! })),
    );
    await this.modules.run(wanted);
  }

  /** Imports the module for its side effects. */
  async preload(located: Located): Promise<ModuleRef> {
    const { module } = located.groups[0]![0]!;
    await this.#import(module, located);
    return module;
  }

  async load(located: Located, want: ExportKind): Promise<Loaded<unknown>> {
    let wrongKind: FoundExport | undefined;
    let miss: MissingExport | undefined;
    for (const group of located.groups) {
      let chosen: FoundExport | undefined;
      for (const reading of group) {
        // The caller may be awaiting the container, so it is not imported just to check for an ambiguity.
        if (chosen && this.#host.isCaller(reading.module.file)) continue;
        const result = await this.#read(reading, located, want);
        if ('missing' in result) miss ??= result;
        else {
          for (const found of result) {
            if (!fits(found.value, want)) wrongKind ??= found;
            else if (chosen && !Object.is(chosen.value, found.value)) failures.ambiguous(located, chosen, found);
            else chosen ??= found;
          }
        }
      }
      if (!chosen) continue;
      const { reached, ...loaded } = chosen;
      if (reached.some((it) => this.finder.forbids(it))) failures.throughModule(located);
      return loaded;
    }
    if (wrongKind) failures.wrongKind(located, wrongKind.value, want);
    return failures.missing(located, miss!, respelling(located.name, this.#host.folders));
  }

  async #read(reading: Interpretation, located: Located, want: ExportKind): Promise<FoundExport[] | MissingExport> {
    const exports = await this.#import(reading.module, located);
    try {
      return exports.find(reading, want);
    } catch (cause) {
      // Reading an export runs code if it is a getter, and throws if its module is still loading.
      return this.#fail(located, reading.module, cause);
    }
  }

  async #import(module: ModuleRef, located: Located): Promise<Exports> {
    try {
      return await this.modules.import({ module, root: located.name.roots[0]! });
    } catch (cause) {
      if (located.guessed) throw this.finder.notFound(located, cause);
      return this.#fail(located, module, cause);
    }
  }

  async #fail(located: Located, module: ModuleRef, cause: unknown): Promise<never> {
    return failures.failed(located, module, cause, await this.#hints.hint(cause, module.file));
  }
}
