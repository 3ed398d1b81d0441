import { explain } from '../fault.js';
import { watchForExit } from '../lifetime/vigil.js';
import type { Waiter } from '../lifetime/wait.js';
import { CastlistError, fail } from '../problem.js';
import { deliver } from '../thenables.js';
import type { Node, Site } from './node.js';
import { obtain } from './obtain.js';
import { Pending } from './pending.js';

// Where a caller meets the runtime. From here out, a failure is a CastlistError with a path, and never a Fault.

export const errorOf = (node: Node, error: unknown): CastlistError => new CastlistError(explain(node, error));

export function disposed(site: Site): never {
  return fail('disposed', `the ${site.objects ? 'scope' : 'container'} is disposed`);
}

/** Throws unless the site serves callers. */
export function checkOpen(site: Site): void {
  if (site.isOpen) return;
  if (site.hasEnded) disposed(site);
  const hint = 'Use getAsync, or wait until start() has rejected.';
  fail('needs-async', 'the container is disposing what a failed start has built', {}, { hint });
}

export function serve(node: Node, site: Site): unknown {
  try {
    return node.get(site);
  } catch (error) {
    throw errorOf(node, error);
  }
}

/** Settles one promise with a service. One that has a `then` method can pass through a promise, but not through a chain. */
export class Delivery implements Waiter {
  readonly #node: Node;
  readonly #fulfil: (service: unknown) => void;
  readonly #reject: (error: unknown) => void;
  #stopWatching: (() => void) | undefined;

  constructor(node: Node, fulfil: (service: unknown) => void, reject: (error: unknown) => void) {
    this.#node = node;
    this.#fulfil = fulfil;
    this.#reject = reject;
  }

  /** With `watch`, it rejects if the process would exit first. */
  begin(site: Site, watch: boolean): void {
    try {
      const result = obtain(this.#node, site);
      if (!(result instanceof Pending)) return this.resume(result);
      if (watch) this.#stopWatching = watchForExit(site.container);
      result.notify(this);
    } catch (error) {
      this.fail(error);
    }
  }

  resume(service: unknown): void {
    this.#stopWatching?.();
    try {
      deliver(service, this.#fulfil);
    } catch (error) {
      this.fail(error);
    }
  }

  fail(error: unknown): void {
    this.#stopWatching?.();
    this.#reject(errorOf(this.#node, error));
  }
}

/** What `getAsync` and `getAllAsync` do. */
export function serveAsync(site: Site, find: () => Node): Promise<unknown> {
  return new Promise(function begin(fulfil, reject) {
    if (site.isOpen) {
      // A call from within a construction may be awaited by it, and need it too. The first call to a scope cannot.
      const mayDeadlock = !site.objects || !site.ledger.waits.isEmpty;
      return new Delivery(find(), fulfil, reject).begin(site, mayDeadlock);
    }
    if (site.hasEnded) disposed(site);
    site.container
      .cleared()
      .then(() => begin(fulfil, reject))
      .catch(reject);
  });
}
