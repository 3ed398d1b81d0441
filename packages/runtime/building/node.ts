import type { ContainerLifecycle } from '../lifecycle/container-lifecycle.js';
import type { Lifecycle } from '../lifecycle/lifecycle.js';
import type { Pending } from '../lifecycle/pending.js';
import { ScopeLifecycle } from '../lifecycle/scope-lifecycle.js';
import type { Problem } from '../problem.js';
import type { NodeInfo, Recipe } from '../recipe.js';
import type { Secrets } from '../variables/secrets.js';

/** Gives a service at once, or throws. */
export type Getter<T = unknown> = (context: BuildContext) => T;

/** The code that goes with a recipe. Each function calls the getters of the dependencies, and none of those waits. */
export interface Builders {
  /** Calls the constructor or the factory. */
  build: Getter;
  /** Takes the place of `build` for a caller who can wait. */
  buildAsync?: Getter;
  props?: Getter<object> | undefined;
  /** Each call is the name of a method, and then its arguments. */
  calls?: Getter<[string, ...unknown[]][]> | undefined;
}

/** The part of a `Wiring` that building needs. */
export interface Graph {
  readonly secrets: Secrets;
  node(id: string): Node;
  /** The node of a token that a user asks for. It throws if there is none. */
  find(token: string): Node;
  /** The node of the member of a tag that a `@lookup` asks for. */
  findMember(tag: string, token: string): Node;
  /** Open scopes and unfinished builds retain their wiring. One that a reload replaced is disposed when all release it. */
  retain(): void;
  release(): Promise<void> | undefined;
}

/** One call of a `@make` function: the token that it builds, and its arguments by the names of their parameters. */
export interface MakeCall {
  readonly token: string;
  readonly args: ReadonlyMap<string, unknown>;
}

/** The scope in which an object is built or, if it has no `objects`, the container. Every getter is given one. */
export class BuildContext {
  /** Tracks and disposes what is built here. */
  readonly lifecycle: Lifecycle;
  /** The transients that `getAsync` built ahead for the build function that is now running, the first one last. */
  prebuilt: Map<Node, unknown[]> | undefined;
  /** The `@make` call for which the build function is now running, if any. */
  makeCall: MakeCall | undefined;
  readonly #resets: number;

  constructor(
    public graph: Graph,
    readonly container: ContainerLifecycle,
    /** A scope's inputs and scoped objects, indexed by the `slot` of their nodes. */
    readonly objects: unknown[] | undefined = undefined,
  ) {
    this.#resets = container.resets;
    this.lifecycle = objects ? new ScopeLifecycle(container, this) : container;
  }

  /** Whether it serves callers. */
  get isOpen(): boolean {
    return this.lifecycle.state === 'open' && this.container.state === 'open' && !this.#predatesReset;
  }

  /** Whether it refuses callers for good, because it or the container is being disposed. */
  get hasEnded(): boolean {
    const { state } = this.lifecycle;
    return state === 'closing' || state === 'closed' || this.container.hasEnded || this.#predatesReset;
  }

  /** Whether that disposal is over. Until then, disposers may still call their `@later` functions. */
  get isClosed(): boolean {
    const { state } = this.container;
    return this.lifecycle.state === 'closed' || state === 'closed' || (state === 'open' && this.#predatesReset);
  }

  /** Keeps this context and the node's wiring from being disposed until a build is over. */
  trackBuild(node: Node, build: Pending): void {
    node.graph.retain();
    this.lifecycle.track(node, build, () => node.graph.release());
  }

  /** Whether this is a scope that a failed `start` has ended. */
  get #predatesReset(): boolean {
    return this.objects !== undefined && this.#resets !== this.container.resets;
  }
}

/** Caches one singleton. A reload passes it on to the next wiring if the singleton is unchanged. */
export class SingletonCache {
  object: unknown;
  /** Its build, while that is under way. */
  pending: Pending | undefined;

  constructor(readonly context: BuildContext) {}
}

/** One binding, wrapper or collection in a wiring: its recipe, its code, and where its object is cached. */
export class Node implements NodeInfo {
  get!: Getter;
  /** Set if it is a singleton. */
  singleton: SingletonCache | undefined;
  /** Set if it is scoped: its index among the `objects` of each scope. */
  slot: number | undefined;
  /** Why it cannot be built: the problems of its variables, where those were put off until it is asked for. */
  problems: Problem[] | undefined;
  #needs: Node[] | undefined;
  #hasDeferredUses: boolean | undefined;

  constructor(
    readonly graph: Graph,
    public recipe: Recipe,
    public builders: Builders,
    /** Whether it is a mere `new` or value, with nothing to import, call or await. */
    readonly isPlain: boolean,
  ) {}

  get secrets(): Secrets {
    return this.graph.secrets;
  }

  get isTransient(): boolean {
    return !this.singleton && this.slot === undefined;
  }

  get needs(): readonly Node[] {
    return (this.#needs ??= (this.recipe.needs ?? []).map((id) => this.graph.node(id)));
  }

  get uses(): readonly Node[] {
    return (this.recipe.uses ?? []).map((id) => this.graph.node(id));
  }

  get hasDeferredUses(): boolean {
    // What a singleton gets later has no bearing on the order of disposal within a scope.
    const counts = (need: Node): boolean => !(need.singleton && this.slot !== undefined) && need.hasDeferredUses;
    return (this.#hasDeferredUses ??= !!this.recipe.uses?.length || this.needs.some(counts));
  }

  /** Takes the new recipe of a lazy class, once it is imported and its decorators have been read. */
  revise(recipe: Recipe, builders: Builders): void {
    this.recipe = recipe;
    this.builders = builders;
    this.#needs = this.#hasDeferredUses = undefined;
  }

  /** Its cached object, or the `Pending` of its build, or undefined. */
  cachedIn(context: BuildContext): unknown {
    if (this.singleton) return this.singleton.pending ?? this.singleton.object;
    return this.slot === undefined ? undefined : context.objects?.[this.slot];
  }

  cache(context: BuildContext, object: unknown): void {
    if (this.singleton) {
      this.singleton.object = object;
      this.singleton.pending = undefined;
    } else if (this.slot !== undefined) context.objects![this.slot] = object;
  }

  /** Marks it as being built, so that other callers share that build. Undefined takes the mark away. */
  setPending(context: BuildContext, pending: Pending | undefined): void {
    if (this.singleton) this.singleton.pending = pending;
    else if (this.slot !== undefined) context.objects![this.slot] = pending;
  }
}
