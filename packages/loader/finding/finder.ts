import { join, posix } from 'node:path';
import type { Name } from '../../model/definitions.js';
import type { DiskView } from '../../project/disk-view.js';
import { display } from '../../project/paths.js';
import { inheritedRoots } from '../../providers/layers/roots.js';
import { CastlistError } from '../../runtime/problem.js';
import { notAllowed, type Asked } from '../failures.js';
import { isBundled, refuseInBundle } from '../host/bundle.js';
import type { Caller } from '../host/caller.js';
import { Host, type Importer } from '../host/host.js';
import type { Guard } from './allow.js';
import { Locator, type Reading } from './locator.js';
import { hostModule } from './packages.js';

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
export interface Located extends Asked {
  /** The ways to read it under each root that has any. Only a dotted name has more than one. */
  groups: Reading[][];
  /** No such file was found, and only the host's importer may know it. */
  guessed?: boolean;
  /** Why the module that was found may not be the one that was meant. */
  doubt?: string | undefined;
}

/**
 * Finds and vets the modules that names mean, and runs none of them. It remembers each folder that it has listed, so
 * make a new one once files may have come or gone.
 */
export class Finder {
  readonly host: Host;
  readonly #options: FinderOptions;
  readonly locator: Locator;
  #guard: Guard | undefined;

  constructor(options: FinderOptions) {
    const { allow, anchors, asModule, caller, disk, importer } = (this.#options = options);
    this.host = new Host(disk, caller, importer);
    // A file's own roots must not choose which copy of an allowed package is meant.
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
    const guard = (this.#guard ??= new (await import('./allow.js')).Guard(allow, anchors));
    const allowed = groups.map((group) => group.filter((it) => guard.allows(it.module))).filter((it) => it.length);
    if (!allowed.length) notAllowed({ name, subject }, groups[0]![0]!.module, allow, anchors);
    return { ...located, groups: allowed };
  }

  notFound({ name, subject }: Asked, cause?: unknown): CastlistError {
    const problem = this.locator.notFound(name, subject);
    return new CastlistError([cause === undefined ? problem : { ...problem, cause }]);
  }

  /** Whether reaching this object would get round `allow`. */
  forbids(value: unknown): boolean {
    return !!this.#guard?.isModule(value);
  }

  /** An import shares its importer's roots, but a path that climbs out of its own is hardly meant to start from those. */
  #doubt({ name: { module, roots }, subject }: Asked): string | undefined {
    if (!module?.includes('..') || !/^\.\.(\/|$)/.test(posix.normalize(module))) return undefined;
    const root = roots.find((it) => this.host.folders.module(it, module));
    if (!root || !inheritedRoots(roots).includes(root)) return undefined;
    const [meant, taken] = [join(roots[0]!, module), this.host.folders.module(root, module)!].map(display);
    return `${subject} ${module}, but there is no ${meant}, so ${taken} is taken, from its importer's root. If that is meant, write the path from this file's own root.`;
  }
}
