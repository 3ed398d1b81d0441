/** A promise calls the `then` method of any value that has one, so a service travels through promises in a box. */
export interface Box {
  readonly value: unknown;
}

/**
 * A result that is not ready yet. Functions that only sometimes have to wait return either their value or one of these,
 * which tells the two apart even when the service itself is a promise.
 *
 * Whoever waits for one awaits its promise, and so goes on in their own async context, whoever else is waiting.
 */
export class Pending {
  constructor(readonly promise: Promise<Box>) {}
}

/** The value of a result that may be pending, for a caller who can await. */
export const boxOf = (result: unknown): Box | Promise<Box> =>
  result instanceof Pending ? result.promise : { value: result };
