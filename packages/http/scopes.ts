import { fail, type CastlistError } from '../runtime/problem.js';
import type { AnyServices, Scope } from '../runtime/services.js';

/** The scope of a request, loosely typed until `S` has members. */
export type ScopeOf<S> = Scope<keyof S extends never ? AnyServices : S>;

/** What an adapter needs of a container, live or compiled, whatever its services. */
export interface ScopeSource {
  has(token: string): boolean;
  createScope(inputs: never): { dispose(): Promise<void> };
}

export interface ScopeOptions<Request, Response> {
  /** The container, live or compiled. Starting and disposing it are left to its owner. */
  container: ScopeSource;
  /** Gives the scope's inputs other than `request`, or another value for that. */
  inputs?: (request: Request, response: Response) => object | Promise<object>;
  /** Told when disposing a scope fails, by which time the response has gone. Default: log the error. */
  onError?: (error: CastlistError, request: Request) => unknown;
}

type Opened = ReturnType<ScopeSource['createScope']>;

/** `usage` shows how the adapter is mounted. */
export function vetOptions(
  options: { container: ScopeSource; inputs?: unknown; onError?: unknown },
  usage: string,
): void {
  const { container, inputs, onError } = options;
  if (typeof container?.createScope !== 'function') {
    const hint = `Write ${usage}, where container is what "await createContainer()" gave.`;
    fail('invalid-value', 'the adapter was given no container', {}, { hint });
  }
  for (const [name, value] of Object.entries({ inputs, onError })) {
    if (value !== undefined && typeof value !== 'function') fail('invalid-value', `${name} must be a function`);
  }
}

export function openScope(container: ScopeSource, request: unknown, inputs: object | undefined): Opened {
  // Asked each time, since a reload may add the token or take it away.
  if (container.has('request')) {
    try {
      return container.createScope({ request, ...inputs } as never);
    } catch (error) {
      // The token may be an ordinary service that happens to have this name.
      if ((error as CastlistError).problems?.[0]?.token !== 'request') throw error;
    }
  }
  return container.createScope(inputs as never);
}

/** Never rejects: a failure goes to `onError`, and a failure of that to `log`. */
export function closeScope<Request>(
  scope: Opened,
  request: Request,
  onError: (error: CastlistError, request: Request) => unknown,
  log: (error: unknown, request: Request) => void,
): Promise<unknown> {
  return scope
    .dispose()
    .catch((error: CastlistError) => onError(error, request))
    .catch((error: unknown) => log(error, request));
}
