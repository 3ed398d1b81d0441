// The services of the load run. Each knows the version of the wiring that built it, and accounts for its own life.
import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';

export const counts = { built: 0, closed: 0, closedTwice: 0, closedEarly: 0, inWrongContext: 0 };

/** The application's own async context, which holds the URL of the request. */
export const requestUrl = new AsyncLocalStorage();

export class Part {
  closed = false;

  constructor(version, ...needs) {
    this.version = version;
    this.needs = needs;
    counts.built++;
  }

  async close() {
    await null;
    counts[this.closed ? 'closedTwice' : 'closed']++;
    if (this.needs.some((need) => need.closed)) counts.closedEarly++;
    this.closed = true;
  }
}

/** Slow to open and to close, so that requests arrive meanwhile, and heavy enough to show in the heap if retained. */
export class Database extends Part {
  ballast = new Array(32_000).fill(0.5);

  open() {
    return sleep(2);
  }

  async close() {
    await sleep(2);
    await super.close();
  }
}

export class Work extends Part {
  constructor(version, request, ...needs) {
    super(version, ...needs);
    this.url = request.url;
    this.#checkContext();
  }

  async begin() {
    this.#checkContext();
  }

  close() {
    this.#checkContext();
    return super.close();
  }

  #checkContext() {
    if (requestUrl.getStore() !== this.url) counts.inWrongContext++;
  }
}

export class Log {
  constructor(currentWork) {
    this.currentWork = currentWork;
  }
}

/** Holds the Node server, so that the container's dispose drains it. */
export class Server {
  /** How many requests that will not be aborted have reached a handler, and how many of those are not answered yet. */
  accepted = 0;
  inHand = 0;
  http;

  close() {
    return new Promise((resolve) => this.http.close(resolve));
  }
}

export class Unbuildable {
  constructor() {
    throw new Error('broken on purpose');
  }
}
