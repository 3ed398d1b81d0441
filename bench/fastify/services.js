// The services of one request. Every set-up builds the same ones.

export const counts = { begun: 0, released: 0 };

export class Database {
  async begin() {
    counts.begun++;
    return new Transaction();
  }
}

class Transaction {
  isOpen = true;

  async release() {
    this.isOpen = false;
    counts.released++;
  }
}

/** A singleton. Given a function, it finds the request for itself, as a logger does. */
export class Log {
  constructor(currentRequest) {
    this.currentRequest = currentRequest;
  }

  urlOf(request) {
    return (this.currentRequest?.() ?? request).url;
  }
}

export class Handler {
  constructor(transaction, log, request) {
    this.transaction = transaction;
    this.log = log;
    this.request = request;
  }

  answer() {
    return { url: this.log.urlOf(this.request), isOpen: this.transaction.isOpen };
  }
}
