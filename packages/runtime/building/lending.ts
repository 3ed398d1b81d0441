/** What the factory that is now running was handed. Factories are called synchronously, so there is one at a time. */
let lent: unknown[] | undefined;

/** Marks what a factory is given. If it returns that very object, it has not made it, and does not dispose it. */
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

/** The members of a collection count too. */
export const wasLent = (object: unknown, list: readonly unknown[]): boolean =>
  list.some((it) => it === object || (Array.isArray(it) && it.includes(object)));
