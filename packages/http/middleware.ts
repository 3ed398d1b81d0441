import type { IncomingMessage, ServerResponse } from 'node:http';
import { whenOver } from './ending.js';
import { closeScope, openScope, vetOptions, type ScopeOptions } from './scopes.js';

/** How an adapter's framework differs from plain Node. */
interface Framework<Request, Response> {
  usage: string;
  raw(request: Request, response: Response): [IncomingMessage, ServerResponse];
  log(error: unknown, request: Request): void;
}

/** A middleware that puts a scope on each request, and disposes it when the exchange is over. */
export function scoping<Request extends { scope: unknown }, Response>(
  options: ScopeOptions<Request, Response>,
  { usage, raw, log }: Framework<Request, Response>,
): (request: Request, response: Response, next: (error?: Error) => void) => void {
  vetOptions(options, usage);
  const { container, inputs, onError = log } = options;

  const attach = (request: Request, response: Response, given: object | undefined): void => {
    const scope = openScope(container, request, given);
    request.scope = scope;
    // Waiting out this turn of the event loop lets the application's own end-of-response hooks use the scope.
    whenOver(...raw(request, response), () => setImmediate(() => closeScope(scope, request, onError, log)));
  };

  return (request, response, next) => {
    if (!inputs) {
      // Both frameworks pass what a middleware throws to their error handlers.
      attach(request, response, undefined);
      return next();
    }
    new Promise<object>((resolve) => resolve(inputs(request, response)))
      .then((given) => attach(request, response, given))
      .then(
        () => next(),
        (error) => next(error || new Error('inputs failed, and gave no reason')),
      );
  };
}
