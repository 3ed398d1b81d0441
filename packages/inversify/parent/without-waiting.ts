import { reason } from '../../runtime/problem.js';

/** The errors by which inversify's `get` says that a service is asynchronous. There is no way to ask beforehand. */
const ASYNCHRONOUS = /^Unexpected asynch?ronous service|in a synchronous way\s+but it has asynchronous dependencies/;

/** Collects each promise that is created, until the returned function is called. It works only on Node. */
function collectPromises(promises: Promise<unknown>[]): (() => void) | undefined {
  try {
    return process.getBuiltinModule('node:v8').promiseHooks.onInit((it) => promises.push(it)) as () => void;
  } catch {
    return undefined;
  }
}

/**
 * Gets a service of the parent at once or, if it is asynchronous, gives a promise of it. inversify's own `get` begins
 * such a service, drops the promise and throws, so a failure would be an unhandled rejection, which ends the process.
 */
export function withoutWaiting(get: (wait: boolean) => unknown): () => unknown {
  let isSynchronous = false;
  return () => {
    const begun: Promise<unknown>[] = [];
    // Collecting is slow, and needless for a service that is known to be synchronous.
    const stop = isSynchronous ? undefined : collectPromises(begun);
    try {
      const service = get(false);
      isSynchronous = true;
      return service;
    } catch (error) {
      if (!ASYNCHRONOUS.test(reason(error))) throw error;
    } finally {
      stop?.();
    }
    for (const it of begun) it.catch(() => undefined);
    return get(true);
  };
}
