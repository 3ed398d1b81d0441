import { buildAll } from './building/build-all.js';
import { checkOpen, failDisposed, getService, getServiceAsync } from './building/get-service.js';
import type { BuildContext, Node } from './building/node.js';
import type { ContainerLifecycle } from './lifecycle/container-lifecycle.js';
import { timeoutOf } from './lifecycle/wait.js';
import { withWatchdog } from './lifecycle/watchdog.js';
import { failOn, type Problem } from './problem.js';
import { Scope } from './scope.js';
import type { Timing, WaitOptions } from './services.js';
import type { Inputs, Wiring } from './wiring.js';

/** The container's own context, outside every scope. A reload puts another wiring in it. */
export type RootContext = BuildContext & { graph: Wiring };

/** A container, live or compiled. `services.ts` has the types that users see. */
export class Container {
  readonly #root: RootContext;
  readonly #lifecycle: ContainerLifecycle;
  /** The `start` that is under way, which other callers join. */
  #starting: Promise<void> | undefined;

  constructor(root: RootContext) {
    this.#root = root;
    this.#lifecycle = root.container;
    // Programs pass these around on their own, as in process.on('SIGTERM', container.dispose).
    this.get = this.get.bind(this);
    this.start = this.start.bind(this);
    this.createScope = this.createScope.bind(this);
    this.dispose = this.dispose.bind(this);
  }

  get(token: string): unknown {
    const root = this.#root;
    if (this.#lifecycle.state !== 'open') checkOpen(root);
    const node = root.graph.find(token);
    return node.singleton?.object ?? getService(node, root);
  }

  getAsync(token: string): Promise<unknown> {
    return getServiceAsync(this.#root, () => this.#root.graph.find(token));
  }

  getAll(tag: string): unknown {
    checkOpen(this.#root);
    return getService(this.#root.graph.collection(tag), this.#root);
  }

  getAllAsync(tag: string): Promise<unknown> {
    return getServiceAsync(this.#root, () => this.#root.graph.collection(tag));
  }

  has(token: string): boolean {
    return this.#root.graph.search(token) !== undefined;
  }

  createScope(inputs?: Inputs): Scope {
    if (this.#lifecycle.hasEnded) failDisposed(this.#root);
    return new Scope(this.#root.graph, this.#lifecycle, inputs);
  }

  /** A container may stand where a `Scope` is expected. To run in it is to run outside every scope. */
  run<T>(work: () => T): T {
    return this.#lifecycle.currentScope.run(undefined, work);
  }

  async start(options?: WaitOptions): Promise<void> {
    const lifecycle = this.#lifecycle;
    const timeout = timeoutOf(options);
    while (lifecycle.state === 'resetting') {
      lifecycle.limitTo(timeout);
      await this.#starting!.catch(() => {});
    }
    if (lifecycle.isShuttingDown) failDisposed(this.#root);
    lifecycle.limitTo(timeout);
    await (this.#starting ??= withWatchdog(lifecycle, 'start', this.#start()));
  }

  timings(): Timing[] {
    return this.#lifecycle.timings.list();
  }

  async dispose(options?: WaitOptions): Promise<void> {
    failOn(await this.close(timeoutOf(options)));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  protected close(timeout: number): Promise<Problem[]> {
    const lifecycle = this.#lifecycle;
    if (lifecycle.isShuttingDown) return lifecycle.close(timeout);
    return withWatchdog(lifecycle, 'dispose', lifecycle.close(timeout));
  }

  /** Empties the caches of the singletons, which a failed `start` has disposed. */
  protected forgetSingletons(nodes: readonly Node[] = this.#root.graph.singletons): void {
    for (const { singleton } of nodes) singleton!.object = undefined;
  }

  async #start(): Promise<void> {
    const lifecycle = this.#lifecycle;
    const eager = this.#root.graph.singletons.filter(({ recipe }) => !recipe.lazy);
    const problems = await buildAll(eager, this.#root);
    if (problems.length && !lifecycle.isShuttingDown) {
      problems.push(...(await lifecycle.reset(() => this.forgetSingletons())));
    }
    this.#starting = undefined;
    lifecycle.liftTimeout();
    failOn(problems);
  }
}
