import { toProblems, type Failure } from '../failure.js';
import type { Problem } from '../problem.js';
import type { NodeInfo } from '../recipe.js';
import { warn } from '../warning.js';
import { CurrentScope } from './current-scope.js';
import { HookStack, type Hook } from './hooks.js';
import { Lifecycle, type Reporter, type Task } from './lifecycle.js';
import { Timings } from './timings.js';
import type { LifecycleStep } from './wait.js';

/** The lifecycle of a scope, as the container sees it. */
export interface ChildLifecycle extends Lifecycle {
  closeWithContainer(): Promise<unknown>;
}

/** Whether the task builds or stops a singleton that has a `stop` method. */
const concernsStop = ({ node }: Task): boolean => node.recipe.stop !== undefined;

/** The lifecycle of the singletons, and the order of a shutdown: see `#shutDown`. */
export class ContainerLifecycle extends Lifecycle {
  readonly currentScope = new CurrentScope();
  readonly timings = new Timings();
  /** The scopes that have something to wait for or to dispose. The others are left to the garbage collector. */
  readonly scopes = new Set<ChildLifecycle>();
  /** Each is told of every timeout and every failed hook. */
  readonly reporters = new Set<Reporter>();
  /** How many HTTP requests and `@inScope` jobs are under way. */
  activeWork = 0;
  /** How often a failed `start` has reset the container. A reset ends the scopes that were opened before it. */
  resets = 0;
  /** Resolves when the latest reset is over. */
  resetting: Promise<unknown> | undefined;
  readonly #stops = new HookStack();
  /** The objects that a singleton's binding will dispose, and those from outside, which nobody may. */
  readonly #owned = new WeakSet<object>();
  #disposal: Promise<Problem[]> | undefined;
  #hasWarned = false;

  /** Whether `dispose` has been called. The container goes on serving until the `stop` methods are over. */
  get isShuttingDown(): boolean {
    return this.#disposal !== undefined;
  }

  /** Whether it refuses callers for good. */
  get hasEnded(): boolean {
    return this.state === 'closing' || this.state === 'closed';
  }

  /** The timeout that holds for the steps of scopes: the container's, while it is disposing them. */
  get scopeTimeout(): number {
    return this.state === 'open' ? Infinity : this.timeout;
  }

  /** The hooks that are yet to be called, in their order. */
  get hooks(): Hook[] {
    return [...this.#stops.list(), ...this.disposers.list()];
  }

  override runStep(step: LifecycleStep, run: () => unknown, onLate?: (value: unknown) => void): unknown {
    if (!step.node.singleton && !this.timings.observer) return super.runStep(step, run, onLate);
    return this.timings.measure(step, () => super.runStep(step, run, onLate));
  }

  /** Shuts the container down, and gives what failed. A later call waits for the first, and gives no problems. */
  close(timeout: number): Promise<Problem[]> {
    this.limitTo(timeout);
    if (this.#disposal) return this.#disposal.then(() => []);
    return (this.#disposal = this.#collectProblems(() => this.#shutDown()));
  }

  async #shutDown(): Promise<void> {
    // 1. Call the `stop` methods, before any disposer, so that no new work comes in. The container and its scopes still
    //    serve the work that is under way.
    if (this.#needsStopping) await this.stopSingletons();
    // 2. Refuse further calls.
    this.state = 'closing';
    if (this.activeWork) this.warnOfCutOffWork();
    // 3. Dispose the scopes, and then the singletons.
    await this.#disposeAll(() => (this.state = 'closed'));
  }

  /** Calls the `stop` methods of all singletons, or of those that `accepts` accepts: one at a time, dependants first. */
  async stopSingletons(accepts: (node: NodeInfo) => boolean = () => true, report?: Reporter): Promise<void> {
    // A singleton that is still being built gets its turn when it is ready.
    const isAhead = (task: Task): boolean => concernsStop(task) && accepts(task.node);
    for (;;) {
      do await this.tasksSettled(isAhead);
      while ([...this.tasks].some(isAhead));
      const hook = this.#stops.pop(({ node }) => accepts(node));
      if (!hook) return;
      await this.callHook(hook, report);
    }
  }

  /** Calls `finish` in the same tick in which nothing is left, so that nothing can be built in between. */
  async #disposeAll(finish: () => void): Promise<void> {
    this.updateTimers();
    // The call may have come from the constructor of an object whose disposer is not registered yet.
    await undefined;
    for (;;) {
      // This is repeated before each disposer, since a disposer may build more through @later.
      while (this.scopes.size || this.tasks.size) {
        await Promise.all([...this.scopes].map((scope) => scope.closeWithContainer()));
        await this.tasksSettled();
      }
      // A singleton that was built after `stopSingletons` is stopped here, ahead of the remaining disposers.
      const hook = this.#stops.pop() ?? this.disposers.pop();
      if (!hook) return finish();
      await this.callHook(hook);
    }
  }

  /** After a failed `start`: shuts down as `close` does, calls `forgetSingletons`, and is open again. */
  reset(forgetSingletons: () => void): Promise<Problem[]> {
    return (this.resetting = this.#collectProblems(async () => {
      if (this.#needsStopping) await this.stopSingletons();
      if (this.isShuttingDown) return;
      this.state = 'resetting';
      this.resets++;
      await this.#disposeAll(() => {
        forgetSingletons();
        if (this.state === 'resetting') this.state = 'open';
      });
    }));
  }

  /** Calls one hook ahead of the shutdown, unless it has been called already. */
  async callEarly(hook: Hook, report: Reporter): Promise<void> {
    if (this.#stackOf(hook).pop((it) => it === hook)) await this.callHook(hook, report);
  }

  /** Ends the timeout of a `start`. */
  liftTimeout(): void {
    if (this.isShuttingDown) return;
    this.timeout = Infinity;
    this.updateTimers();
  }

  warnOfCutOffWork(): void {
    if (this.#hasWarned) return;
    this.#hasWarned = true;
    warn(
      'dispose has cut off requests or jobs that were under way. To let them finish first, give the server or ' +
        'consumer that brings them in a stop method, as in stop: close.',
    );
  }

  /** Marks an object from outside, such as an override, so that a factory which returns it does not dispose it. */
  borrow(object: unknown): void {
    if (Object(object) === object) this.#owned.add(object as object);
  }

  hasOwner(object: unknown): boolean {
    return this.#owned.has(object as object);
  }

  report(failure: Failure): void {
    for (const report of this.reporters) report(failure);
  }

  override updateTimers(): void {
    super.updateTimers();
    for (const scope of this.scopes) scope.updateTimers();
  }

  protected override addHook(hook: Hook): void {
    if (hook.isCreator && hook.kind === 'dispose') this.borrow(hook.object);
    this.#stackOf(hook).push(hook);
  }

  protected override callHook(hook: Hook, report?: Reporter): Promise<void> {
    if (hook.isCreator && hook.kind === 'dispose') this.#owned.delete(hook.object as object);
    // A request may have called dispose or reload, but a singleton belongs to no request.
    return this.currentScope.run(undefined, () => super.callHook(hook, report));
  }

  protected timeoutFor(): number {
    return this.timeout;
  }

  #stackOf({ kind }: Hook): HookStack {
    return kind === 'stop' ? this.#stops : this.disposers;
  }

  get #needsStopping(): boolean {
    return !this.#stops.isEmpty || [...this.tasks].some(concernsStop);
  }

  async #collectProblems(work: () => Promise<void>): Promise<Problem[]> {
    const problems: Problem[] = [];
    const collect: Reporter = (failure) => problems.push(...toProblems(failure.node, failure));
    this.reporters.add(collect);
    await work();
    this.reporters.delete(collect);
    return problems;
  }
}
