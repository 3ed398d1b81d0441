import type * as Library from 'inversify';
import { hostRequire } from '../../loader/host/caller.js';
import { canImportNow, importNow } from '../../loader/host/import-now.js';
import { commonJsBuild } from '../../loader/host/runners.js';
import { savePolyfill } from '../metadata/polyfill.js';

type Core = Pick<typeof Library, 'Container'>;

/** Whether the host lets code be generated, as inversify's fast path needs. */
function canGenerateCode(): boolean {
  try {
    return !!new Function('');
  } catch {
    return false;
  }
}

const create = ({ Container }: Core, parent?: Library.Container): Library.Container =>
  new Container({ jitless: !canGenerateCode(), parent });

/** A container to build transients with. It is of the bundled copy, and no user sees it. */
export const createEngine = async (): Promise<Library.Container> => create(await import('../engine/engine.js'));

/**
 * inversify does not pass its peer, reflect-metadata, on to the package that holds its container, so Yarn PnP refuses to
 * load it unless the application has mended that. If it has not, it has no class of its own that ours would have to be.
 */
async function importInversify(): Promise<Core> {
  try {
    return await import('inversify');
  } catch (error) {
    if (!process.versions.pnp) throw error;
    return import('../engine/engine.js');
  }
}

/**
 * The copy that the application's `require` gives. Under tsx and Jest that is not the one that `import` gives. Jest can
 * load it only if it is told to transform it.
 */
function required(): Core | undefined {
  const require = hostRequire();
  try {
    return commonJsBuild ? require('inversify') : require.cache[require.resolve('inversify')]?.exports;
  } catch {
    return undefined;
  }
}

/**
 * Makes the container that users see, from the installed inversify. Importing that takes about as long as the rest of a
 * start, so where the host allows, it is left until a user asks.
 */
export class InstalledInversify {
  #imported: Core | undefined;

  /** Call it after the application's imports: their own require('inversify') fails while this one is under way. */
  async prepare(): Promise<void> {
    if (commonJsBuild) this.#imported = await import('../engine/engine.js');
    else if (!canImportNow()) {
      const restorePolyfill = savePolyfill();
      this.#imported = await importInversify().finally(restorePolyfill);
    }
  }

  create(parent: unknown): Library.Container {
    const restorePolyfill = savePolyfill();
    const library = required() ?? this.#imported ?? importNow<Core>('inversify');
    restorePolyfill();
    // A container from another copy of inversify cannot be linked as a parent; the plan reaches it all the same.
    return create(library, parent instanceof library.Container ? parent : undefined);
  }
}
