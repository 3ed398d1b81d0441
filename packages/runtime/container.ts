import { buildAll } from './building/build-all.js';
import type { Node, Site } from './building/node.js';
import { checkOpen, disposed, serve, serveAsync } from './building/serve.js';
import type { ContainerLedger } from './lifetime/container-ledger.js';
import { withVigil } from './lifetime/vigil.js';
import { limitOf } from './lifetime/wait.js';
import { failOn, type Problem } from './problem.js';
import { Scope } from './scope.js';
import type { WaitOptions } from './services.js';
import type { Inputs, Wiring } from './wiring.js';

/** The container's own site, outside every scope. A reload puts another wiring in it. */
export type RootSite = Site & { graph: Wiring };

/** A container, live or compiled. `services.ts` has the types that users see. */
export class Container {
  readonly #site: RootSite;
  readonly #ledger: ContainerLedger;
  /** The `start` that is under way, which other callers join. */
  #starting: Promise<void> | undefined;

  constructor(site: RootSite) {
    this.#site = site;
    this.#ledger = site.container;
    // Programs pass these around on their own, as in process.on('SIGTERM', container.dispose).
    this.get = this.get.bind(this);
    this.start = this.start.bind(this);
    this.createScope = this.createScope.bind(this);
    this.dispose = this.dispose.bind(this);
  }

  get(token: string): unknown {
    const site = this.#site;
    if (this.#ledger.state !== 'open') checkOpen(site);
    const node = site.graph.find(token);
    return node.holder?.object ?? serve(node, site);
  }

  getAsync(token: string): Promise<unknown> {
    return serveAsync(this.#site, () => this.#site.graph.find(token));
  }

  getAll(tag: string): unknown {
    checkOpen(this.#site);
    return serve(this.#site.graph.collection(tag), this.#site);
  }

  getAllAsync(tag: string): Promise<unknown> {
    return serveAsync(this.#site, () => this.#site.graph.collection(tag));
  }

  has(token: string): boolean {
    return this.#site.graph.search(token) !== undefined;
  }

  createScope(inputs?: Inputs): Scope {
    if (this.#ledger.isEnding) disposed(this.#site);
    return new Scope(this.#site.graph, this.#ledger, inputs);
  }

  async start(options?: WaitOptions): Promise<void> {
    const ledger = this.#ledger;
    const limit = limitOf(options);
    while (ledger.state === 'clearing') {
      ledger.limitTo(limit);
      await this.#starting!.catch(() => {});
    }
    checkOpen(this.#site);
    ledger.limitTo(limit);
    await (this.#starting ??= withVigil(ledger, 'start', this.#start()));
  }

  async dispose(options?: WaitOptions): Promise<void> {
    failOn(await this.close(limitOf(options)));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  protected close(limit: number): Promise<Problem[]> {
    const ledger = this.#ledger;
    const isFirst = !ledger.isEnding;
    const closed = new Promise<Problem[]>((resolve) => ledger.close(limit, resolve));
    return isFirst ? withVigil(ledger, 'dispose', closed) : closed;
  }

  /** Empties the holders of the singletons, which a failed `start` has disposed. */
  protected forget(singletons: readonly Node[] = this.#site.graph.singletons): void {
    for (const { holder } of singletons) holder!.object = undefined;
  }

  async #start(): Promise<void> {
    const ledger = this.#ledger;
    const eager = this.#site.graph.singletons.filter(({ recipe }) => !recipe.lazy);
    const problems = await buildAll(eager, this.#site);
    // A container that is being disposed needs no clearing.
    if (problems.length && !ledger.isEnding) problems.push(...(await ledger.clear(() => this.forget())));
    this.#starting = undefined;
    ledger.liftLimit();
    failOn(problems);
  }
}
