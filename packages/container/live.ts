import type { Container as Inversify } from 'inversify';
import { Site } from '../runtime/building/node.js';
import { disposed } from '../runtime/building/serve.js';
import { Container, type RootSite } from '../runtime/container.js';
import { ContainerLedger } from '../runtime/lifetime/container-ledger.js';
import type { Problem } from '../runtime/problem.js';
import type { WaitOptions } from '../runtime/services.js';
import { ConfigReader, type ContainerOptions } from './config-reader.js';
import type { Generation } from './generation.js';
import type { Changes } from './reloading/changes.js';
import { Reloader } from './reloading/reloader.js';
import { Succession } from './reloading/succession.js';
import { Watchers, type WatchOptions } from './reloading/watchers.js';

/** The runtime's container, with a config that it can read again. */
export class Live extends Container {
  readonly #root: RootSite;
  readonly #succession: Succession;
  readonly #reloader: Reloader;
  readonly #watchers: Watchers;

  static async open(options: ContainerOptions, ledger = new ContainerLedger()): Promise<Live> {
    const reader = new ConfigReader(options, ledger);
    const first = await reader.read();
    return new Live(new Site(first.wiring, ledger) as RootSite, first, reader);
  }

  private constructor(root: RootSite, first: Generation, reader: ConfigReader) {
    super(root);
    this.#root = root;
    this.#succession = new Succession(root, (problems) => this.#watchers.report(problems));
    this.#reloader = new Reloader(first, root, reader, this.#succession);
    this.#watchers = new Watchers(reader, (vet) => this.#reloader.reload(vet));
  }

  get inversify(): Inversify {
    return this.#reloader.current.inversify(this.#root);
  }

  readonly reload = (): Promise<Changes> => this.#reloader.reload();

  readonly watch = (options?: WatchOptions): (() => void) =>
    this.#root.hasEnded ? disposed(this.#root) : this.#watchers.add(options);

  override start(options?: WaitOptions): Promise<void> {
    this.#reloader.isStarted = true;
    return super.start(options);
  }

  protected override async close(limit: number): Promise<Problem[]> {
    this.#watchers.removeAll();
    const problems = await super.close(limit);
    await this.#succession.sweeps;
    return [...this.#watchers.untold.splice(0), ...problems];
  }

  protected override forget(): void {
    super.forget(this.#succession.singletons);
  }
}
