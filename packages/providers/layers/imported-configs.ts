import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import type { Path } from '../../model/reading/document.js';
import { refuseNearMiss } from '../../model/reading/stray-characters.js';
import type { Report } from '../../model/report.js';
import { real, stat } from '../../project/disk.js';
import { isGlob, splitGlob } from '../../project/globs.js';
import { installedPackage } from '../../project/packages.js';
import { display, slashes, toPath } from '../../project/paths.js';
import { fail } from '../../runtime/problem.js';
import type { Files } from '../files.js';

/** Where a path such as `@shop/core/wiring/` leads, if it starts with a package, or just a scope, that is installed. */
function withinPackage(path: string, folder: string): string | undefined {
  const name = /^(?:@[\w.-]+(?:\/[\w.-]+)?|\w[\w.-]*)(?=\/)/.exec(path)?.[0];
  // A folder of the importer's own hides a package of that name.
  if (!name || stat(join(folder, name))) return undefined;
  const found = installedPackage(name, real(folder));
  return found && join(found.folder, path.slice(name.length));
}

/** The file of an installed package that `path` names: by the package's `exports`, else by its place in the package. */
function fileInPackage(path: string, folder: string): string | undefined {
  const unexported = withinPackage(path, folder);
  try {
    return unexported && createRequire(join(real(folder), 'index.js')).resolve(path);
  } catch {
    return unexported;
  }
}

/** Makes a config's path absolute. If nothing is there, a variable or a stray character in it is reported. */
export function pathFrom({ text, at }: Path, folder: string): string {
  const path = toPath(text, 'this', folder, at);
  if (stat(path)) return path;
  refuseNearMiss(text, 'the path', at);
  const hint = 'Variables are not expanded in paths. Use an overlay for each environment.';
  return text.includes('${') ? fail('invalid-value', 'the path holds a variable', at, { hint }) : path;
}

/** The file that an import names, beside its importer or in an installed package. Undefined if it is a glob. */
export function importedFile(path: Path, folder: string): string | undefined {
  const text = slashes(path.text);
  if (isGlob(text) && !stat(resolve(folder, text))) return undefined;
  return fileInPackage(text, folder) ?? pathFrom(path, folder);
}

/** The files that an import's glob matches, beside its importer or in an installed package. */
export async function importedMatches(path: Path, folder: string, files: Files, report: Report): Promise<string[]> {
  const { text, at } = path;
  const [start, glob] = splitGlob(slashes(text));
  const installed = withinPackage(start, folder);
  const from = installed ?? resolve(folder, start);
  const matches = await files.glob(glob, from, at);
  if (matches.length) return matches;

  // A glob may match nothing, but a variable or a stray character in it is reported.
  pathFrom(path, folder);
  if (!stat(from)?.isDirectory()) {
    const alsoTried = !installed && start.startsWith('@') ? ', and no such package is installed' : '';
    report.note({ message: `${text} imports nothing: there is no folder ${display(from)}${alsoTried}.`, at });
  } else if (installed) {
    report.note({ message: `${text} imports nothing: no config in ${display(from)} matches it.`, at });
  }
  return [];
}
