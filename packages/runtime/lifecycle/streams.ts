// Node's own disposer destroys a stream with all that it has not yet written, and `end` returns before that is out.

interface Stream extends NodeJS.WritableStream {
  readonly writableEnded: boolean;
  readonly destroyed: boolean;
  readonly readableLength?: number;
  readonly _readableState?: { readonly pipes?: readonly unknown[] };
  resume?(): void;
  destroy(): void;
}

export function isWritable(object: unknown): object is Stream {
  // A strict proxy throws for a key that it lacks.
  if (!('_writableState' in Object(object))) return false;
  const state = (object as { _writableState?: unknown })._writableState;
  return typeof state === 'object' && state !== null && typeof globalThis.process?.getBuiltinModule === 'function';
}

function hasNodesDisposer(stream: Stream): boolean {
  const { Duplex, Readable, Writable } = process.getBuiltinModule('stream');
  const disposerOf = (it: object): unknown => Reflect.get(it, Symbol.asyncDispose);
  return [Duplex, Readable, Writable].some(({ prototype }) => disposerOf(prototype) === disposerOf(stream));
}

/** Resolves when a stream that has been ended has written all that it was given. */
async function flushed(stream: Stream, willBeDestroyed: boolean): Promise<void> {
  if (!stream.writableEnded || stream.destroyed) return;
  // A transform writes to its own readable side, so it is done when that has been read.
  const isTransform = '_transform' in stream;
  if (isTransform && !stream._readableState?.pipes?.length && !stream.listenerCount('readable')) {
    // Nothing draws on it. Its output is let go, so that it takes in the rest, unless someone may yet come for that.
    if (stream.readableLength && !willBeDestroyed && !stream.listenerCount('data')) return;
    stream.resume?.();
  }
  await process.getBuiltinModule('stream/promises').finished(stream, { readable: isTransform });
}

/** Calls a disposer of a writable stream, and loses nothing that was written to it. */
export async function disposeStream(stream: Stream, method: PropertyKey): Promise<void> {
  const isDefault = method === Symbol.asyncDispose && hasNodesDisposer(stream);
  const isStandard = [process.stdout, process.stderr].includes(stream as never);
  if (isStandard && (isDefault || /^(end|close|destroy)/.test(String(method)))) return;

  if (isDefault) {
    if (!stream.writableEnded && !stream.destroyed) stream.end();
    await flushed(stream, true);
    stream.destroy();
  } else {
    await Reflect.get(stream, method).call(stream);
    await flushed(stream, false);
  }
}
