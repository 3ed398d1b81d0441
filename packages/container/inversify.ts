import { createRequire } from 'node:module';
import type * as Library from 'inversify';
import { canRequire } from '../loader/runners.js';

/** Whether the host lets code be generated, as inversify's fast path needs. */
function canGenerateCode(): boolean {
  try {
    return !!new Function('');
  } catch {
    return false;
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
    return (this.#container ??= this.#create(createRequire(import.meta.url)('inversify')));
  }

  /** Call it after the application's imports: their own require('inversify') fails while this one is under way. */
  async prepare(isNeeded: boolean): Promise<void> {
    if (isNeeded || this.#parent || !canRequire()) this.#container = this.#create(await import('inversify'));
  }

  #create({ Container }: typeof Library): Library.Container {
    // A container from another copy of inversify cannot be linked as a parent; the plan reaches it all the same.
    const parent = this.#parent instanceof Container ? this.#parent : undefined;
    return new Container({ jitless: !canGenerateCode(), parent });
  }
}
