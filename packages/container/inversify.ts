import type * as Library from 'inversify';
import { hostRequire } from '../loader/caller.js';
import { canRequire } from '../loader/runners.js';

/** Whether the host lets code be generated, as inversify's fast path needs. */
function canGenerateCode(): boolean {
  try {
    return !!new Function('');
  } catch {
    return false;
  }
}

type Core = Pick<typeof Library, 'Container'>;

/**
 * inversify does not pass its peer, reflect-metadata, on to the package that holds its container, so Yarn PnP refuses to
 * load it unless the application has mended that. castlist depends on that package itself, and does give it the peer.
 */
async function importInversify(): Promise<Core> {
  try {
    return await import('inversify');
  } catch (error) {
    if (!process.versions.pnp) throw error;
    return import('@inversifyjs/container');
  }
}

/**
 * The inversify container of one wiring. Importing inversify takes about as long as the rest of a start, so a wiring that
 * builds nothing with it leaves that until a user asks for the container.
 */
export class InversifyHolder {
  readonly #parent: Library.Container | undefined;
  #container: Library.Container | undefined;

  constructor(parent: Library.Container | undefined) {
    this.#parent = parent;
  }

  get container(): Library.Container {
    return (this.#container ??= this.#create(hostRequire()('inversify')));
  }

  /** Call it after the application's imports: their own require('inversify') fails while this one is under way. */
  async prepare(isNeeded: boolean): Promise<void> {
    if (isNeeded || this.#parent || !canRequire()) this.#container = this.#create(await importInversify());
  }

  #create({ Container }: Core): Library.Container {
    // A container from another copy of inversify cannot be linked as a parent; the plan reaches it all the same.
    const parent = this.#parent instanceof Container ? this.#parent : undefined;
    return new Container({ jitless: !canGenerateCode(), parent });
  }
}
