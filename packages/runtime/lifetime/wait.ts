import { fault, type Fault } from '../fault.js';
import { fail } from '../problem.js';
import type { Part } from '../recipe.js';
import type { WaitOptions } from '../services.js';
import type { Listed, Roster } from './roster.js';

/** Whoever goes on when a wait is over. One that has been failed by a timeout is still told of the late outcome. */
export interface Waiter {
  resume(value: unknown): void;
  fail(error: unknown): void;
}

/** What is waited for. `singleton` is a scope's wait for one that the container is building. */
export type Step = 'import' | 'factory' | 'method' | 'disposer' | 'singleton';

/** The ledger that a wait stands in. */
export interface Overseer {
  readonly waits: Roster<Wait>;
  /** Called when a wait has outlasted its limit. */
  giveUp(wait: Wait, how: string): void;
  /** Called when a wait has ended. */
  ended(wait: Wait): void;
}

const LONGEST_TIMER = 2 ** 31 - 1;

/** The limit that the options of `start` or `dispose` set. */
export function limitOf(options: WaitOptions | undefined): number {
  const limit = options?.timeout ?? Infinity;
  if (typeof limit === 'number' && limit >= 0) return limit;
  return fail('invalid-value', 'timeout must be a number of milliseconds', {}, { hint: 'Write { timeout: 5000 }.' });
}

/** One wait for the application's code. Every wait is listed, so that a stuck one can be named and given up. */
export class Wait implements Waiter, Listed<Wait> {
  previous: Wait | undefined;
  next: Wait | undefined;
  isOver = false;
  readonly #overseer: Overseer;
  readonly #waiter: Waiter;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    overseer: Overseer,
    waiter: Waiter,
    readonly part: Part,
    readonly step: Step,
    readonly method: PropertyKey | undefined,
  ) {
    this.#overseer = overseer;
    this.#waiter = waiter;
    overseer.waits.add(this);
  }

  follow(promise: PromiseLike<unknown>): void {
    Promise.resolve(promise).then(
      (value) => this.resume(value),
      (error) => this.fail(error),
    );
  }

  /** Gives it `limit` ms from now. */
  limitTo(limit: number): void {
    clearTimeout(this.#timer);
    if (limit > LONGEST_TIMER) return;
    this.#timer = setTimeout(() => this.#overseer.giveUp(this, `has not finished within ${limit} ms`), limit);
  }

  /** The problem of its not finishing. */
  overdue(how: string): Fault {
    const { part, step, method } = this;
    let what: string = step === 'singleton' ? 'construction' : step;
    if (typeof method === 'string') what = `${method}()`;
    const hint =
      step === 'disposer'
        ? 'See what it awaits. It must not await the dispose that is running it.'
        : 'See what it awaits. It must not await a service that depends on it.';
    return fault(part, 'timeout', `is stuck: its ${what} ${how}`, { hint });
  }

  // The waiter goes first, and may begin its next wait. So a ledger never looks idle in the middle of some work.

  resume(value: unknown): void {
    this.#waiter.resume(value);
    this.#end();
  }

  fail(error: unknown): void {
    this.#waiter.fail(error);
    this.#end();
  }

  #end(): void {
    if (this.isOver) return;
    this.isOver = true;
    if (this.#timer !== undefined) clearTimeout(this.#timer);
    this.#overseer.waits.remove(this);
    this.#overseer.ended(this);
  }
}
