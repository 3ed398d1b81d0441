import { checkOpen, getService, getServiceAsync } from './building/get-service.js';
import { BuildContext } from './building/node.js';
import type { ContainerLifecycle } from './lifecycle/container-lifecycle.js';
import type { ScopeLifecycle } from './lifecycle/scope-lifecycle.js';
import { timeoutOf } from './lifecycle/wait.js';
import { MANAGE, type ManagedScope } from './managed-scope.js';
import { failOn } from './problem.js';
import type { WaitOptions } from './services.js';
import type { Inputs, Wiring } from './wiring.js';

/** One unit of work. It stays with the wiring in which it was opened. `services.ts` has the types that users see. */
export class Scope {
  readonly #wiring: Wiring;
  readonly #context: BuildContext;
  #isManaged = false;
  #isDisposed = false;

  constructor(wiring: Wiring, container: ContainerLifecycle, inputs: Inputs | undefined) {
    this.#wiring = wiring;
    this.#context = new BuildContext(wiring, container, wiring.objectsWith(inputs));
    wiring.retain();
  }

  get(token: string): unknown {
    checkOpen(this.#context);
    return getService(this.#wiring.find(token), this.#context);
  }

  getAsync(token: string): Promise<unknown> {
    return getServiceAsync(this.#context, () => this.#wiring.find(token));
  }

  getAll(tag: string): unknown {
    checkOpen(this.#context);
    return getService(this.#wiring.collection(tag), this.#context);
  }

  getAllAsync(tag: string): Promise<unknown> {
    return getServiceAsync(this.#context, () => this.#wiring.collection(tag));
  }

  has(token: string): boolean {
    return this.#wiring.search(token) !== undefined;
  }

  run<T>(work: () => T): T {
    return this.#context.container.currentScope.run(this.#context, work);
  }

  async dispose(options?: WaitOptions): Promise<void> {
    const timeout = timeoutOf(options);
    const { container } = this.#context;
    const lifecycle = this.#context.lifecycle as ScopeLifecycle;
    const isFirst = !this.#isDisposed;
    this.#isDisposed = true;
    // The container cannot know whether a scope that the application opened is in use. This late call shows that it was.
    if (!this.#isManaged && lifecycle.isClosedByContainer && container.state === 'closing')
      container.warnOfCutOffWork();

    const problems = await lifecycle.close(timeout, this.#isManaged);
    // The last scope of a wiring that a reload has replaced sets off the disposal of that wiring's singletons. A request
    // or job does not wait for that, since the disposer of the old server or consumer may be waiting for it.
    const wiringDisposed = isFirst ? this.#wiring.release() : undefined;
    if (wiringDisposed && timeout === Infinity && !this.#isManaged) await wiringDisposed;
    failOn(problems);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  [MANAGE](): ManagedScope {
    const { container } = this.#context;
    let isActive = true;
    this.#isManaged = true;
    container.activeWork++;
    return {
      isTracked: container.currentScope.isEnabled,
      finish() {
        if (isActive) container.activeWork--;
        isActive = false;
      },
    };
  }
}
