import { nodeFailure, type Failure } from '../failure.js';
import { fail } from '../problem.js';
import type { NodeInfo } from '../recipe.js';
import type { WaitOptions } from '../services.js';
import { Pending, type Box } from './pending.js';

/** One step in the life of an object. */
export interface LifecycleStep {
  readonly node: NodeInfo;
  /**
   * `build` is the constructor or factory, and `init` each of `calls` and `init`. `singleton` is a scope's wait for a
   * singleton that the container is building.
   */
  readonly kind: 'import' | 'build' | 'init' | 'stop' | 'dispose' | 'singleton';
  /** Where the step is a call of a method: the object and the method's name. */
  readonly object?: unknown;
  readonly method?: PropertyKey;
}

/** The longest delay that `setTimeout` accepts. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** The timeout that the options of `start` or `dispose` set, in milliseconds. */
export function timeoutOf(options: WaitOptions | undefined): number {
  const timeout = options?.timeout ?? Infinity;
  if (typeof timeout === 'number' && timeout >= 0) return timeout;
  return fail('invalid-value', 'timeout must be a number of milliseconds', {}, { hint: 'Write { timeout: 5000 }.' });
}

/** The wait for a promise that a step returned. Unlike that promise, it can be aborted. */
export class Wait extends Pending {
  isOver = false;
  readonly #reject: (error: unknown) => void;
  #timeout = Infinity;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** `onLate` is given the step's result, if that comes after the wait was aborted. */
  constructor(
    readonly step: LifecycleStep,
    result: PromiseLike<unknown>,
    onLate?: (value: unknown) => void,
  ) {
    let resolve!: (box: Box) => void;
    let reject!: (error: unknown) => void;
    super(new Promise((...settlers) => ([resolve, reject] = settlers)));
    this.#reject = reject;
    Promise.resolve(result).then(
      (value) => (this.#end() ? resolve({ value }) : onLate?.(value)),
      (error) => this.abort(error),
    );
  }

  /** Whether the step is part of building an object, as opposed to stopping or disposing it. */
  get isBuilding(): boolean {
    return this.step.kind !== 'stop' && this.step.kind !== 'dispose';
  }

  abort(error: unknown): void {
    if (this.#end()) this.#reject(error);
  }

  /** Calls `onTimeout` if the wait goes on for `timeout` ms from now. Setting the same timeout again changes nothing. */
  setTimeout(timeout: number, onTimeout: () => void): void {
    if (timeout === this.#timeout || this.isOver) return;
    this.#timeout = timeout;
    clearTimeout(this.#timer);
    if (timeout <= LONGEST_TIMER) this.#timer = setTimeout(onTimeout, timeout);
  }

  /** The `timeout` problem that names this step. `reason` ends its sentence, as in "has not finished within 5 ms". */
  timeoutFailure(reason: string): Failure {
    const { node, kind, method } = this.step;
    const names = { import: 'import', build: 'factory', init: 'method', stop: 'stop', dispose: 'disposer' };
    const what = typeof method === 'string' ? `${method}()` : kind === 'singleton' ? 'construction' : names[kind];
    const culprit = this.isBuilding ? 'a service that depends on it' : 'the dispose that is running it';
    const connections = kind === 'stop' ? " A server's close() waits for its keep-alive connections." : '';
    const hint = `See what it awaits. It must not await ${culprit}.${connections}`;
    return nodeFailure(node, 'timeout', `is stuck: its ${what} ${reason}`, { hint });
  }

  /** Tells whether this call is the one that ended the wait. */
  #end(): boolean {
    if (this.isOver) return false;
    if (this.#timer !== undefined) clearTimeout(this.#timer);
    return (this.isOver = true);
  }
}
