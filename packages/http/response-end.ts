import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Http2ServerResponse } from 'node:http2';
import type { Socket } from 'node:net';

/** For each connection, the callbacks of its waiting pipelined requests. They share one `close` listener. */
const queues = new WeakMap<Socket, Set<() => void>>();

function queueOf(socket: Socket): Set<() => void> {
  const known = queues.get(socket);
  if (known) return known;
  const queue = new Set<() => void>();
  queues.set(socket, queue);
  socket.once('close', () => queue.forEach((end) => end()));
  return queue;
}

/** Calls `listener` once, when the response has been sent or never can be, even if that was so before the call. */
export function whenResponseEnds(
  { socket, httpVersionMajor }: IncomingMessage,
  response: ServerResponse,
  listener: () => void,
): void {
  // Over HTTP/2, the response to a HEAD is finished from the start.
  if ((response.writableEnded && response.writableFinished) || response.destroyed || socket?.destroyed)
    return listener();
  // A pipelined response that has no socket yet gets no close event, so the request's socket is watched instead. Under
  // a serverless adapter, that socket may be a plain object.
  const queue = !response.socket && typeof socket?.once === 'function' ? queueOf(socket) : undefined;
  let hasEnded = false;
  const end = (): void => {
    if (hasEnded) return;
    hasEnded = true;
    queue?.delete(end);
    listener();
  };
  queue?.add(end);
  response.on('finish', end).on('close', end);
  // Over HTTP/2, only the stream reports that a request was cancelled.
  if (httpVersionMajor === 2) (response as unknown as Partial<Http2ServerResponse>).stream?.once('close', end);
}
