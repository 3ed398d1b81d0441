type Members = Record<PropertyKey, unknown> | undefined;

/** Tests `Symbol.toStringTag`: `instanceof` misses the promises of another realm, and a `then` method proves nothing. */
export const isPromise = (value: unknown): value is Promise<unknown> =>
  (value as Members)?.[Symbol.toStringTag] === 'Promise';

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as Members)?.then === 'function';

/**
 * Fulfils a promise with a service, even one that has a `then` method. A promise looks for `then` just once, as it is
 * fulfilled, so the method is hidden for that instant.
 */
export function fulfilWith(service: unknown, fulfil: (service: unknown) => void): void {
  if (!isThenable(service) || isPromise(service)) return fulfil(service);

  // A frozen object takes no property of its own, but its class may.
  const takesIt = Object.isExtensible(service) || Object.hasOwn(service, 'then');
  const target: object = takesIt ? service : Object.getPrototypeOf(service);
  const original = Object.getOwnPropertyDescriptor(target, 'then');
  Reflect.defineProperty(target, 'then', { value: undefined, configurable: original?.configurable ?? true });
  try {
    // A fixed getter is how an object such as Fastify's lets itself be awaited, and then stands aside.
    if (!original?.get && isThenable(service)) throw new Error('it is thenable, so use get');
    fulfil(service);
  } finally {
    if (original) Reflect.defineProperty(target, 'then', original);
    else Reflect.deleteProperty(target, 'then');
  }
}
