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

/** Throws if an option is wrong. `usage` is the line of code that mounts the adapter, for the hint. */
export function checkAdapterOptions(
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
