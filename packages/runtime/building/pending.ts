import type { Waiter } from '../lifetime/wait.js';

/**
 * A service that is not ready yet. It is not a promise, which would call the `then` method of a service that has one,
 * and take a tick for each step of a chain.
 */
export class Pending {
  /** Most have just one waiter. */
  #first: Waiter | undefined;
  #others: Waiter[] | undefined;

  notify(waiter: Waiter): void {
    if (this.#first) (this.#others ??= []).push(waiter);
    else this.#first = waiter;
  }

  protected announce(object: unknown): void {
    this.#first?.resume(object);
    this.#others?.forEach((waiter) => waiter.resume(object));
  }

  protected announceFailure(error: unknown): void {
    this.#first?.fail(error);
    this.#others?.forEach((waiter) => waiter.fail(error));
  }
}

/** Marks an object whose constructor is running. Whoever meets it has gone round a cycle. */
export const IN_CONSTRUCTOR = /* @__PURE__ */ new Pending();
