import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import type * as PackageMaps from 'resolve-pkg-maps';
import type { PathConditions, PathConditionsMap } from 'resolve-pkg-maps';
import { hostRequire } from '../../loader/host/caller.js';
import { conditions } from '../../loader/host/conditions.js';
import { upFrom } from '../../project/disk.js';
import type { Disk } from './disk.js';

/** Where a package.json says that an import leads. Node's own resolver cannot be asked for `types`, nor for what is not built. */

/** Loaded only for a type that comes from a package. */
const library = (): typeof PackageMaps => hostRequire()('resolve-pkg-maps');

interface Manifest {
  name?: unknown;
  dependencies?: object;
  peerDependencies?: object;
  main?: unknown;
  types?: unknown;
  typings?: unknown;
  typesVersions?: Record<string, Record<string, string[]>>;
  exports?: PathConditions;
  imports?: PathConditionsMap;
}

export interface Package {
  /** With links followed. */
  folder: string;
  manifest: Manifest;
}

function packageAt(folder: string, disk: Disk): Package | undefined {
  const manifest = disk.json<Manifest>(join(folder, 'package.json'));
  return manifest && { folder, manifest };
}

/** The package that a folder is in: the nearest, or the nearest with the name `name`. */
export function packageAround(folder: string, disk: Disk, name?: string): Package | undefined {
  for (const at of upFrom(folder)) {
    if (basename(at) === 'node_modules') break;
    const found = packageAt(at, disk);
    if (found && (name === undefined || found.manifest.name === name)) return found;
  }
  return undefined;
}

/** The package that a module in `folder` gets by that name. */
export function findPackage(name: string, folder: string, disk: Disk): Package | undefined {
  const own = packageAround(folder, disk);
  if (own?.manifest.name === name && own.manifest.exports) return own;
  const candidates = process.versions.pnp ? fromYarn(name, folder) : [];
  for (const at of upFrom(folder)) candidates.push(join(at, 'node_modules', name));
  const found = candidates.find((it) => disk.isFolder(it));
  return found === undefined
    ? undefined
    : (packageAt(disk.real(found), disk) ?? { folder: disk.real(found), manifest: {} });
}

function fromYarn(name: string, folder: string): string[] {
  const issuer = join(folder, 'index.js');
  try {
    return [createRequire(issuer)('pnpapi').resolveToUnqualified(name, issuer) ?? []].flat();
  } catch {
    return [];
  }
}

/** What `resolve` gives for `import`, and then for `require`. The compiler knows nothing of `module-sync`. */
function underEither(typed: boolean, resolve: (conditions: string[]) => string[]): string[] {
  return (['import', 'require'] as const).flatMap((kind) => {
    try {
      return resolve(typed ? ['types', ...conditions(kind).filter((it) => it !== 'module-sync')] : conditions(kind));
    } catch {
      return [];
    }
  });
}

/**
 * The paths that `subpath` of a package may be, the best first. Whoever imports a package with a build for each module
 * system gets the same one, so that its types have one identity.
 */
export function entriesOf({ folder, manifest }: Package, subpath: string, typed: boolean): string[] {
  const { exports, types, typings, main } = manifest;
  const exported = exports ? underEither(typed, (it) => library().resolveExports(exports, subpath, it)) : [];
  const declared = typed && !subpath ? [types, typings] : [];
  const lying = subpath ? [subpath] : [main, 'index'];
  const named = exports ? declared : [...declared, ...lying];
  const paths = named
    .filter((it) => typeof it === 'string')
    .flatMap((it) => [...(typed ? versioned(manifest, it) : []), it]);
  return [...exported, ...paths].map((it) => join(folder, it));
}

/** What `typesVersions` makes of a path, for a current compiler. */
function versioned({ typesVersions }: Manifest, path: string): string[] {
  const [, table] = Object.entries(typesVersions ?? {}).find(([range]) => !range.includes('<')) ?? [];
  const plain = path.replace(/^\.\//, '');
  return Object.entries(table ?? {}).flatMap(([pattern, targets]) => {
    const [before = '', after] = pattern.split('*');
    const fits = after === undefined ? plain === before : plain.startsWith(before) && plain.endsWith(after);
    const middle = plain.slice(before.length, plain.length - (after?.length ?? 0));
    return fits ? [targets].flat().map((it) => String(it).replace('*', () => middle)) : [];
  });
}

/** What a subpath import such as `#db` may be: absolute paths, or names of packages. */
export function importsOf(specifier: string, file: string, typed: boolean, disk: Disk): string[] {
  const { folder = '', manifest: { imports } = {} } = packageAround(dirname(file), disk) ?? {};
  const targets = imports ? underEither(typed, (it) => library().resolveImports(imports, specifier, it)) : [];
  return targets.map((it) => (it.startsWith('.') ? join(folder, it) : it));
}
