import { pathBetween, toProblems, type Failure } from '../failure.js';
import type { Problem } from '../problem.js';
import type { ChildLifecycle, ContainerLifecycle } from './container-lifecycle.js';
import { Lifecycle } from './lifecycle.js';
import type { LifecycleStep, Wait } from './wait.js';

type Disposal = () => Promise<Problem[]>;

/** Gives a function that runs a disposal, once, in the async context that is current now. A `then` keeps its context. */
function captureAsyncContext(): (disposal: Disposal) => Promise<Problem[]> {
  let begin!: (disposal: Disposal) => void;
  const result = new Promise<Disposal>((resolve) => (begin = resolve)).then((disposal) => disposal());
  return (disposal) => {
    begin(disposal);
    return result;
  };
}

/** The lifecycle of one scope's objects. */
export class ScopeLifecycle extends Lifecycle implements ChildLifecycle {
  /** Whether the container's disposal came first, and so disposed this scope in place of its owner. */
  isClosedByContainer = false;
  readonly #container: ContainerLifecycle;
  readonly #scope: { readonly objects: readonly unknown[] | undefined };
  readonly #problems: Problem[] = [];
  #inOwnAsyncContext: ReturnType<typeof captureAsyncContext> | undefined;
  #isListed = false;
  #disposal: Promise<Problem[]> | undefined;

  constructor(container: ContainerLifecycle, scope: { readonly objects: readonly unknown[] | undefined }) {
    super();
    this.#container = container;
    this.#scope = scope;
  }

  /**
   * Disposes the scope, and gives what failed. A later call waits for the first, and gives no problems.
   *
   * Disposers run in the caller's async context. When castlist is the caller (`isAutomatic`), that may be the context of
   * a signal, a socket or another request, so they run in the one in which the scope first had work to track.
   */
  close(timeout: number, isAutomatic = false): Promise<Problem[]> {
    this.limitTo(timeout);
    if (this.#disposal) return this.#disposal.then(() => []);
    this.state = 'closing';
    const disposal = (): Promise<Problem[]> => this.#container.currentScope.run(this.#scope, () => this.#disposeAll());
    return (this.#disposal = isAutomatic && this.#inOwnAsyncContext ? this.#inOwnAsyncContext(disposal) : disposal());
  }

  async #disposeAll(): Promise<Problem[]> {
    // The call may have come from the constructor of an object whose disposer is not registered yet.
    await undefined;
    for (;;) {
      // This is repeated before each disposer, since a disposer may build more through @later.
      while (this.tasks.size) await this.tasksSettled();
      const hook = this.disposers.pop();
      if (!hook) break;
      await this.callHook(hook);
    }
    this.state = 'closed';
    this.onChange();
    return this.#problems;
  }

  closeWithContainer(): Promise<unknown> {
    this.isClosedByContainer ||= this.state === 'open';
    return this.close(Infinity, true);
  }

  hasOwner(object: unknown): boolean {
    return !!this.#scope.objects?.includes(object) || this.#container.hasOwner(object);
  }

  report(failure: Failure): void {
    if (this.state === 'closing') this.#problems.push(...toProblems(failure.node, failure));
    // The container's dispose is also told of a timeout in a scope that it only waits for.
    const concernsContainer = this.isClosedByContainer || (failure.isTimeout && this.#container.state !== 'open');
    if (concernsContainer) this.#container.report(failure);
  }

  /** The container holds on to the scope only while that has something to wait for or to dispose. */
  protected override onChange(): void {
    const hasWork = this.state === 'open' ? this.tasks.size > 0 || !this.disposers.isEmpty : this.state === 'closing';
    if (hasWork === this.#isListed) return;
    this.#isListed = hasWork;
    this.#inOwnAsyncContext ??= captureAsyncContext();
    if (hasWork) this.#container.scopes.add(this);
    else this.#container.scopes.delete(this);
  }

  /** A singleton may take many steps to build, and the container's timeout is for each of them, not for their sum. */
  protected timeoutFor({ kind }: LifecycleStep): number {
    return kind === 'singleton' ? this.timeout : Math.min(this.timeout, this.#container.scopeTimeout);
  }

  /** A scope that stops waiting for a singleton names the step that is stuck. That step goes on: others may want it. */
  protected override timeoutFailure(wait: Wait, reason: string): Failure {
    const leadsTo = ({ step }: Wait): unknown => pathBetween(wait.step.node, step.node);
    const stuck = wait.step.kind === 'singleton' ? this.#container.waits.find(leadsTo) : undefined;
    return (stuck ?? wait).timeoutFailure(reason);
  }
}
