import type { Request, RequestHandler, Response } from 'express';
import { scopeMiddleware } from './middleware.js';
import type { ScopeOf, ScopeOptions, ScopeSource } from './adapter-options.js';

/** Types `req.scope`: `declare module 'castlist/express' { interface RequestServices extends Services {} }`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- the application fills it
export interface RequestServices {}

/** The options of the Express middleware. */
export type CastlistOptions = ScopeOptions<Request, Response>;

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- this is where Express's types take additions
  namespace Express {
    interface Request {
      /** This request's scope. It is disposed when the response ends or the client goes away. */
      scope: ScopeOf<RequestServices>;
    }
  }
}

/** Gives each request a scope, as `req.scope`: `app.use(castlist(container))`. */
export function castlist(container: ScopeSource, options?: Omit<CastlistOptions, 'container'>): RequestHandler;
export function castlist(options: CastlistOptions): RequestHandler;
export function castlist(first: ScopeSource | CastlistOptions, rest?: Partial<CastlistOptions>): RequestHandler {
  const options = 'container' in Object(first) ? first : { ...rest, container: first };
  return scopeMiddleware(options as CastlistOptions, {
    usage: 'app.use(castlist(container))',
    raw: (request, response) => [request, response],
    log: (error) => console.error(error),
  });
}
