const forgiven = new Set<unknown>();

function listener(reason: unknown): void {
  if (forgiven.has(reason) || process.listenerCount('unhandledRejection') > 1) return;
  // Any other is handed back to Node once this listener is gone.
  setImmediate(() => Promise.reject(reason));
}

/**
 * When a CommonJS module throws beneath an ES module, Node may reject a promise of its own as well as the import. That
 * would end the process before the problem is reported. Call this as soon as the import has failed with `error`.
 */
export function forgiveStrayRejection(error: unknown): void {
  if (forgiven.size === 0) {
    process.on('unhandledRejection', listener);
    setImmediate(() => {
      forgiven.clear();
      process.off('unhandledRejection', listener);
    });
  }
  forgiven.add(error);
}
