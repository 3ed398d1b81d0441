/** Keeps something open while anyone holds it, and closes it once, a turn of the event loop after the last lets go. */
export class Lease {
  /** Resolves when it has been closed. */
  readonly ended: Promise<unknown>;
  readonly #holders = new Set<object>();
  #end!: () => void;

  constructor(close: () => Promise<unknown>) {
    this.ended = new Promise<void>((resolve) => (this.#end = resolve)).then(close);
  }

  /** Gives a function that lets go, and that may be called again to no effect. */
  hold(): () => void {
    const release = (): void => {
      // Waiting out this turn lets the application's own end-of-response hooks use what is held.
      if (this.#holders.delete(release)) setTimeout(() => this.#holders.size || this.#end());
    };
    this.#holders.add(release);
    return release;
  }
}
