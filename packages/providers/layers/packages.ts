import { createRequire } from 'node:module';
import { join } from 'node:path';
import { stat, real, upFrom } from '../../project/disk.js';

/** Yarn's Plug'n'Play has no node_modules, and says itself where a package is. */
interface PlugAndPlay {
  resolveToUnqualified(request: string, issuer: string): string | null;
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

const requireFrom = (folder: string): NodeJS.Require => createRequire(join(real(folder), 'index.js'));

/** The package, or just the scope, that a path starts with, unless that is a folder of the importer's own. */
function packageIn(path: string, folder: string): string | undefined {
  const name = /^(?:@[\w.-]+(?:\/[\w.-]+)?|\w[\w.-]*)(?=\/)/.exec(path)?.[0];
  return name && !stat(join(folder, name)) ? name : undefined;
}

function installedAt(name: string, folder: string): string | undefined {
  if (process.versions.pnp) {
    const api = (): PlugAndPlay => requireFrom(folder)('pnpapi');
    return attempt(() => api().resolveToUnqualified(name, `${folder}/`)) ?? undefined;
  }
  const found = [...upFrom(real(folder))].map((above) => join(above, 'node_modules', name)).find(stat);
  return found && real(found);
}

/** Where a path such as `@shop/core/wiring/` leads, if it starts with a package that is installed for `folder`. */
export function withinPackage(path: string, folder: string): string | undefined {
  const name = packageIn(path, folder);
  const found = name && installedAt(name, folder);
  return found && join(found, path.slice(name.length));
}

/** The file of an installed package that `path` names: as the package exports it, else as it lies in its folder. */
export function fileInPackage(path: string, folder: string): string | undefined {
  const lying = withinPackage(path, folder);
  return lying && (attempt(() => requireFrom(folder).resolve(path)) ?? lying);
}
