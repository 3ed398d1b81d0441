import { explain, Fault, isInstance } from '../fault.js';
import type { Problem } from '../problem.js';
import type { Part } from '../recipe.js';
import { isThenable } from '../thenables.js';
import { call, sortByUse, standardMethodOf, type Disposer } from './disposers.js';
import { Roster } from './roster.js';
import { Wait, type Overseer, type Step, type Waiter } from './wait.js';

/** `clearing` is the container's state while it disposes what a failed `start` has built. */
export type State = 'open' | 'clearing' | 'closing' | 'closed';

/** The emptying of a ledger, while that is under way. */
interface Drain {
  readonly problems: Problem[];
  done: (problems: Problem[]) => void;
  /** How many pauses it is in. */
  pauses: number;
}

const resolved = Promise.resolve();
const ignore = (): void => {};

/** What a scope or the container answers for: the waits that are under way, and the objects to dispose. */
export abstract class Ledger implements Overseer {
  state: State = 'open';
  readonly waits = new Roster<Wait>();
  /** The longest that one wait may take. */
  protected limit = Infinity;
  /** They are called from the end. */
  protected disposers: Disposer[] = [];
  protected drain: Drain | undefined;
  #isSorted = false;

  wait(waiter: Waiter, part: Part, step: Step, method?: PropertyKey): Wait {
    const wait = new Wait(this, waiter, part, step, method);
    if (this.limit !== Infinity) wait.limitTo(this.limit);
    return wait;
  }

  /** Limits each wait from now on. The shortest limit holds. */
  limitTo(limit: number): void {
    if (limit >= this.limit) return;
    this.limit = limit;
    for (const wait of this.waits.list()) wait.limitTo(limit);
  }

  /** Fails a wait with the problem `timeout`. */
  giveUp(wait: Wait, how: string): void {
    if (wait.isOver) return;
    const fault = wait.overdue(how);
    this.noteOverdue(fault);
    wait.fail(fault);
  }

  /** Has a new object disposed in the end. One that was lent to its factory gets only the `dispose` that is named. */
  own(part: Part, object: unknown, wasLent: boolean): void {
    const named = part.recipe.dispose;
    if (!named) {
      const method = wasLent ? undefined : standardMethodOf(object);
      if (method && !this.isAnothers(object)) this.add({ part, object, method, isMaker: true });
      return;
    }
    // Only a factory can give an object that exists already.
    const isMaker = !part.recipe.factory || !(wasLent || this.isAnothers(object));
    for (let index = named.length - 1; index >= 0; index--) {
      const method = named[index]!;
      const isDue = !isMaker && this.disposers.some((it) => it.isMaker && it.object === object && it.method === method);
      if (!isDue) this.add({ part, object, method, isMaker });
    }
  }

  /** Ends its life. Only the first caller is told the problems. */
  close(limit: number, done: (problems: Problem[]) => void): void {
    if (this.state === 'closed') return done([]);
    const isFirst = this.state !== 'closing';
    this.state = 'closing';
    this.limitTo(limit);
    this.empty(isFirst ? done : () => done([]));
  }

  ended({ step }: Wait): void {
    // Whoever asked for the object gets it before it is disposed.
    if (this.drain && step !== 'disposer') this.#pause(this.drain);
    else this.advance();
  }

  /** While it is being emptied: calls the next disposer, whenever nothing is waited for. */
  advance(): void {
    while (this.drain?.pauses === 0 && this.isIdle()) {
      const { drain } = this;
      if (!this.#isSorted && this.disposers.length > 1) sortByUse(this.disposers);
      this.#isSorted = true;
      const next = this.disposers.pop();
      if (next) this.dispose(next, drain.problems);
      else {
        this.drain = undefined;
        if (this.state === 'closing') this.state = 'closed';
        drain.done(drain.problems);
      }
    }
  }

  /** Whether the object is some other binding's to dispose, or nobody's. */
  abstract isAnothers(object: unknown): boolean;

  /** Is told of each wait that is given up. */
  abstract noteOverdue(fault: Fault): void;

  protected isIdle(): boolean {
    return this.waits.isEmpty;
  }

  protected add(disposer: Disposer): void {
    this.disposers.push(disposer);
    this.#isSorted = false;
  }

  /** Waits for what is being built and disposes all, or joins in if that is under way. */
  protected empty(done: (problems: Problem[]) => void): void {
    if (this.drain) {
      const { problems, done: earlier } = this.drain;
      const known = problems.length;
      this.drain.done = () => {
        earlier(problems);
        done(problems.slice(known));
      };
      return;
    }
    this.drain = { problems: [], done, pauses: 0 };
    // The call may have come from the constructor of an object that is yet to be owned.
    this.#pause(this.drain);
  }

  /** Holds the disposers back for a tick. */
  #pause(drain: Drain): void {
    drain.pauses++;
    resolved.then(() => {
      drain.pauses--;
      this.advance();
    });
  }

  /** Calls one disposer. If that is asynchronous, it gives the wait for it. */
  protected dispose(disposer: Disposer, problems: Problem[]): Wait | undefined {
    const { part, object, method } = disposer;
    let wait: Wait | undefined;
    const fail = (error: unknown): void => {
      const isNoted = isInstance(error, Fault) && this.drain !== undefined;
      if (!isNoted && !wait?.isOver) problems.push(...explain(part, error, 'dispose-failed'));
    };
    try {
      const result = call(disposer);
      // A chainable method returns the service itself, whose `then` must not be called.
      if (result !== object && isThenable(result)) {
        wait = this.wait({ resume: ignore, fail }, part, 'disposer', method);
        wait.follow(result);
      }
    } catch (error) {
      fail(error);
    }
    return wait;
  }
}
