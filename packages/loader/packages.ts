import { createRequire, isBuiltin } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { ModuleRef } from '../model/plan/plan.js';
import { stat } from '../providers/files.js';
import type { Folders } from './folders.js';

export const packageName = (specifier: string): string => /^(@[^/]*\/)?[^/]*/.exec(specifier)![0];

export const builtIn = (specifier: string): ModuleRef | undefined =>
  isBuiltin(specifier) ? { specifier: specifier.replace(/^(node:)?/, 'node:') } : undefined;

function attempt(resolve: () => string | undefined): string | undefined {
  try {
    return resolve();
  } catch {
    return undefined;
  }
}

/** Resolves a package or a subpath import as a module in `folder` would. */
export async function resolvePackage(
  specifier: string,
  folder: string,
  requireFirst: boolean,
  folders: Folders,
): Promise<ModuleRef | undefined> {
  const parent = pathToFileURL(join(folder, 'index.js')).href;
  // Node's own import.meta.resolve takes no parent without a flag.
  const { resolve } = await import('import-meta-resolve');
  const asImport = (): string | undefined => {
    const url = resolve(specifier, parent);
    if (isBuiltin(url)) return url;
    const path = fileURLToPath(url);
    // A subpath import may name the output of a source that has not been built.
    return stat(path)?.isFile() ? path : folders.module(dirname(path), basename(path));
  };
  const asRequire = (): string => createRequire(parent).resolve(specifier);
  const file = requireFirst ? (attempt(asRequire) ?? attempt(asImport)) : (attempt(asImport) ?? attempt(asRequire));
  return file === undefined ? undefined : (builtIn(file) ?? { file, specifier });
}

/** Whether a package's folder is there at all, which is far quicker to learn than a failed resolution. */
export function isInstalled(specifier: string, folder: string, folders: Folders): boolean {
  const found = packageName(specifier)
    .split('/')
    .reduce((at, name) => at && folders.subfolder(at, name), folders.subfolder(folder, 'node_modules'));
  return !!found || (dirname(folder) !== folder && isInstalled(specifier, dirname(folder), folders));
}
