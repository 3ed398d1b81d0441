import type { EventEmitter } from 'node:events';
import { MANAGE, type ManagedScope } from '../runtime/managed-scope.js';
import type { CastlistError } from '../runtime/problem.js';
import type { ScopeSource } from './adapter-options.js';

/** A scope as an adapter sees it. One that a test's stand-in for the container gives may have only `dispose`. */
interface OpenedScope {
  dispose(): Promise<void>;
  run?<T>(work: () => T): T;
  [MANAGE]?(): ManagedScope;
}

function createScope(container: ScopeSource, request: unknown, inputs: object | undefined): OpenedScope {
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

/** The scope of one HTTP request, from its opening to its disposal. */
export class RequestScope<Request> {
  readonly scope: OpenedScope;
  readonly #managed: ManagedScope | undefined;

  constructor(container: ScopeSource, request: unknown, inputs: object | undefined) {
    this.scope = createScope(container, request, inputs);
    this.#managed = this.scope[MANAGE]?.();
  }

  /** Runs `work`, and all that follows from it, in the scope, where `@current` finds it. */
  run<T>(work: () => T): T {
    return this.#managed?.isTracked ? this.scope.run!(work) : work();
  }

  /**
   * Makes the listeners of Node's request or response run in the scope. Their events come from the socket, so a body
   * parser that goes on from the `end` event would otherwise run the handler outside it.
   */
  runEventsOf(emitter: EventEmitter): void {
    if (!this.#managed?.isTracked) return;
    const { emit } = emitter;
    emitter.emit = (...args) => this.run(() => emit.apply(emitter, args));
  }

  /** Says that the response has been sent or never can be, so that a shutdown no longer cuts the request off. */
  finish(): void {
    this.#managed?.finish();
  }

  /** Never rejects: a failure goes to `onError`, and a failure of that to `log`. */
  async dispose(
    request: Request,
    onError: (error: CastlistError, request: Request) => unknown,
    log: (error: unknown, request: Request) => void,
  ): Promise<void> {
    try {
      await this.scope.dispose();
    } catch (error) {
      await new Promise((resolve) => resolve(onError(error as CastlistError, request))).catch((it) => log(it, request));
    }
  }
}
