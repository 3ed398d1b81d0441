/** The error for an import or a provider that can never finish, as when two modules await each other. */
export class StalledError extends Error {
  constructor() {
    super('it never finishes loading');
  }
}

const waiting = new Set<(error: StalledError) => void>();

function giveUp(): void {
  // Reject now: a container that awaits this import gives up a moment later, and cannot name the cause.
  waiting.forEach((reject) => reject(new StalledError()));
  // Node emits `beforeExit` again only after more work, and the next import may stall too.
  setImmediate(() => {});
}

/** Settles as `work` does, or rejects if the event loop empties first, where Node would otherwise exit silently. */
export function unlessStalled<T>(work: Promise<T>): Promise<T> {
  let waiter: (error: StalledError) => void;
  return new Promise<T>((resolve, reject) => {
    if (!waiting.size) process.on('beforeExit', giveUp);
    waiting.add((waiter = reject));
    work.then(resolve, reject);
  }).finally(() => {
    waiting.delete(waiter);
    if (!waiting.size) process.off('beforeExit', giveUp);
  });
}
