import { join } from 'node:path';
import { resolveExports, resolveImports, type PathConditions, type PathConditionsMap } from 'resolve-pkg-maps';
import type satisfies from 'semver/functions/satisfies.js';
import { hostRequire } from '../../loader/host/caller.js';
import type { DiskView } from '../../project/disk-view.js';
import { installedPackage, type Manifest, type Package } from '../../project/packages.js';
import type { Mode, ResolutionRules } from './resolution-rules.js';

/** The version that is assumed where TypeScript is not installed, as in production. */
const CURRENT_COMPILER = '6.0.0';

/** Where a package.json sends an import. Node's own resolver cannot be asked for `types`, nor for files that are not built. */
export class PackageEntries {
  readonly #disk: DiskView;

  constructor(disk: DiskView) {
    this.#disk = disk;
  }

  /** The paths that `exports` gives for a subpath, the best first. */
  exported({ folder, manifest: { exports } }: Package, subpath: string, rules: ResolutionRules, mode: Mode): string[] {
    return targetsOf(() => resolveExports(this.#active(exports, rules, mode), subpath, [])).map((it) =>
      join(folder, it),
    );
  }

  /** What `imports` gives for a specifier such as `#db`: absolute paths, or specifiers of packages. */
  imported(
    { folder, manifest: { imports } }: Package,
    specifier: string,
    rules: ResolutionRules,
    mode: Mode,
  ): string[] {
    const targets = targetsOf(() =>
      resolveImports(this.#active(imports, rules, mode) as PathConditionsMap, specifier, []),
    );
    return targets.map((it) => (it.startsWith('.') ? join(folder, it) : it));
  }

  /** The paths that the fields older than `exports` give for a subpath, the best first. */
  legacy({ folder, manifest }: Package, subpath: string, { goal }: ResolutionRules): string[] {
    const { typings, types, main } = manifest;
    const named = subpath ? [subpath] : [...(goal === 'types' ? [typings, types] : []), main, 'index'];
    return named
      .filter((it) => typeof it === 'string')
      .flatMap((it) => [...(goal === 'types' ? this.#byTypesVersions(manifest, it) : []), it])
      .map((it) => join(folder, it));
  }

  /**
   * Turns each object of conditions into the list of those targets whose conditions hold. The library would give only the
   * first, but the compiler goes on to the next when a target has no declarations.
   */
  #active(map: unknown, rules: ResolutionRules, mode: Mode): PathConditions {
    if (typeof map !== 'object' || !map) return map as PathConditions;
    const entries = Object.entries(map).map(([key, it]) => [key, this.#active(it, rules, mode)] as const);
    if (entries.some(([key]) => /^[.#]/.test(key))) return Object.fromEntries(entries);
    const conditions = ['default', ...rules.conditions(mode)];
    const holds = (key: string): boolean =>
      conditions.includes(key) || (key.startsWith('types@') && rules.goal === 'types' && this.#fits(key.slice(6)));
    const targets: unknown[] = entries.filter(([key]) => Array.isArray(map) || holds(key)).flatMap(([, it]) => it);
    // A null says that there is no such module under that condition.
    return (targets.includes(null) ? [...targets.slice(0, targets.indexOf(null)), null] : targets) as PathConditions;
  }

  /** What the first table of `typesVersions` that fits the compiler makes of a path, by its most exact pattern. */
  #byTypesVersions({ typesVersions }: Manifest, path: string): string[] {
    const [, table] = Object.entries(typesVersions ?? {}).find(([range]) => this.#fits(range)) ?? [];
    const plain = path.replace(/^\.\//, '');
    const matches = Object.entries(table ?? {}).flatMap(([pattern, targets]) => {
      const [before = '', after] = pattern.split('*');
      const fits = after === undefined ? plain === before : plain.startsWith(before) && plain.endsWith(after);
      const middle = plain.slice(before.length, plain.length - (after?.length ?? 0));
      const paths = [targets].flat().map((it) => String(it).replace('*', () => middle));
      return fits ? [{ paths, exactness: after === undefined ? Infinity : before.length }] : [];
    });
    return matches.sort((a, b) => b.exactness - a.exactness)[0]?.paths ?? [];
  }

  /** Whether the application's version of TypeScript is in a range. */
  #fits(range: string): boolean {
    const [version = CURRENT_COMPILER] = this.#disk.applicationFolders.flatMap(
      (folder) => installedPackage('typescript', folder, this.#disk)?.manifest.version ?? [],
    );
    // Few packages need the library, so it is loaded only here.
    const isInRange: typeof satisfies = hostRequire()('semver/functions/satisfies');
    return isInRange(version, range, { includePrerelease: true });
  }
}

/** The library throws for a map that is missing or invalid, and for a path that the map leaves out. */
function targetsOf(resolve: () => string[]): string[] {
  try {
    return resolve();
  } catch {
    return [];
  }
}
