import { lend } from '../building/lending.js';
import { make, suppliedArgument } from '../building/make.js';
import { BuildContext, type Builders } from '../building/node.js';
import { current, later, lookup, member, promise } from '../building/references.js';
import { Container as Implementation, type RootContext } from '../container.js';
import { toProblems } from '../failure.js';
import type { ClassEntry } from '../identifier-table.js';
import { inScope } from '../in-scope.js';
import { ContainerLifecycle } from '../lifecycle/container-lifecycle.js';
import type { Part } from '../part.js';
import { fail, failOn, type Place, type Problem } from '../problem.js';
import type { Lifetime, MakeResult, Recipe } from '../recipe.js';
import type { AnyServices, Container, ContainerInputs } from '../services.js';
import { copyOf, type VariableType, type VariableTypes } from '../variables/types.js';
import { Variables, type Selector, type Variable, type VariableSource } from '../variables/variables.js';
import { warn } from '../warning.js';
import { Wiring } from '../wiring.js';

/* eslint-disable @typescript-eslint/no-explicit-any -- `castlist check --types` proves what these give */

/** The options of a compiled module's `createContainer`. */
export interface CompiledOptions<S = AnyServices> {
  /** What `${...}` reads. Default: `process.env`, where there is one. */
  variables?: VariableSource | undefined;
  /** The values of the bindings with `input: true` and `scope: singleton`. */
  inputs?: ContainerInputs<S> | undefined;
}

/** Gives a service at once, or throws. Compiled wiring only passes `scope` on, so it has no type to speak of. */
export type Get<T = unknown> = (scope: never) => T;

/** What a binding has beyond its build function. */
export interface Extras extends Omit<Recipe, 'id' | 'at' | 'scope' | 'members'> {
  props?: Get<object>;
  calls?: Get<[string, ...unknown[]][]>;
}

/** What a module knows of the wiring as a whole. */
export interface Summary {
  /** The lazy tokens that are there for the cases of selects. */
  onDemand?: readonly string[];
  /** The names that several scanned classes share, each with their tokens. */
  ambiguous?: readonly (readonly [string, readonly string[]])[];
  /** Set if it was compiled with `--only`. */
  part?: Part;
}

/** An override that did nothing would leave a test with the real service. */
export function checkOptions(options: object = {}): void {
  for (const [name, value] of Object.entries(options)) {
    if (name === 'variables' || name === 'inputs' || value === undefined) continue;
    const message = `compiled wiring takes no option ${name}`;
    if (name === 'overrides') fail('unknown-key', message, {}, { hint: "Use castlist's own createContainer." });
    if (name === 'only') fail('unknown-key', message, {}, { hint: 'Compile it with --only.' });
    warn(message);
  }
}

type Settled<T> = NonNullable<T extends Promise<infer U> ? U : T>;

/** Adds a binding, and gives its getter. */
export interface Add {
  <T>(id: string, at: Place, build: Get<T>, extras: Extras & { factory: true }): Get<Settled<T>>;
  <T>(id: string, at: Place, build: Get, extras?: Extras): Get<T>;
}

/**
 * What a module that `castlist compile` wrote in format 2 or 3 fills in. It is not for use by hand. Such modules run on every
 * later release, so it may grow but never change.
 */
export class CompiledWiring {
  readonly transient = this.#adder('transient');
  readonly singleton = this.#adder('singleton');
  readonly scoped = this.#adder('scoped');
  readonly #lifecycle = new ContainerLifecycle();
  readonly #variables: Variables;
  readonly #wiring: Wiring;
  readonly #unloadable: Problem[] = [];

  constructor(options?: CompiledOptions<any>) {
    checkOptions(options);
    this.#variables = new Variables(options?.variables);
    this.#wiring = new Wiring(this.#lifecycle, this.#variables.secrets, options?.inputs);
  }

  input<T = any>(id: string, at: Place, scope: Lifetime = 'scoped'): Get<T> {
    return this.#add({ id, at, scope, input: true, borrowed: true }, { build: () => undefined });
  }

  /** Adds the collection of a tag. `members` has each token with its count. */
  tag(tag: string, members: readonly (readonly [string, number])[]): Get<any[]> {
    const bound = members.filter(([token]) => !this.#wiring.off.has(token));
    return this.#wiring.addCollection(tag, new Map(bound)).get as Get<any[]>;
  }

  /** Adds an entry of the config's `identifiers`: what the getters take for the token or tag `name`. */
  identifier(name: string, identifier: unknown): void {
    this.#wiring.identifiers.map(identifier, name);
  }

  /** Tells the getters which tokens a class stands for. Each entry is a token, then its classes or their names. */
  classes(list: () => readonly ClassEntry[]): void {
    this.#wiring.identifiers.addClasses(list);
  }

  read<T extends VariableType = 'text'>(token: string, variable: Variable<T>): VariableTypes[T] {
    return this.#variables.read(variable, token);
  }

  select(token: string, selector: Selector): string | undefined {
    return this.#variables.select(selector, token);
  }

  /** Whether the `when` of a token is on. It is called before any binding is added. */
  when(token: string, variable: Variable): boolean {
    const isOn = !!this.#variables.read(variable, token);
    if (!isOn) this.#wiring.off.set(token, variable.name);
    return isOn;
  }

  /** Awaits the module of a selected case. If it fails, that is reported with the other problems. */
  async load<T>(id: string, module: Promise<T>): Promise<T> {
    try {
      return await module;
    } catch (error) {
      this.#unloadable.push(...toProblems(this.#wiring.node(id), error, 'module-failed'));
      return undefined as T;
    }
  }

  later(scope: never, token: string): () => any {
    return () => later(scope, token);
  }

  lookup(scope: never, tag: string): (token: string) => any {
    return (token) => lookup(scope, tag, token);
  }

  make(scope: never, token: string, names: readonly string[], returns?: MakeResult): (...args: any[]) => any {
    return (...args) => make(scope, token, names, args, returns);
  }

  /** The argument that the caller of a `make` function supplies for the parameter `name` of `token`. */
  supplied(scope: never, token: string, name: string, otherwise?: () => unknown): any {
    return suppliedArgument(scope, token, name, otherwise);
  }

  inScope(scope: never, token: string): (inputs: any, use: (service: any) => any) => Promise<any> {
    return (inputs, use) => inScope(scope, token, inputs, use);
  }

  current(scope: never, token: string): () => any {
    return () => current(scope, token);
  }

  promise(scope: never, token: string): Promise<any> {
    return promise(scope, token);
  }

  member(service: unknown, token: string, path: readonly string[]): any {
    return member(service, token, path);
  }

  /** Marks what a factory is handed, and so does not dispose. */
  lend<T>(service: T): T {
    return lend(service);
  }

  /** A copy of a `json` variable's data. */
  copy<T>(data: T): T {
    return copyOf(data);
  }

  container<S>({ onDemand = [], ambiguous, part }: Summary = {}): Container<S> {
    const wiring = this.#wiring;
    wiring.ambiguous = new Map(ambiguous);
    if (part) wiring.restrictTo(part);
    failOn([...this.#unloadable, ...wiring.problemsOf(this.#variables, onDemand)]);
    wiring.checkInputs();
    return new Implementation(new BuildContext(wiring, this.#lifecycle) as RootContext) as unknown as Container<S>;
  }

  #adder(scope: Lifetime): Add {
    return (id: string, at: Place, build: Get, extras?: Extras) =>
      this.#add({ ...extras, id, at, scope }, { build, props: extras?.props, calls: extras?.calls } as Builders);
  }

  #add(recipe: Recipe, builders: Builders): Get<any> {
    const { off } = this.#wiring;
    if (off.size) {
      recipe.needs = recipe.needs?.filter((id) => !off.has(id));
      recipe.uses = recipe.uses?.filter((id) => !off.has(id));
    }
    return this.#wiring.add(recipe, builders).get;
  }
}
