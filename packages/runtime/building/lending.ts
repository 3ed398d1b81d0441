// A factory that returns one of its own arguments has not created that object, and must not dispose it. To tell, each
// service that is passed ("lent") to a factory is recorded.

/** What has been lent to the factory that is now running. Factories are called synchronously, so there is only one. */
let lent: unknown[] | undefined;

/** Records that a service is passed to the factory that is now running, if one is. */
export function lend<T>(service: T): T {
  lent?.push(service);
  return service;
}

/** Runs `work`, and adds all that is lent meanwhile to `list`. */
export function recordLending<A, T>(list: unknown[], work: (argument: A) => T, argument: A): T {
  const outer = lent;
  lent = list;
  try {
    return work(argument);
  } finally {
    lent = outer;
  }
}

/** Whether `object` is in `list`, or is a member of a collection in it. */
export const wasLent = (object: unknown, list: readonly unknown[]): boolean =>
  list.some((it) => it === object || (Array.isArray(it) && it.includes(object)));
