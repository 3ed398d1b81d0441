import { explain } from '../fault.js';
import { watchForExit } from '../lifetime/vigil.js';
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

/** The two ends of a promise. A service with a `then` method can pass through one promise, but not through a chain. */
interface Settlers {
  fulfil(service: unknown): void;
  reject(error: unknown): void;
}

/** Settles a promise with the service. With `watch`, it rejects if the process would exit first. */
export function settleWith(node: Node, site: Site, { fulfil, reject }: Settlers, watch: boolean): void {
  let stopWatching: (() => void) | undefined;
  const fail = (error: unknown): void => {
    stopWatching?.();
    reject(errorOf(node, error));
  };
  const resume = (service: unknown): void => {
    stopWatching?.();
    try {
      deliver(service, fulfil);
    } catch (error) {
      fail(error);
    }
  };
  try {
    const result = obtain(node, site);
    if (!(result instanceof Pending)) return resume(result);
    if (watch) stopWatching = watchForExit(site.container);
    result.notify({ resume, fail });
  } catch (error) {
    fail(error);
  }
}

/** What `getAsync` and `getAllAsync` do. */
export function serveAsync(site: Site, find: () => Node): Promise<unknown> {
  return new Promise(function begin(fulfil, reject) {
    const { container } = site;
    if (site.hasEnded) disposed(site);
    if (container.state === 'clearing') {
      const cleared = container.until(() => container.state !== 'clearing');
      return void cleared.then(() => begin(fulfil, reject)).catch(reject);
    }
    // A call from within a construction may be awaited by it, and need it too. The first call to a scope cannot.
    const mayDeadlock = !site.objects || !site.ledger.waits.isEmpty;
    settleWith(find(), site, { fulfil, reject }, mayDeadlock);
  });
}
