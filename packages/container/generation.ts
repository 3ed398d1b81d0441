import type { Container as Inversify } from 'inversify';
import { nameOf } from '../model/decorators/injection.js';
import { Dependencies } from '../model/plan/dependencies.js';
import { importsOf, type Plan, type Step } from '../model/plan/plan.js';
import { countsOf, recipeOf } from '../model/plan/recipe.js';
import type { Planned } from '../planner/make-plan.js';
import { hidden, type VariableValues } from '../planner/variables.js';
import type { Getter, Making, Node } from '../runtime/building/node.js';
import type { RootSite } from '../runtime/container.js';
import { Fault } from '../runtime/fault.js';
import type { Recipe } from '../runtime/recipe.js';
import { isPlain } from '../runtime/wiring.js';
import { expose } from './expose.js';
import { addExternal } from './external.js';
import { loadLazy } from './lazy.js';
import { makerOf } from './makers.js';
import type { Resolver, Write } from './resolver.js';
import { Evaluator } from './values.js';
import type { LiveWiring } from './wiring.js';

const awaitsImport = (step: Step): boolean =>
  step.lazy && (('name' in step.source && !step.loaded) || importsOf(step).some(({ loaded }) => !loaded));

/** One plan, bound onto one wiring and one inversify container. A reload makes the next. */
export class Generation {
  readonly wiring: LiveWiring;
  readonly plan: Plan;
  readonly values: VariableValues;
  /** The lazy tokens whose modules have been imported. */
  readonly loaded: Set<string>;
  readonly #planned: Planned;
  readonly #resolver: Resolver;
  readonly #loading = new Map<string, Promise<void>>();
  #isExposed = false;

  constructor(planned: Planned, values: VariableValues, wiring: LiveWiring, resolver: Resolver) {
    const { plan, lazy } = planned;
    this.#planned = planned;
    this.#resolver = resolver;
    this.wiring = wiring;
    this.plan = plan;
    this.values = values;
    this.loaded = new Set([...plan.services.keys()].filter((it) => plan.services.get(it)!.lazy && !lazy.has(it)));

    const dependencies = new Dependencies(plan);
    for (const step of dependencies.steps) this.#add(step, dependencies);
    for (const [tag, members] of plan.tags) wiring.addCollection(tag, countsOf(members));
    wiring.ambiguous = plan.ambiguous ?? wiring.ambiguous;
    wiring.offered = plan.offered;
    wiring.findOther = (identifier) => this.#find(identifier);
  }

  /** Few users ask for it, so the bindings that they need are made only then. */
  inversify(root: RootSite): Inversify {
    const { inversify } = this.#resolver;
    if (!this.#isExposed) expose(inversify, this.plan, this.#planned.linker.references.classes, root);
    this.#isExposed = true;
    return inversify;
  }

  #add(step: Step, dependencies: Dependencies): void {
    if (step.external) return void addExternal(this.wiring, step);
    const recipe = recipeOf(step, dependencies);
    if (awaitsImport(step)) recipe.load = () => this.#load(step.token);
    this.wiring.add(recipe, this.#making(step, recipe));
  }

  #making(step: Step, recipe: Recipe): Making {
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

  /** Binds a lazy token anew once its classes are loaded. Those who ask meanwhile share the one import. */
  #load(token: string): Promise<void> {
    let loading = this.#loading.get(token);
    if (!loading) {
      loading = this.#rebind(token).finally(() => this.#loading.delete(token));
      this.#loading.set(token, loading);
    }
    return loading;
  }

  async #rebind(token: string): Promise<void> {
    const { plan, wiring } = this;
    const problems = (await loadLazy(this.#planned, token)).map((it) => hidden(it, wiring.secrets));
    if (problems.length) throw new Fault(wiring.node(token), problems);

    // Its decorators may have asked for more of the parent's services.
    const added = [...plan.externals.values()].filter(({ id }) => !wiring.nodes.has(id));
    const { steps } = plan.services.get(token)!.variants[0]!;
    const dependencies = new Dependencies(plan, [...added, ...steps]);
    for (const step of added) this.#add(step, dependencies);
    for (const step of steps) {
      const node = wiring.node(step.id);
      const recipe = { ...recipeOf(step, dependencies), uses: node.recipe.uses };
      node.revise(recipe, this.#making(step, recipe));
    }
    this.loaded.add(token);
  }

  /** Finds a token given as a `Symbol.for` or a class, and one that only the parent binds. */
  #find(identifier: unknown): Node | undefined {
    const { references } = this.#planned.linker;
    const name = nameOf(identifier);
    const [token, rival] = name === undefined ? references.classes.tokensOf(identifier) : [name];
    if (token === undefined || rival) return undefined;
    if (this.wiring.tokens[token]) return this.wiring.tokens[token];
    const step = references.fromParent(token);
    return step && addExternal(this.wiring, step);
  }
}
