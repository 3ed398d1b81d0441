import type { Context } from 'hono';

/** Only Workers have it. There, any other stream is sent without its length. */
declare const FixedLengthStream: (new (length: number) => TransformStream) | undefined;

type Reader = ReadableStreamDefaultReader<Uint8Array>;
type Read = ReturnType<Reader['read']>;

/** A stream of what `reader` gives, after the reads already `begun`. It calls `over` as it ends, fails or is cancelled. */
function relay(reader: Reader, begun: Read[], over: () => void): ReadableStream {
  return new ReadableStream(
    {
      // A source can fail while nobody is reading.
      start: () => void reader.closed.catch(over),
      async pull(controller) {
        const { done, value } = await (begun.shift() ?? reader.read());
        if (!done) return controller.enqueue(value);
        over();
        controller.close();
      },
      cancel(reason) {
        over();
        return reader.cancel(reason);
      },
    },
    { highWaterMark: 0 },
  );
}

/** The next two reads. A Worker's own streams allow only one at a time. */
function readAhead(reader: Reader): Read[] {
  const first = reader.read();
  return [first, first.then(() => reader.read())];
}

/** Text and JSON come as streams too. They are told by being all there at once, in one chunk or none. */
async function wholeBody(reads: Read[]): Promise<Uint8Array | undefined> {
  const nextTurn = new Promise<undefined>((resolve) => setTimeout(() => resolve(undefined)));
  const [first, second] = (await Promise.race([Promise.all(reads), nextTurn]).catch(() => undefined)) ?? [];
  return second?.done ? (first?.value ?? new Uint8Array()) : undefined;
}

/** Bun gives a text its content type only as it sends it, so there a copy made of its bytes would go without. */
async function isTextOfBun(response: Response): Promise<boolean> {
  if (!('Bun' in globalThis) || response.headers.has('content-type')) return false;
  const twin = response.clone().body!.getReader();
  const whole = await wholeBody(readAhead(twin));
  twin.cancel().catch(() => {});
  return !!whole;
}

function keepingLength(body: ReadableStream, headers: Headers): ReadableStream {
  const length = headers.get('content-length') ?? '';
  if (typeof FixedLengthStream === 'undefined' || !/^\d+$/.test(length) || headers.has('content-encoding')) return body;
  return body.pipeThrough(new FixedLengthStream(Number(length)));
}

/** A body that is dropped, as Hono drops that of a HEAD, would leave its writer at work for nobody. */
export function cancelUnread(body: ReadableStream | null): void {
  // It rejects only if the source has failed or fails to stop, and nobody is left to tell.
  if (body && !body.locked) body.cancel().catch(() => {});
}

function replaceResponse(c: Context, response: Response): void {
  // Over an earlier response, Hono would make a copy with the headers of both.
  c.res = undefined;
  c.res = response;
}

/** Cancels `body` when nobody is left to read it, since middleware further out has put another in its place. */
function followReplacements(c: Context, body: ReadableStream): void {
  const inherited = Object.getPrototypeOf(c);
  let followed = body;
  Object.defineProperty(c, 'res', {
    configurable: true,
    get: () => Reflect.get(inherited, 'res', c),
    set(given: Response | undefined) {
      let response = given;
      if (given && !followed.locked && given.body !== followed) {
        // The new body may yet read the old one, so that is given up only when the new one ends.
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
 * Calls `over`, once or more, when the body of `c.res` has all been made or never will be. A host that speaks only
 * in `Request` and `Response` tells of that in no other way than by how it reads the body.
 */
export async function whenBodyEnds(c: Context, over: () => void): Promise<void> {
  if (!c.finalized) return over();
  // Bun works a file's content type out only while the body is untouched.
  const { headers, body: original } = c.res;
  // A WebSocket's handshake has no body, and must reach the host as the object that it is.
  if (!original || original.locked || (await isTextOfBun(c.res))) return over();

  const reader = c.res.body!.getReader();
  const begun = readAhead(reader);
  const whole = await wholeBody(begun);
  if (whole) {
    replaceResponse(c, new Response(whole, c.res));
    return over();
  }
  const body = keepingLength(relay(reader, begun, over), headers);
  replaceResponse(c, new Response(body, c.res));
  followReplacements(c, body);
  if (c.req.method === 'HEAD') setTimeout(() => cancelUnread(body));
}
