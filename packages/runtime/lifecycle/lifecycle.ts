import { toFailure, type Failure } from '../failure.js';
import type { NodeInfo } from '../recipe.js';
import { isPromise, isThenable } from '../thenables.js';
import { HookStack, standardDisposerOf, type Hook, type Methods } from './hooks.js';
import type { Pending } from './pending.js';
import { disposeStream, isWritable } from './streams.js';
import { Wait, type LifecycleStep } from './wait.js';

/** `resetting` is the container's state while it disposes what a failed `start` has built. It is then open again. */
export type State = 'open' | 'resetting' | 'closing' | 'closed';

/** Asynchronous work that is under way for a node: the whole of its building, or the `Wait` for one step. */
export interface Task {
  readonly node: NodeInfo;
  readonly pending: Pending;
  /** Resolves when the task is over, whether it succeeded or failed. */
  readonly settled: Promise<void>;
}

export type Reporter = (failure: Failure) => void;

const ignore = (): void => {};

/** What a scope and the container have in common: each tracks the work that is under way, and the objects to dispose. */
export abstract class Lifecycle {
  state: State = 'open';
  readonly tasks = new Set<Task>();
  protected readonly disposers = new HookStack();
  /** The longest that one step may take, in milliseconds. */
  protected timeout = Infinity;

  /** The steps that are being waited for. */
  get waits(): Wait[] {
    return [...this.tasks].flatMap(({ pending }) => (pending instanceof Wait && !pending.isOver ? pending : []));
  }

  /**
   * Runs one step of an object's life, and gives its result or, if that must be awaited, a `Wait`. Every `build`, `init`,
   * `stop` and `dispose` of a singleton passes through here.
   */
  runStep(step: LifecycleStep, run: () => unknown, onLate?: (value: unknown) => void): unknown {
    const result = run();
    // A service may have a `then` method of its own, and a chainable method returns the service.
    const isAsync =
      step.kind === 'build'
        ? step.node.recipe.factory && isPromise(result)
        : result !== step.object && isThenable(result);
    return isAsync ? this.wait(step, result as PromiseLike<unknown>, onLate) : result;
  }

  /** Waits for the result of a step, within the timeout. */
  wait(step: LifecycleStep, result: PromiseLike<unknown>, onLate?: (value: unknown) => void): Wait {
    const wait = new Wait(step, result, onLate);
    this.track(step.node, wait);
    this.#setTimer(wait);
    return wait;
  }

  /** Holds disposal back until `pending` is over, and calls `onSettled` then. */
  track(node: NodeInfo, pending: Pending, onSettled?: () => void): void {
    // The extra `then` lets the caller who asked for an object receive it before it can be disposed.
    const settled = pending.promise.then(ignore, ignore).then(() => {
      this.tasks.delete(task);
      this.onChange();
      onSettled?.();
    });
    const task = { node, pending, settled };
    this.tasks.add(task);
    this.onChange();
  }

  /** Resolves when the tasks that are now under way are over. They may have begun others by then. */
  tasksSettled(accepts: (task: Task) => boolean = () => true): Promise<unknown> {
    return Promise.all([...this.tasks].filter(accepts).map(({ settled }) => settled));
  }

  /** Limits the time for each step from now on. The shortest timeout that was given holds. */
  limitTo(timeout: number): void {
    if (timeout >= this.timeout) return;
    this.timeout = timeout;
    this.updateTimers();
  }

  updateTimers(): void {
    for (const wait of this.waits) this.#setTimer(wait);
  }

  /** Fails a step with the problem `timeout`. `reason` ends the message, as in "has not finished within 5 ms". */
  giveUp(wait: Wait, reason: string): void {
    if (wait.isOver) return;
    const failure = this.timeoutFailure(wait, reason);
    // The failure of a hook is reported by `callHook`.
    if (wait.isBuilding) this.report(failure);
    wait.abort(failure);
  }

  /**
   * Registers the hooks of a new object. Its disposers are the methods named by `@preDestroy` and the config's `dispose`,
   * or else its `Symbol.asyncDispose`, or else its `Symbol.dispose`. An object that a factory got as an argument and
   * returned (`wasLent`), or that has another owner, gets only the named methods.
   */
  own(node: NodeInfo, object: unknown, wasLent: boolean): void {
    const { factory, stop, dispose } = node.recipe;
    const standard = dispose || wasLent ? undefined : standardDisposerOf(object);
    if (!dispose && !standard && stop === undefined) return;

    const isCreator = !(wasLent || ((factory || standard) && this.hasOwner(object)));
    const methods = dispose ?? (standard && isCreator ? [standard] : []);
    // Hooks come off a stack, so they are pushed in reverse to run in the recipe's order.
    for (let index = methods.length - 1; index >= 0; index--) {
      this.addHook({ node, kind: 'dispose', object, method: methods[index]!, isCreator });
    }
    if (stop !== undefined) this.addHook({ node, kind: 'stop', object, method: stop, isCreator });
  }

  /** Whether another binding disposes the object, or it came from outside and nobody does. */
  abstract hasOwner(object: unknown): boolean;

  /** Adds a failure to the problems of the `dispose` or `start` that is under way. */
  abstract report(failure: Failure): void;

  protected addHook(hook: Hook): void {
    this.disposers.push(hook);
    this.onChange();
  }

  /** Calls a hook and awaits it. It never rejects: a failure or a timeout goes to `report`. */
  protected async callHook(hook: Hook, report: Reporter = (failure) => this.report(failure)): Promise<void> {
    const { node, object, method } = hook;
    try {
      const call = (): unknown => (isWritable(object) ? disposeStream(object, method) : (object as Methods)[method]!());
      const result = this.runStep(hook, call);
      if (result instanceof Wait) await result.promise;
    } catch (error) {
      report(toFailure(node, error, 'dispose-failed'));
    }
  }

  /** Called when a task has begun or ended, or a hook was added. */
  protected onChange(): void {}

  protected abstract timeoutFor(step: LifecycleStep): number;

  protected timeoutFailure(wait: Wait, reason: string): Failure {
    return wait.timeoutFailure(reason);
  }

  #setTimer(wait: Wait): void {
    const timeout = this.timeoutFor(wait.step);
    wait.setTimeout(timeout, () => this.giveUp(wait, `has not finished within ${timeout} ms`));
  }
}
