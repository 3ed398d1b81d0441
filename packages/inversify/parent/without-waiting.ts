import { reason } from '../../runtime/problem.js';

/** How each version of inversify says that a service is asynchronous, which none can be asked beforehand. */
const ASYNCHRONOUS = /^Unexpected asynch?ronous service|in a synchronous way\s+but it has asynchronous dependencies/;

/** Collects the promises that are made until the function that it gives is called. Only Node can tell them. */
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
    // To watch is slow, and of no use once the service has come at once.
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
