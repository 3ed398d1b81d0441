import Module from 'node:module';
import { basename, dirname, join, sep } from 'node:path';
import type { PathConditions, PathConditionsMap } from 'resolve-pkg-maps';
import { DiskView } from './disk-view.js';
import { upFrom } from './paths.js';

// Where packages are, in node_modules or under Yarn's Plug'n'Play. Which file of a package is meant is for the caller to say.

/** A package.json, as far as castlist reads it. Nothing in it has been validated. */
export interface Manifest {
  name?: unknown;
  version?: string;
  type?: string;
  dependencies?: object;
  peerDependencies?: object;
  bin?: Record<string, string>;
  main?: unknown;
  types?: unknown;
  typings?: unknown;
  tsconfig?: string;
  typesVersions?: Record<string, Record<string, string[]>>;
  exports?: PathConditions;
  imports?: PathConditionsMap;
}

export interface Package {
  folder: string;
  manifest: Manifest;
}

/** The part of Plug'n'Play's API that castlist uses. Both methods throw for what is not found. */
interface PlugAndPlay {
  resolveToUnqualified(name: string, issuer: string): string | null;
  resolveRequest(specifier: string, issuer: string, options: { conditions: Set<string> }): string | null;
}

/** Yarn's API for a path, if Plug'n'Play manages that path. */
export const plugAndPlayOf = (path: string): PlugAndPlay | undefined =>
  (Module as { findPnpApi?: (path: string) => PlugAndPlay | null }).findPnpApi?.(path) ?? undefined;

/** Cuts `@shop/core/db` into `@shop/core` and `db`. */
export function splitSpecifier(specifier: string): [name: string, subpath: string] {
  const [, name, subpath] = /^((?:\w+:)?(?:@[^/]*\/)?[^/]*)\/?(.*)/s.exec(specifier)!;
  return [name!, subpath!];
}

/** The package in a folder. One with no package.json has an empty manifest. */
export function packageAt(folder: string, disk: DiskView): Package {
  return { folder, manifest: disk.json(join(folder, 'package.json')) ?? {} };
}

/** The package that a folder is in: the nearest, or the nearest that is called `name`. */
export function packageAround(folder: string, disk: DiskView, name?: string): Package | undefined {
  for (const at of upFrom(folder)) {
    if (basename(at) === 'node_modules') break;
    const manifest = disk.json<Manifest>(join(at, 'package.json'));
    if (manifest && (name === undefined || manifest.name === name)) return { folder: at, manifest };
  }
  return undefined;
}

/** The top folder of the package in node_modules that holds a file, if one does. */
export const installedFolderOf = (file: string): string | undefined =>
  /.*[/\\]node_modules[/\\](@[^/\\]+[/\\])?[^/\\]+/.exec(file)?.[0];

function folderFromYarn(name: string, from: string): string | undefined {
  try {
    return plugAndPlayOf(from + sep)?.resolveToUnqualified(name, from + sep) ?? undefined;
  } catch {
    return undefined;
  }
}

/** The package that is installed under `name` for the modules in the folder `from`. Its folder is a real path. */
export function installedPackage(name: string, from: string, disk = new DiskView()): Package | undefined {
  const stores = [...upFrom(from)].map((it) => join(it, 'node_modules')).filter((it) => disk.isFolder(it));
  const folder = folderFromYarn(name, from) ?? stores.map((it) => join(it, name)).find((it) => disk.isFolder(it));
  return folder === undefined ? undefined : packageAt(disk.real(folder), disk);
}

/** The `type` of the package that a folder is in: `''` if it states none, and undefined outside any package. */
export function packageType(folder: string, disk = new DiskView()): string | undefined {
  const found = packageAround(folder, disk);
  return found && (found.manifest.type ?? '');
}

/** Whether Node takes a file for CommonJS, by its extension and its package. */
export function isCommonJs(file: string, disk = new DiskView()): boolean {
  return /\.c[jt]s$/.test(file) || (!/\.m[jt]s$/.test(file) && packageType(dirname(file), disk) !== 'module');
}
