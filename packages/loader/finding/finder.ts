import { join, posix } from 'node:path';
import type { Name } from '../../model/definitions.js';
import type { DiskView } from '../../project/disk-view.js';
import { display } from '../../project/paths.js';
import { inheritedRoots } from '../../providers/layers/roots.js';
import { CastlistError } from '../../runtime/problem.js';
import { notAllowed, type NameInContext } from '../name-problems.js';
import { isBundled, refuseInBundle } from '../host/bundle.js';
import type { Caller } from '../host/caller.js';
import { Host, type Importer } from '../host/host.js';
import type { AllowList } from './allow.js';
import { Locator, type Interpretation } from './locator.js';
import { hostModule } from './resolve-package.js';

export interface FinderOptions {
  allow?: readonly string[] | undefined;
  /** The folders that the globs of `allow` start from. */
  anchors: readonly string[];
  importer?: Importer | undefined;
  caller?: Caller | undefined;
  /** Resolve packages as an ES module would, whatever the application is. */
  asModule?: boolean | undefined;
  disk?: DiskView;
}

/** A name whose modules have been found and allowed, but not yet imported. */
export interface Located extends NameInContext {
  /** For each root under which the name matches, the ways to interpret it. Only a dotted name has more than one. */
  groups: Interpretation[][];
  /** No file was found, so the name is passed to the `importer` option as it stands. */
  guessed?: boolean;
  /** Why the module that was found may not be the one that was meant. */
  doubt?: string | undefined;
}

/**
 * Finds the modules that names mean and checks them against `allow`, without running any. It caches the folders that it
 * lists, so make a new one once files may have been added or removed.
 */
export class Finder {
  readonly host: Host;
  readonly #options: FinderOptions;
  readonly locator: Locator;
  #allowList: AllowList | undefined;

  constructor(options: FinderOptions) {
    const { allow, anchors, asModule, caller, disk, importer } = (this.#options = options);
    this.host = new Host(disk, caller, importer);
    // With `allow`, a config's own roots must not decide which copy of an allowed package is loaded.
    this.locator = new Locator({ packagesFrom: allow && anchors, asModule }, this.host);
  }

  /** Throws `module-not-found` or `not-allowed`, with a message that `subject` begins. */
  async locate(name: Name, subject: string): Promise<Located> {
    const { allow, anchors, importer } = this.#options;
    if (!importer && isBundled() && !hostModule(name.module ?? name.text)) {
      refuseInBundle(`${subject} ${name.text}, which cannot be imported by its name`, name.at);
    }
    const groups = await this.locator.locate(name);
    if (!groups.length) {
      if (!importer || allow || !name.module) throw this.notFound({ name, subject });
      const guess = { module: { specifier: name.module }, members: name.members };
      return { name, subject, groups: [[guess]], guessed: true };
    }
    for (const group of groups) for (const { module } of group) if (module.file) this.host.located.add(module.file);
    const located = { name, subject, groups, doubt: this.#doubt({ name, subject }) };
    if (!allow) return located;
    const allowList = (this.#allowList ??= new (await import('./allow.js')).AllowList(allow, anchors));
    const allowed = groups.map((group) => group.filter((it) => allowList.allows(it.module))).filter((it) => it.length);
    if (!allowed.length) notAllowed({ name, subject }, groups[0]![0]!.module, allow, anchors);
    return { ...located, groups: allowed };
  }

  notFound({ name, subject }: NameInContext, cause?: unknown): CastlistError {
    const problem = this.locator.notFound(name, subject);
    return new CastlistError([cause === undefined ? problem : { ...problem, cause }]);
  }

  /** Whether reaching this object would get round `allow`. */
  forbids(value: unknown): boolean {
    return !!this.#allowList?.isModule(value);
  }

  /** Warns if a path such as `../db` in an imported config was found only from its importer's root. */
  #doubt({ name: { module, roots }, subject }: NameInContext): string | undefined {
    if (!module?.includes('..') || !/^\.\.(\/|$)/.test(posix.normalize(module))) return undefined;
    const root = roots.find((it) => this.host.folders.module(it, module));
    if (!root || !inheritedRoots(roots).includes(root)) return undefined;
    const [meant, taken] = [join(roots[0]!, module), this.host.folders.module(root, module)!].map(display);
    return `${subject} ${module}, but there is no ${meant}, so ${taken} is taken, from its importer's root. If that is meant, write the path from this file's own root.`;
  }
}
