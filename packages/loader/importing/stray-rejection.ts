const ignored = new Set<unknown>();

function listener(reason: unknown): void {
  if (ignored.has(reason) || process.listenerCount('unhandledRejection') > 1) return;
  // Any other rejection is raised again once this listener is gone, so that Node still reports it.
  setImmediate(() => Promise.reject(reason));
}

/**
 * When a CommonJS module throws beneath an ES module, Node may reject a promise of its own as well as the import. That
 * would end the process before the problem is reported. Call this as soon as the import has failed with `error`.
 */
export function ignoreStrayRejection(error: unknown): void {
  if (ignored.size === 0) {
    process.on('unhandledRejection', listener);
    setImmediate(() => {
      ignored.clear();
      process.off('unhandledRejection', listener);
    });
  }
  ignored.add(error);
}
