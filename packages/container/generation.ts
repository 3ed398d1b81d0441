import type { Container as Inversify } from 'inversify';
import type { TransientResolver, Write } from '../inversify/engine/transient-resolver.js';
import { ParentFinder } from '../inversify/parent/parent-finder.js';
import { addExternal } from '../inversify/parent/parent-node.js';
import { once } from '../model/groups.js';
import { Dependencies } from '../model/plan/dependencies.js';
import { importsOf, type Plan, type Step } from '../model/plan/plan.js';
import { countsOf, recipeOf } from '../model/plan/step-recipe.js';
import type { Planned } from '../planner/make-plan.js';
import { maskSecrets, type VariableValues } from '../planner/variables/variable-values.js';
import type { Getter, Builders, Node } from '../runtime/building/node.js';
import { Failure } from '../runtime/failure.js';
import type { Recipe } from '../runtime/recipe.js';
import { isPlain } from '../runtime/wiring.js';
import { Evaluator } from './evaluator.js';
import { loadLazy } from './lazy.js';
import type { LiveWiring } from './live-wiring.js';
import { makerOf } from './makers.js';

const awaitsImport = (step: Step): boolean =>
  step.lazy && (('name' in step.source && !step.loaded) || importsOf(step).some(({ loaded }) => !loaded));

/** One reading of the config: its plan, and the wiring that is made from it. A reload makes the next generation. */
export class Generation {
  readonly plan: Plan;
  /** The lazy tokens whose modules have been imported. */
  readonly loaded: Set<string>;
  readonly #resolver: TransientResolver;
  readonly #loading = new Map<string, Promise<void>>();
  /** Gives the class of `container.inversify`. It is set before the generation is used. */
  containerClass!: () => typeof Inversify;
  /** `container.inversify`, once it has been read. */
  facade: Inversify | undefined;

  constructor(
    readonly planned: Planned,
    readonly values: VariableValues,
    readonly wiring: LiveWiring,
    resolver: TransientResolver,
  ) {
    const { plan, lazy } = planned;
    this.#resolver = resolver;
    this.plan = plan;
    this.loaded = new Set([...plan.services.keys()].filter((it) => plan.services.get(it)!.lazy && !lazy.has(it)));

    const dependencies = new Dependencies(plan);
    for (const step of dependencies.steps) this.#add(step, dependencies);
    for (const [tag, members] of plan.tags) wiring.addCollection(tag, countsOf(members));
    wiring.ambiguous = plan.ambiguous ?? wiring.ambiguous;
    wiring.unneeded = plan.unneeded;
    if (plan.part) wiring.restrictTo(plan.part);
    for (const [token, { variable }] of plan.off) wiring.off.set(token, variable.name);
    const { lookup } = planned.linker.references;
    wiring.identifiers = lookup.identifiers;
    if (!planned.parent) return;
    const finder = new ParentFinder(lookup);
    wiring.parent = { one: (it) => this.#parentNode(finder.one(it)), all: (it) => this.#parentNode(finder.all(it)) };
  }

  #parentNode(id: string | undefined): Node | undefined {
    if (id === undefined) return undefined;
    if (!this.wiring.nodes.has(id)) this.#addExternals();
    return this.wiring.node(id);
  }

  /** Adds the steps of the parent that a lazy class or a caller has asked for since the plan was bound. */
  #addExternals(): void {
    const added = [...this.plan.externals.values()].filter(({ id }) => !this.wiring.nodes.has(id));
    const dependencies = new Dependencies(this.plan, added);
    for (const step of added) this.#add(step, dependencies);
  }

  #add(step: Step, dependencies: Dependencies): void {
    if (step.external) return void addExternal(this.wiring, step);
    const recipe = recipeOf(step, dependencies);
    if (awaitsImport(step)) recipe.load = () => this.#load(step.token);
    this.wiring.add(recipe, this.#builders(step, recipe));
  }

  #builders(step: Step, recipe: Recipe): Builders {
    const resolver = this.#resolver;
    const isTransient = step.scope === 'transient';
    const getter = <T>(write: Write<T>): Getter<T> => (isTransient ? resolver.transient(write) : resolver.kept(write));
    const { props, calls } = step;
    const more = {
      props: props.length ? getter((link) => new Evaluator(this.values, link).map(props)) : undefined,
      calls: calls.length ? getter((link) => new Evaluator(this.values, link).calls(calls)) : undefined,
    };
    const write: Write = (link) => makerOf(step, new Evaluator(this.values, link, !isTransient && recipe.factory));
    return { ...more, build: isTransient && isPlain(recipe, more) ? resolver.plain(step.id, write) : getter(write) };
  }

  /** Imports a lazy token's classes and replaces its build functions. Concurrent callers share the one import. */
  #load(token: string): Promise<void> {
    return once(this.#loading, token, () => this.#rebind(token).finally(() => this.#loading.delete(token)));
  }

  async #rebind(token: string): Promise<void> {
    const { plan, wiring } = this;
    const problems = (await loadLazy(this.planned, token)).map((it) => maskSecrets(it, wiring.secrets));
    if (problems.length) throw new Failure(wiring.node(token), problems);

    this.#addExternals();
    const { steps } = plan.services.get(token)!.variants[0]!;
    const dependencies = new Dependencies(plan, steps);
    for (const step of steps) {
      const node = wiring.node(step.id);
      const recipe = { ...recipeOf(step, dependencies), uses: node.recipe.uses };
      node.revise(recipe, this.#builders(step, recipe));
    }
    this.loaded.add(token);
  }
}
