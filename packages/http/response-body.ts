import type { Context } from 'hono';

/** Only Cloudflare Workers have this class. There, any other stream is sent without its Content-Length. */
declare const FixedLengthStream: (new (length: number) => TransformStream) | undefined;

type Reader = ReadableStreamDefaultReader<Uint8Array>;
type Read = ReturnType<Reader['read']>;

/** A stream of what `reader` gives, after the reads already `begun`. It calls `onEnd` as it ends, fails or is cancelled. */
function relay(reader: Reader, begun: Read[], onEnd: () => void): ReadableStream {
  return new ReadableStream(
    {
      // A source can fail while nobody is reading.
      start: () => void reader.closed.catch(onEnd),
      async pull(controller) {
        const { done, value } = await (begun.shift() ?? reader.read());
        if (!done) return controller.enqueue(value);
        onEnd();
        controller.close();
      },
      cancel(reason) {
        onEnd();
        return reader.cancel(reason);
      },
    },
    { highWaterMark: 0 },
  );
}

/** Begins the next two reads, in turn, since the streams of Cloudflare Workers allow only one at a time. */
function readAhead(reader: Reader): Read[] {
  const first = reader.read();
  return [first, first.then(() => reader.read())];
}

/** The bytes of a body that is not really streamed, such as text or JSON: it ends at once, after one chunk or none. */
async function wholeBody(reads: Read[]): Promise<Uint8Array | undefined> {
  const nextTurn = new Promise<undefined>((resolve) => setTimeout(() => resolve(undefined)));
  const [first, second] = (await Promise.race([Promise.all(reads), nextTurn]).catch(() => undefined)) ?? [];
  return second?.done ? (first?.value ?? new Uint8Array()) : undefined;
}

/** Whether it is a text response under Bun, which sets that content type only as it sends. A copy would lose the type. */
async function isBunText(response: Response): Promise<boolean> {
  if (!('Bun' in globalThis) || response.headers.has('content-type')) return false;
  const copy = response.clone().body!.getReader();
  const whole = await wholeBody(readAhead(copy));
  copy.cancel().catch(() => {});
  return !!whole;
}

function keepingLength(body: ReadableStream, headers: Headers): ReadableStream {
  const length = headers.get('content-length') ?? '';
  if (typeof FixedLengthStream === 'undefined' || !/^\d+$/.test(length) || headers.has('content-encoding')) return body;
  return body.pipeThrough(new FixedLengthStream(Number(length)));
}

/** Cancels a body that nobody reads, such as that of a HEAD response, so that whatever writes it stops. */
export function cancelUnread(body: ReadableStream | null): void {
  // It rejects only if the source has failed or fails to stop, and nobody is left to tell.
  if (body && !body.locked) body.cancel().catch(() => {});
}

function replaceResponse(c: Context, response: Response): void {
  // If c.res is already set, Hono would make a copy with the headers of both responses.
  c.res = undefined;
  c.res = response;
}

/** Cancels `body` if outer middleware replaces the response, since then nobody may read it to its end. */
function followReplacements(c: Context, body: ReadableStream): void {
  const inherited = Object.getPrototypeOf(c);
  let followed = body;
  Object.defineProperty(c, 'res', {
    configurable: true,
    get: () => Reflect.get(inherited, 'res', c),
    set(given: Response | undefined) {
      let response = given;
      if (given && !followed.locked && given.body !== followed) {
        // The new body may still read from the old one, so the old one is cancelled only when the new one ends.
        const dropped = followed;
        const giveUp = (): void => cancelUnread(dropped);
        if (given.body?.locked === false) {
          followed = relay(given.body.getReader(), [], giveUp);
          response = new Response(followed, given);
        } else giveUp();
      }
      Reflect.set(inherited, 'res', response, c);
    },
  });
}

/**
 * Calls `onEnd`, once or more, when the body of `c.res` has ended, failed or been cancelled. A host with only the
 * Fetch API has no event for that, so the body is passed through a stream that watches the host's reads.
 */
export async function whenBodyEnds(c: Context, onEnd: () => void): Promise<void> {
  if (!c.finalized) return onEnd();
  // Bun works a file's content type out only while the body is untouched.
  const { headers, body: original } = c.res;
  // A WebSocket handshake has no body, and the host needs that very Response object.
  if (!original || original.locked || (await isBunText(c.res))) return onEnd();

  const reader = c.res.body!.getReader();
  const begun = readAhead(reader);
  const whole = await wholeBody(begun);
  if (whole) {
    replaceResponse(c, new Response(whole, c.res));
    return onEnd();
  }
  const body = keepingLength(relay(reader, begun, onEnd), headers);
  replaceResponse(c, new Response(body, c.res));
  followReplacements(c, body);
  if (c.req.method === 'HEAD') setTimeout(() => cancelUnread(body));
}
