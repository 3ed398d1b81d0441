/* eslint-disable @typescript-eslint/no-unused-vars -- the signatures are fixed */
// All that only the modules of format 1 need. They were compiled by the first release, and run on every later one.
import { lend } from '../building/lending.js';
import { BuildContext, type Getter as ContextGetter } from '../building/node.js';
import { later, lookup } from '../building/references.js';
import { Container as Implementation, type RootContext } from '../container.js';
import { toProblems } from '../failure.js';
import { ContainerLifecycle } from '../lifecycle/container-lifecycle.js';
import { CastlistError, failOn, type Place, type ProblemCode } from '../problem.js';
import type { Recipe } from '../recipe.js';
import type { Container } from '../services.js';
import type { VariableType, VariableTypes } from '../variables/types.js';
import { Variables } from '../variables/variables.js';
import { Wiring as CurrentWiring } from '../wiring.js';
import { checkOptions, type CompiledOptions } from './compiled-wiring.js';

/**
 * What a build function of format 1 is given. Such a module keeps scoped objects in the fields of a subclass of this. The
 * runtime keeps them now, so that subclass goes unused, and each call gets a blank context to write on.
 */
export class Context {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- compiled wiring declares the types on its getters
  [field: `$${string}`]: any;

  /** @internal */
  buildContext!: BuildContext;

  later<T>(token: string): T {
    return later(this.buildContext, token) as T;
  }

  lookup<T>(tag: string, token: string): T {
    return lookup(this.buildContext, tag, token) as T;
  }

  // The subclass overrides these two, so they must exist for it to compile.

  serve(token: string): unknown {
    return this.later(token);
  }

  set(_token: string, _value: unknown): void {}
}

/** A getter of format 1. */
export type Getter<T = unknown> = (scope: Context) => T;

interface OldRecipe extends Recipe {
  direct?: boolean;
  props?: Getter<object>;
}

function adapted<T>(build: Getter<T>): ContextGetter<T> {
  return (buildContext) => {
    const context = new Context();
    context.buildContext = buildContext;
    return build(context);
  };
}

/** What a module of format 1 fills in. It is not for use by hand. */
export class Wiring {
  readonly #lifecycle = new ContainerLifecycle();
  readonly #variables: Variables;
  readonly #wiring: CurrentWiring;

  constructor(options?: CompiledOptions) {
    checkOptions(options);
    this.#variables = new Variables(options?.variables);
    this.#wiring = new CurrentWiring(this.#lifecycle, this.#variables.secrets, options?.inputs);
  }

  add<T>(
    recipe: OldRecipe & { factory: true },
    build: Getter<T>,
  ): Getter<NonNullable<T extends Promise<infer U> ? U : T>>;
  add<T>(recipe: OldRecipe, build: Getter): Getter<T>;
  add(recipe: OldRecipe, build: Getter): Getter {
    const { get } = this.#wiring.add(recipe, { build: adapted(build), props: recipe.props && adapted(recipe.props) });
    // These modules do not mark what a factory is handed.
    return ({ buildContext }) => lend(get(buildContext));
  }

  read<T extends VariableType>(type: T, name: string, token: string, at: Place, fallback?: string): VariableTypes[T] {
    return this.#variables.read({ type, name, at, fallback }, token);
  }

  report(code: ProblemCode, name: string, wanted: string, token: string, at: Place): void {
    this.#variables.report(code, `${name}, which is not ${wanted}`, token, at);
  }

  unloadable(id: string, error: unknown): never {
    throw new CastlistError(toProblems(this.#wiring.node(id), error, 'module-failed'));
  }

  container<S>(_Scope?: typeof Context): Container<S> {
    failOn(this.#variables.problems());
    this.#wiring.checkInputs();
    return new Implementation(
      new BuildContext(this.#wiring, this.#lifecycle) as RootContext,
    ) as unknown as Container<S>;
  }

  // A build function calls these around its `new`, for work that the runtime now does around the whole function.

  begin(_id: string, _scope: Context, _mark: unknown): null {
    return null;
  }

  keep<T>(_id: string, _scope: Context, object: T): T {
    return object;
  }

  failed(_id: string, error: unknown, _scope?: Context): unknown {
    return error;
  }

  /** Only the unused subclass of `Context` calls it. */
  declare unknown: (name: unknown, wanted: string, known: string[]) => never;
}
