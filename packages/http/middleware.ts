import type { IncomingMessage, ServerResponse } from 'node:http';
import { checkAdapterOptions, type ScopeOptions } from './adapter-options.js';
import { whenResponseEnds } from './response-end.js';
import { RequestScope } from './request-scope.js';

/** How an adapter's framework differs from plain Node. */
interface Framework<Request, Response> {
  usage: string;
  raw(request: Request, response: Response): [IncomingMessage, ServerResponse];
  log(error: unknown, request: Request): void;
}

/** A middleware that puts a scope on each request, and disposes it when the exchange is over. */
export function scopeMiddleware<Request extends { scope: unknown }, Response>(
  options: ScopeOptions<Request, Response>,
  { usage, raw, log }: Framework<Request, Response>,
): (request: Request, response: Response, next: (error?: Error) => void) => void {
  checkAdapterOptions(options, usage);
  const { container, inputs, onError = log } = options;

  const open = (request: Request, response: Response, given: object | undefined): RequestScope<Request> => {
    const opened = new RequestScope<Request>(container, request, given);
    const [incoming, outgoing] = raw(request, response);
    request.scope = opened.scope;
    opened.runEventsOf(incoming);
    opened.runEventsOf(outgoing);
    whenResponseEnds(incoming, outgoing, () => {
      opened.finish();
      // Waiting out this turn of the event loop lets the application's own end-of-response hooks use the scope.
      setImmediate(() => opened.dispose(request, onError, log));
    });
    return opened;
  };

  return (request, response, next) => {
    // Both frameworks pass what a middleware throws to their error handlers.
    if (!inputs) return void open(request, response, undefined).run(next);
    new Promise<object>((resolve) => resolve(inputs(request, response)))
      .then((given) => open(request, response, given))
      .then(
        (opened) => void opened.run(next),
        (error) => next(error || new Error('inputs failed, and gave no reason')),
      );
  };
}
