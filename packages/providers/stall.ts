/** An import or a provider that can never finish, as when a module imports one that is awaiting this very import. */
export class Stall extends Error {
  constructor() {
    super('it never finishes loading');
  }
}

const waiting = new Set<(error: Stall) => void>();

function giveUp(): void {
  // At once, since a container that waits for this import gives up a moment later, and cannot say why.
  waiting.forEach((reject) => reject(new Stall()));
  // Node tells us again, should the next import stall too, only if it has had something to do.
  setImmediate(() => {});
}

/** Settles as `work` does. If the process runs out of things to do first, Node would end it in silence: this rejects. */
export function unlessStalled<T>(work: Promise<T>): Promise<T> {
  let waiter: (error: Stall) => void;
  return new Promise<T>((resolve, reject) => {
    if (!waiting.size) process.on('beforeExit', giveUp);
    waiting.add((waiter = reject));
    work.then(resolve, reject);
  }).finally(() => {
    waiting.delete(waiter);
    if (!waiting.size) process.off('beforeExit', giveUp);
  });
}
