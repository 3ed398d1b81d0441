import type { Waiter } from '../lifetime/wait.js';

/**
 * A service that is not ready yet. It is not a promise, which would call the `then` method of a service that has one,
 * and take a tick for each step of a chain.
 */
export class Pending {
  #waiters: Waiter[] | undefined;

  notify(waiter: Waiter): void {
    if (this.#waiters) this.#waiters.push(waiter);
    else this.#waiters = [waiter];
  }

  protected announce(object: unknown): void {
    if (this.#waiters) for (const waiter of this.#waiters) waiter.resume(object);
  }

  protected announceFailure(error: unknown): void {
    if (this.#waiters) for (const waiter of this.#waiters) waiter.fail(error);
  }
}

/** Marks an object whose constructor is running. Whoever meets it has gone round a cycle. */
export const IN_CONSTRUCTOR = /* @__PURE__ */ new Pending();
