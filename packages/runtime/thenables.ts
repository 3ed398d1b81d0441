import type { Service } from './node.js';

/** Goes by the tag: `instanceof` misses the promises of another realm, and a `then` method proves nothing. */
export const isPromise = (value: unknown): value is Promise<unknown> =>
  (value as Service)?.[Symbol.toStringTag] === 'Promise';

export const isThenable = (value: unknown): boolean => typeof (value as Service)?.then === 'function';

/** A promise looks for `then` just once, as it is fulfilled, so hiding it for that instant delivers the service. */
export const deliver = (service: unknown, fulfil: (service: unknown) => void): void => {
  if (!isThenable(service) || isPromise(service)) return fulfil(service);
  // A frozen object takes no property of its own, but its class may.
  const holder =
    Object.isExtensible(service) || Object.hasOwn(service!, 'then') ? service : Object.getPrototypeOf(service);
  const own = Object.getOwnPropertyDescriptor(holder, 'then');
  Reflect.defineProperty(holder, 'then', { value: undefined, configurable: own?.configurable ?? true });
  // A fixed getter is how an object such as Fastify's lets itself be awaited, and then stands aside.
  const stuck = !own?.get && isThenable(service);
  if (!stuck) fulfil(service);
  if (own) Reflect.defineProperty(holder, 'then', own);
  else delete holder.then;
  if (stuck) throw Error('it is thenable, so use get');
};
