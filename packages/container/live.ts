import type { Container as Inversify } from 'inversify';
import { createFacade } from '../inversify/facade/facade.js';
import type { PlanOptions } from '../planner/make-plan.js';
import { BuildContext } from '../runtime/building/node.js';
import { failDisposed } from '../runtime/building/get-service.js';
import { Container, type RootContext } from '../runtime/container.js';
import { ContainerLifecycle } from '../runtime/lifecycle/container-lifecycle.js';
import type { Problem } from '../runtime/problem.js';
import type { WaitOptions } from '../runtime/services.js';
import { ConfigReader, type ContainerOptions } from './config-reader.js';
import type { Generation } from './generation.js';
import type { Changes } from './reloading/changes.js';
import { Reloader } from './reloading/reloader.js';
import { ActiveWirings } from './reloading/active-wirings.js';
import { Watchers, type WatchOptions } from './reloading/watchers.js';

/** The runtime's container, with a config that it can read again. */
export class Live extends Container {
  readonly #root: RootContext;
  readonly #wirings: ActiveWirings;
  readonly #reloader: Reloader;
  readonly #watchers: Watchers;

  static async open(
    options: ContainerOptions,
    lifecycle = new ContainerLifecycle(),
    onImport?: PlanOptions['onImport'],
  ): Promise<Live> {
    const reader = new ConfigReader(options, lifecycle, onImport);
    const first = await reader.read();
    return new Live(new BuildContext(first.wiring, lifecycle) as RootContext, first, reader);
  }

  private constructor(root: RootContext, first: Generation, reader: ConfigReader) {
    super(root);
    this.#root = root;
    this.#wirings = new ActiveWirings(root, (problems) => this.#watchers.report(problems));
    this.#reloader = new Reloader(first, root, reader, this.#wirings);
    this.#watchers = new Watchers(reader, (verify) => this.#reloader.reload(verify));
  }

  get inversify(): Inversify {
    const { current } = this.#reloader;
    const { parent, linker } = current.planned;
    const parts = { lookup: linker.references.lookup, parent, container: this, root: this.#root };
    return (current.facade ??= createFacade({ Class: current.containerClass(), ...parts }));
  }

  readonly reload = (): Promise<Changes> => this.#reloader.reload();

  readonly watch = (options?: WatchOptions): (() => void) =>
    this.#root.container.isShuttingDown ? failDisposed(this.#root) : this.#watchers.add(options);

  override start(options?: WaitOptions): Promise<void> {
    this.#reloader.isStarted = true;
    return super.start(options);
  }

  protected override async close(timeout: number): Promise<Problem[]> {
    this.#watchers.removeAll();
    const problems = await super.close(timeout);
    await this.#wirings.disposals;
    return [...this.#watchers.unreported.splice(0), ...problems];
  }

  protected override forgetSingletons(): void {
    super.forgetSingletons(this.#wirings.singletons);
  }
}
