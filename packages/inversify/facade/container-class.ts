import { dirname } from 'node:path';
import type { Container as Inversify } from 'inversify';
import { Finder } from '../../loader/finding/finder.js';
import type { NameSettings } from '../../loader/for-name.js';
import { hostRequire, ownFile } from '../../loader/host/caller.js';
import { canImportNow, importNow } from '../../loader/host/import-now.js';
import { commonJsBuild } from '../../loader/host/runners.js';
import { Loader } from '../../loader/loader.js';
import { Position } from '../../model/position.js';
import { parseName } from '../../model/reading/names.js';
import { installedPackage } from '../../project/packages.js';
import { savePolyfill } from '../metadata/polyfill.js';

// A container of inversify 7 or 8 accepts only a parent of its own class. So `container.inversify` must be made by the
// copy of inversify that the application uses, which may not be the one that castlist depends on.

type Library = { Container: typeof Inversify };

/** inversify's own class, of which a parent of version 7 or 8 is an instance. The parent may be of a subclass. */
function libraryOfParent(parent: object): Library | undefined {
  let prototype = Object.getPrototypeOf(parent);
  while ('isBound' in (Object.getPrototypeOf(prototype) ?? {})) prototype = Object.getPrototypeOf(prototype);
  return 'isCurrentBound' in prototype ? { Container: prototype.constructor } : undefined;
}

/** The application's inversify, if that is version 7 or later and another copy than castlist's. */
async function applicationsLibrary({ importer, caller }: NameSettings, folder: string): Promise<Library | undefined> {
  const installed = installedPackage('inversify', folder);
  if (!installed || !(parseInt(installed.manifest.version ?? '') >= 7)) return undefined;
  if (installed.folder === installedPackage('inversify', dirname(ownFile()))?.folder) return undefined;
  const finder = new Finder({ importer, caller, anchors: [folder] });
  const located = await finder.locate(parseName('inversify#Container', [folder], new Position()), 'castlist needs');
  const restorePolyfill = savePolyfill();
  const { value } = await new Loader(finder).load(located, 'class').finally(restorePolyfill);
  return { Container: value as Library['Container'] };
}

/** castlist's own dependency, for a host that cannot import it synchronously later. */
async function importAhead(): Promise<Library> {
  if (commonJsBuild) return import('../engine/engine.js');
  try {
    return await import('inversify').finally(savePolyfill());
  } catch (error) {
    // Yarn PnP refuses inversify for an undeclared peer. The application cannot load it either, so any copy will do.
    if (!process.versions.pnp) throw error;
    return import('../engine/engine.js');
  }
}

/** The copy that the application's `require` gives. Under tsx and Jest, `import` would give another. */
function requiredLibrary(): Library | undefined {
  const require = hostRequire();
  try {
    return commonJsBuild ? require('inversify') : require.cache[require.resolve('inversify')]?.exports;
  } catch {
    // Jest can require it only if it is told to transform it.
    return undefined;
  }
}

/**
 * Gives a function that gives the class for `container.inversify`. Importing inversify takes as long as the rest of a
 * start, so that is left to the function where the host allows. Call this after the application's modules have loaded:
 * their own `require('inversify')` fails while an import of it is under way.
 */
export async function containerClassOf(
  settings: NameSettings,
  parent: object | undefined,
  folder: string,
): Promise<() => typeof Inversify> {
  const own =
    parent && !('getAllTagged' in parent)
      ? libraryOfParent(parent)
      : await applicationsLibrary(settings, folder).catch(() => undefined);
  const imported = !own && (commonJsBuild || !canImportNow()) ? await importAhead() : undefined;
  return () => {
    const restorePolyfill = savePolyfill();
    const library = own ?? requiredLibrary() ?? imported ?? importNow<Library>('inversify');
    restorePolyfill();
    return library.Container;
  };
}
