import { dirname, isAbsolute, join, resolve } from 'node:path';
import { resolveExports } from 'resolve-pkg-maps';
import type { DiskView } from './disk-view.js';
import { installedPackage, splitSpecifier } from './packages.js';

/** The entries of `extends`, read off the text. One within a comment is found too, which only watches a file more. */
function extendsIn(text: string): string[] {
  const values = text.match(/(?<="extends"\s*:\s*)(".*?"|\[[^\]]*\])/g) ?? [];
  return values.flatMap((it) => it.match(/".*?"/g) ?? []).map((it) => JSON.parse(it));
}

/** The paths that one entry of `extends` may lead to from a folder. */
function targetsOf(specifier: string, folder: string, disk: DiskView): string[] {
  if (specifier.startsWith('.') || isAbsolute(specifier)) return [resolve(folder, specifier)];
  const [name, subpath] = splitSpecifier(specifier);
  const found = installedPackage(name, folder, disk);
  if (!found) return [];
  const { exports, tsconfig = '' } = found.manifest;
  const paths = exports ? resolveExports(exports, subpath, ['require', 'types']) : [subpath || tsconfig];
  return paths.map((it) => join(found.folder, it));
}

/**
 * Reads a tsconfig and every file that it may extend through `disk`, so that a watcher knows them. get-tsconfig merges
 * those files, but has no way to tell which they were.
 */
export function logTsconfigWithBases(path: string, disk: DiskView): void {
  const files = new Set([path]);
  for (const file of files) {
    try {
      const bases = disk.isFile(file) ? extendsIn(disk.read(file)) : [];
      for (const target of bases.flatMap((it) => targetsOf(it, dirname(disk.real(file)), disk))) {
        files.add(target).add(`${target}.json`).add(join(target, 'tsconfig.json'));
      }
    } catch {
      // get-tsconfig reports what is wrong with the file, which has been logged by now.
    }
  }
}
