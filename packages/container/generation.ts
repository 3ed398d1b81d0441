import type { Container as Inversify } from 'inversify';
import { nameOf } from '../model/decorators/metadata.js';
import { Dependencies } from '../model/plan/dependencies.js';
import type { Plan, Step } from '../model/plan/plan.js';
import { collectionOf, quickSteps, recipeOf } from '../model/plan/recipe.js';
import type { Planned } from '../planner/make-plan.js';
import { hidden, type VariableValues } from '../planner/variables.js';
import { blame, Fault } from '../runtime/fault.js';
import type { Getter, Node, Recipe } from '../runtime/node.js';
import { expose } from './expose.js';
import { addExternal } from './external.js';
import { loadLazy } from './lazy.js';
import type { Making, Resolver } from './resolver.js';
import { Evaluator, maker, type Evaluate } from './values.js';
import type { LiveWiring } from './wiring.js';

/** One plan, bound onto one inversify container. A reload makes the next. */
export class Generation {
  readonly wiring: LiveWiring;
  readonly plan: Plan;
  readonly values: VariableValues;
  /** The lazy tokens whose modules have been imported. */
  readonly loaded: Set<string>;
  readonly #planned: Planned;
  readonly #resolver: Resolver;
  readonly #loading = new Map<string, Promise<void>>();
  readonly #quick: ReadonlySet<Step>;
  #exposed = false;

  constructor(planned: Planned, values: VariableValues, wiring: LiveWiring, resolver: Resolver) {
    const { plan, lazy } = planned;
    this.#planned = planned;
    this.#resolver = resolver;
    this.wiring = wiring;
    this.plan = plan;
    this.values = values;
    this.loaded = new Set([...plan.services.keys()].filter((it) => plan.services.get(it)!.lazy && !lazy.has(it)));

    const dependencies = new Dependencies(plan);
    this.#quick = quickSteps(dependencies.steps);
    for (const step of dependencies.steps) {
      if (step.external) addExternal(wiring, step);
      else this.#add(step, dependencies);
    }
    for (const [tag, members] of plan.tags) {
      wiring.add(collectionOf(tag, members), (scope) => {
        const all = [];
        for (const { token, count } of members)
          for (let n = 0; n < count; n++) all.push(wiring.tokens_[token]!.get(scope));
        return all;
      });
    }
    wiring.fallback = (token) => this.#find(token);
  }

  /** Few users ask for it, so the bindings that they need are made only then. */
  get inversify(): Inversify {
    const { inversify } = this.#resolver;
    if (!this.#exposed) expose(inversify, this.plan, this.#planned.linker.references.classes, this.wiring.root_);
    this.#exposed = true;
    return inversify;
  }

  /** The recipe of a step, and the function that builds its object. */
  #prepare(step: Step, dependencies: Dependencies): { recipe: Recipe; build: Getter } {
    const resolver = this.#resolver;
    const recipe = recipeOf(step, dependencies);
    const evaluator = new Evaluator(this.values);
    const make = maker(step, evaluator);
    const { ids } = evaluator;
    if (recipe.direct) return { recipe, build: resolver.direct(step.id, { ids, make: this.#blaming(step.id, make) }) };
    if (this.#quick.has(step) && !step.input) {
      recipe.direct = true;
      return { recipe, build: this.wiring.scopes.getter(recipe, resolver.once({ ids, make })) };
    }
    const builder = <T>(it: Making<T>): Getter<T> =>
      step.scope === 'transient' ? resolver.builder(it) : resolver.once(it);
    if (step.props.length) {
      const props = new Evaluator(this.values);
      recipe.props = builder({ ids: props.ids, make: props.map(step.props) });
    }
    return { recipe, build: builder({ ids, make }) };
  }

  /** A direct step reports its own failures, since the runtime does not see it built. */
  #blaming(id: string, make: Evaluate): Evaluate {
    return (services, scope) => {
      try {
        return make(services, scope);
      } catch (error) {
        throw blame(this.wiring.nodes_.get(id)!, error);
      }
    };
  }

  #add(step: Step, dependencies: Dependencies): void {
    const { recipe, build } = this.#prepare(step, dependencies);
    if (step.lazy && 'name' in step.source && !step.loaded) recipe.load = () => this.#load(step.token);
    this.wiring.addNode(recipe, build);
  }

  /** Binds a lazy token anew once its classes are loaded. Those who ask meanwhile share the one import. */
  #load(token: string): Promise<void> {
    let loading = this.#loading.get(token);
    if (!loading) this.#loading.set(token, (loading = this.#rebind(token).finally(() => this.#loading.delete(token))));
    return loading;
  }

  async #rebind(token: string): Promise<void> {
    const { plan, wiring } = this;
    const problems = (await loadLazy(this.#planned, token)).map((it) => hidden(it, wiring));
    if (problems.length) throw new Fault(wiring.tokens_[token]!, problems);
    for (const step of plan.externals.values()) if (!wiring.nodes_.has(step.id)) addExternal(wiring, step);

    const dependencies = new Dependencies(plan, plan.services.get(token)!.variants[0]!.steps);
    for (const step of dependencies.steps) {
      const node = wiring.nodes_.get(step.id)!;
      if (node.recipe_.direct) continue;
      const { recipe, build } = this.#prepare(step, dependencies);
      Object.assign(node.recipe_, recipe, { load: undefined, uses: node.recipe_.uses });
      node.build_ = build;
    }
    this.loaded.add(token);
  }

  /** Finds a token given as a `Symbol.for` or a class, and one that only the parent binds. */
  #find(identifier: unknown): Node | undefined {
    const { references } = this.#planned.linker;
    const name = nameOf(identifier);
    const [token, rival] = name === undefined ? references.classes.tokensOf(identifier) : [name];
    if (token === undefined || rival) return undefined;
    if (this.wiring.tokens_[token]) return this.wiring.tokens_[token];
    const step = references.fromParent(token);
    return step && addExternal(this.wiring, step);
  }
}
