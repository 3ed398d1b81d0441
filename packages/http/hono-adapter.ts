import type { Context, MiddlewareHandler } from 'hono';
import type { CastlistError } from '../runtime/problem.js';
import { checkAdapterOptions, type ScopeOf, type ScopeSource } from './adapter-options.js';
import { cancelUnread, whenBodyEnds } from './response-body.js';
import { whenResponseEnds } from './response-end.js';
import { Lease } from './lease.js';
import { RequestScope } from './request-scope.js';

/** Types `c.var.scope`: `declare module 'castlist/hono' { interface RequestServices extends Services {} }`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- the application fills it
export interface RequestServices {}

/** The options of the Hono middleware. */
export interface CastlistOptions {
  /** The container, live or compiled. Starting and disposing it are left to its owner. */
  container: ScopeSource;
  /** Gives the scope's inputs other than `request`, or another value for that. */
  inputs?: (c: Context) => object | Promise<object>;
  /** Told when disposing a scope fails, by which time the response has gone. Default: log the error. */
  onError?: (error: CastlistError, c: Context) => unknown;
}

declare module 'hono' {
  interface ContextVariableMap {
    /** This request's scope. It is disposed when the response ends or the client goes away. */
    scope: ScopeOf<RequestServices>;
  }
}

const log = (error: unknown): void => console.error(error);

/** Keeps a Cloudflare Worker running until the scope is disposed, and the scope open for what the handler gives to `waitUntil`. */
function extendWorkerLifetime(c: Context, lease: Lease): void {
  let execution: Context['executionCtx'];
  try {
    execution = c.executionCtx;
  } catch {
    // Hono has no other way to say that the host gives none.
    return;
  }
  if (typeof execution.waitUntil !== 'function') return;
  execution.waitUntil(lease.ended);
  const waitUntil = (work: Promise<unknown>): void => {
    execution.waitUntil(work);
    const release = lease.hold();
    Promise.resolve(work).then(release, release);
  };
  // A proxy, since the host's object may be shared between requests, and its methods need that object as `this`.
  const value = new Proxy(execution, {
    get(target, key) {
      const member = key === 'waitUntil' ? waitUntil : Reflect.get(target, key);
      return typeof member === 'function' ? member.bind(target) : member;
    },
    set: (target, key, member) => Reflect.set(target, key, member),
  });
  Object.defineProperty(c, 'executionCtx', { configurable: true, value });
}

function whenClientLeaves(c: Context, onEnd: () => void): void {
  // Deno gives a promise for this, and prints a warning if the signal is used.
  const completed = 'Deno' in globalThis && c.env?.completed;
  if (completed instanceof Promise) completed.then(onEnd, onEnd);
  else if (c.req.raw.signal.aborted) onEnd();
  else c.req.raw.signal.addEventListener('abort', onEnd, { once: true });
}

/** Runs the handlers, and calls `onEnd`, once or more, when the response has been sent or never can be. */
async function runHandlers(
  c: Context,
  opened: RequestScope<Context>,
  next: () => Promise<void>,
  onEnd: () => void,
): Promise<void> {
  // On Node, Hono passes on Node's request and response, whose events are more exact than watching the body.
  const { incoming, outgoing } = c.env ?? {};
  if (incoming?.socket && typeof outgoing?.writeHead === 'function') {
    opened.runEventsOf(incoming);
    opened.runEventsOf(outgoing);
    whenResponseEnds(incoming, outgoing, () => {
      onEnd();
      if (c.req.method === 'HEAD' && c.finalized) cancelUnread(c.res.body);
    });
    return next();
  }
  whenClientLeaves(c, onEnd);
  try {
    await next();
    await whenBodyEnds(c, onEnd);
  } catch (error) {
    onEnd();
    throw error;
  }
}

/** Gives each request a scope, as `c.var.scope`: `app.use(castlist(container))`. */
export function castlist(container: ScopeSource, options?: Omit<CastlistOptions, 'container'>): MiddlewareHandler;
export function castlist(options: CastlistOptions): MiddlewareHandler;
export function castlist(first: ScopeSource | CastlistOptions, rest?: Partial<CastlistOptions>): MiddlewareHandler {
  const options = ('container' in Object(first) ? first : { ...rest, container: first }) as CastlistOptions;
  checkAdapterOptions(options, 'app.use(castlist(container))');
  const { container, inputs, onError = log } = options;

  return async function castlist(c, next) {
    let given: object | undefined;
    try {
      if (inputs) given = await inputs(c);
    } catch (error) {
      // Hono 4 gives its error handler nothing but errors.
      throw error instanceof Error ? error : new Error('inputs failed', { cause: error });
    }
    const opened = new RequestScope<Context>(container, c.req, given);
    c.set('scope', opened.scope as never);
    const lease = new Lease(() => opened.dispose(c, onError, log));
    const release = lease.hold();
    const onEnd = (): void => {
      opened.finish();
      release();
    };
    extendWorkerLifetime(c, lease);
    await opened.run(() => runHandlers(c, opened, next, onEnd));
  };
}
