import type { Container } from 'castlist';
import type { FastifyInstance } from 'fastify';
import { createApp } from './app.js';
import type { Log } from './log.js';
import type { Services } from './services.js';

/** The HTTP server. It gets the log through a function, so that a reload which replaces the log leaves it running. */
export class Server {
  #app: FastifyInstance | undefined;

  constructor(private readonly log: () => Log) {}

  /** Begins to serve, and gives the URL. */
  listen(container: Container<Services>): Promise<string> {
    this.#app = createApp(container);
    return this.#app.listen(container.get('listen'));
  }

  /** Stops listening, and resolves when the requests in hand have been answered. */
  async close(): Promise<void> {
    if (!this.#app) return;
    await this.#app.close();
    this.log().write('server closed');
  }
}
