import { CastlistError, type Current } from 'castlist';
import type { ZipRequest } from './handler.js';
import type { Log } from './log.js';

/** Puts the request's id before each message that is written during a request. It is a singleton, like its users. */
export class RequestLog implements Log {
  constructor(
    private readonly inner: Log,
    private readonly request: Current<ZipRequest>,
  ) {}

  write(message: string): void {
    this.inner.write(this.#prefix() + message);
  }

  #prefix(): string {
    try {
      return `[${this.request().id}] `;
    } catch (error) {
      // No request is being served, or the one that began this work is over.
      if (error instanceof CastlistError && (error.code === 'needs-scope' || error.code === 'disposed')) return '';
      throw error;
    }
  }
}
