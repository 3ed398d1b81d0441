import type { ContainerLedger } from '../lifetime/container-ledger.js';
import type { Ledger } from '../lifetime/ledger.js';
import { ScopeLedger } from '../lifetime/scope-ledger.js';
import type { Problem } from '../problem.js';
import type { Part, Recipe } from '../recipe.js';
import type { Secrets } from '../variables/secrets.js';
import type { Pending } from './pending.js';

/** Gives a service at once, or throws. */
export type Getter<T = unknown> = (site: Site) => T;

/** The code that goes with a recipe. Each function calls the getters of what it needs, and none of those waits. */
export interface Making {
  build: Getter;
  /** Takes the place of `build` for a caller who can wait. */
  buildAsync?: Getter;
  props?: Getter<object> | undefined;
  /** Each call is the name of a method, and then its arguments. */
  calls?: Getter<[string, ...unknown[]][]> | undefined;
}

/** What nodes and sites know of their wiring. */
export interface Graph {
  readonly secrets: Secrets;
  node(id: string): Node;
  /** The node of a token that a user asks for. It throws if there is none. */
  find(token: string): Node;
  /** The node of the member of a tag that a `@lookup` asks for. */
  findMember(tag: string, token: string): Node;
  /** A wiring that a reload has replaced lasts while scopes and constructions retain it. */
  retain(): void;
  release(): Promise<void> | undefined;
}

/** Where an object is built: what a build function is given. */
export class Site {
  /** The transients that were awaited for the build function that is now running. */
  handed: Map<Node, unknown[]> | undefined;
  readonly clearings: number;
  #ledger: Ledger | undefined;

  constructor(
    public graph: Graph,
    readonly container: ContainerLedger,
    /** A scope's objects, by their nodes' slots. Outside a scope there are none. */
    readonly objects?: unknown[],
  ) {
    this.clearings = container.clearings;
    this.#ledger = objects ? undefined : container;
  }

  /** The ledger that answers for what is built here. Most scopes never need theirs. */
  get ledger(): Ledger {
    return (this.#ledger ??= new ScopeLedger(this.container, this.objects!));
  }

  /** Whether it serves callers. */
  get isOpen(): boolean {
    return this.container.state === 'open' && !this.hasEnded;
  }

  /** Whether its disposal, or the container's, has been asked for. A failed `start` ends the scopes too. */
  get hasEnded(): boolean {
    const own = this.#ledger?.state;
    return own === 'closing' || own === 'closed' || this.container.isEnding || this.#isOutdated;
  }

  /** Whether that disposal is over. Until then, disposers may use what they get later. */
  get isClosed(): boolean {
    const { state } = this.container;
    return this.#ledger?.state === 'closed' || state === 'closed' || (state === 'open' && this.#isOutdated);
  }

  get #isOutdated(): boolean {
    return this.objects !== undefined && this.clearings !== this.container.clearings;
  }
}

/** Keeps one singleton. A reload hands it on to the next wiring if the singleton is unchanged. */
export class Holder {
  object: unknown;
  /** Its construction, while that is under way. */
  pending: Pending | undefined;

  constructor(readonly site: Site) {}
}

/** A recipe at work in one wiring. */
export class Node implements Part {
  get!: Getter;
  /** A singleton has one. */
  holder: Holder | undefined;
  /** Where a scope keeps it, if it is scoped. */
  slot: number | undefined;
  /** Why it cannot be built: the problems of its variables, where those were put off until it is asked for. */
  problems: Problem[] | undefined;
  #needs: Node[] | undefined;
  #defers: boolean | undefined;

  constructor(
    readonly graph: Graph,
    public recipe: Recipe,
    public making: Making,
    readonly isPlain: boolean,
  ) {}

  get secrets(): Secrets {
    return this.graph.secrets;
  }

  get needs(): readonly Node[] {
    return (this.#needs ??= (this.recipe.needs ?? []).map((id) => this.graph.node(id)));
  }

  get uses(): readonly Node[] {
    return (this.recipe.uses ?? []).map((id) => this.graph.node(id));
  }

  get defers(): boolean {
    // What a singleton gets later is never scoped, so it has no bearing on the order within a scope.
    const bears = (need: Node): boolean => !(need.holder && this.slot !== undefined) && need.defers;
    return (this.#defers ??= !!this.recipe.uses?.length || this.needs.some(bears));
  }

  /** Takes the recipe of a lazy class whose decorators have now been read. */
  revise(recipe: Recipe, making: Making): void {
    this.recipe = recipe;
    this.making = making;
    this.#needs = this.#defers = undefined;
  }

  /** The object that is kept for it, or its construction under way. */
  keptAt(site: Site): unknown {
    if (this.holder) return this.holder.pending ?? this.holder.object;
    return this.slot === undefined ? undefined : site.objects?.[this.slot];
  }

  keep(site: Site, object: unknown): void {
    if (this.holder) {
      this.holder.object = object;
      this.holder.pending = undefined;
    } else if (this.slot !== undefined) site.objects![this.slot] = object;
  }

  /** Marks it as being built or, with no `pending`, as not. */
  mark(site: Site, pending: Pending | undefined): void {
    if (this.holder) this.holder.pending = pending;
    else if (this.slot !== undefined) site.objects![this.slot] = pending;
  }
}
