import { Site } from './building/node.js';
import { checkOpen, serve, serveAsync } from './building/serve.js';
import type { ContainerLedger } from './lifetime/container-ledger.js';
import { limitOf } from './lifetime/wait.js';
import { CastlistError } from './problem.js';
import type { WaitOptions } from './services.js';
import type { Inputs, Wiring } from './wiring.js';

/** One unit of work. It stays with the wiring in which it was opened. `services.ts` has the types that users see. */
export class Scope {
  readonly #wiring: Wiring;
  readonly #site: Site;
  #isDisposed = false;

  constructor(wiring: Wiring, container: ContainerLedger, inputs: Inputs | undefined) {
    this.#wiring = wiring;
    this.#site = new Site(wiring, container, wiring.objectsWith(inputs));
    wiring.retain();
  }

  get(token: string): unknown {
    const site = this.#site;
    if (this.#isDisposed || !site.container.isServing(site.clearings)) checkOpen(site);
    return serve(this.#wiring.find(token), site);
  }

  getAsync(token: string): Promise<unknown> {
    return serveAsync(this.#site, () => this.#wiring.find(token));
  }

  getAll(tag: string): unknown {
    checkOpen(this.#site);
    return serve(this.#wiring.collection(tag), this.#site);
  }

  getAllAsync(tag: string): Promise<unknown> {
    return serveAsync(this.#site, () => this.#wiring.collection(tag));
  }

  has(token: string): boolean {
    return this.#wiring.search(token) !== undefined;
  }

  dispose(options?: WaitOptions): Promise<void> {
    return new Promise((resolve, reject) => {
      const limit = limitOf(options);
      const isFirst = !this.#isDisposed;
      this.#isDisposed = true;
      this.#site.ledger.close(limit, (problems) => {
        const settle = (): void => (problems.length ? reject(new CastlistError(problems)) : resolve());
        // The last scope of a wiring that a reload has replaced takes that wiring's singletons with it.
        const retirement = isFirst ? this.#wiring.release() : undefined;
        if (retirement && limit === Infinity) retirement.then(settle);
        else settle();
      });
    });
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }
}
