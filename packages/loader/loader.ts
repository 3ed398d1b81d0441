import type { Callable, Name } from '../model/definitions.js';
import type { Loaded, ModuleRef } from '../model/plan/plan.js';
import { CastlistError } from '../runtime/problem.js';
import type { Guard } from './allow.js';
import type { Caller } from './caller.js';
import { Exports, type Found, type Miss } from './exports.js';
import * as failures from './failures.js';
import { Host, type Importer } from './host.js';
import { Locator, type Reading } from './locate.js';
import { fits } from './members.js';
import { respelling } from './not-found.js';
import { unlessStalled } from './stall.js';

export interface LoaderOptions {
  allow?: readonly string[] | undefined;
  /** The folders that the globs of `allow` start from. */
  anchors: readonly string[];
  importer?: Importer | undefined;
  caller?: Caller | undefined;
  /** Resolve packages as an ES module would, whatever the application is. */
  asModule?: boolean | undefined;
}

/** A name whose modules have been found and allowed, but not yet imported. */
export interface Located extends failures.Asked {
  groups: Reading[][];
  /** No such file was found, and only the host's importer may know it. */
  guessed?: boolean;
}

/** Goes from a name to a class in two steps, so that every name can be vetted before any module runs. */
export class Loader {
  readonly #options: LoaderOptions;
  readonly #host: Host;
  readonly #locator: Locator;
  readonly #modules = new Map<string, Promise<Exports>>();
  #guard: Guard | undefined;

  constructor(options: LoaderOptions) {
    const { allow, anchors, asModule, caller, importer } = (this.#options = options);
    this.#host = new Host(caller, importer);
    // A file's own roots must not choose which copy of an allowed package is meant.
    this.#locator = new Locator({ packagesFrom: allow && anchors, asModule }, this.#host);
  }

  async locate(name: Name, subject: string): Promise<Located> {
    const { allow, anchors, importer } = this.#options;
    const groups = await this.#locator.locate(name);
    if (!groups.length) {
      if (!importer || allow || !name.module) throw new CastlistError([this.#locator.notFound(name, subject)]);
      const guess = { module: { specifier: name.module }, members: name.members };
      return { name, subject, groups: [[guess]], guessed: true };
    }
    for (const { module } of groups.flat()) if (module.file) this.#host.located.add(module.file);
    if (!allow) return { name, subject, groups };
    const guard = (this.#guard ??= new (await import('./allow.js')).Guard(allow, anchors));
    const allowed = groups.map((group) => group.filter((it) => guard.allows(it.module))).filter((it) => it.length);
    if (!allowed.length) failures.notAllowed({ name, subject }, groups[0]![0]!.module, allow, anchors);
    return { name, subject, groups: allowed };
  }

  /** Imports the module for its side effects. */
  async preload(located: Located): Promise<ModuleRef> {
    const { module } = located.groups[0]![0]!;
    await this.#import(module, located);
    return module;
  }

  async load(located: Located, want: failures.Want): Promise<Loaded> {
    let unfit: Found | undefined;
    let miss: Miss | undefined;
    for (const group of located.groups) {
      let chosen: Found | undefined;
      for (const reading of group) {
        // The caller may be awaiting us, so it is not imported merely to look for a rival.
        if (chosen && this.#host.isCaller(reading.module.file)) continue;
        const result = await this.#read(reading, located);
        if ('missing' in result) miss ??= result;
        else {
          for (const found of result) {
            if (!fits(found.value, want)) unfit ??= found;
            else if (chosen && chosen.value !== found.value) failures.ambiguous(located, chosen, found);
            else chosen ??= found;
          }
        }
      }
      if (!chosen) continue;
      const { value, owner, module, members, access, passed } = chosen;
      if (passed.some((it) => this.#guard?.isModule(it))) failures.throughModule(located);
      return { value: value as Callable, owner, module, members, access };
    }
    if (unfit) failures.unfit(located, unfit.value, want);
    return failures.missing(located, miss!, respelling(located.name, this.#host.folders));
  }

  async #read(reading: Reading, located: Located): Promise<Found[] | Miss> {
    const exports = await this.#import(reading.module, located);
    try {
      return exports.find(reading);
    } catch (cause) {
      // Reading an export runs code if it is a getter, and throws if its module is still loading.
      return failures.failed(located, reading.module, cause);
    }
  }

  async #import(module: ModuleRef, located: Located): Promise<Exports> {
    const target = module.file ?? module.specifier!;
    if (!this.#modules.has(target)) {
      const imported = unlessStalled(this.#host.import(target, located.name.roots[0]!));
      this.#modules.set(
        target,
        imported.then(({ exports, commonJs }) => new Exports(exports, commonJs)),
      );
    }
    try {
      return await this.#modules.get(target)!;
    } catch (cause) {
      // A lazy binding is tried again.
      this.#modules.delete(target);
      if (!located.guessed) failures.failed(located, module, cause);
      throw new CastlistError([{ ...this.#locator.notFound(located.name, located.subject), cause }]);
    }
  }
}
