import type { Container as Inversify } from 'inversify';
import { Dependencies } from '../model/plan/dependencies.js';
import { importsOf, type Plan, type Step } from '../model/plan/plan.js';
import { countsOf, recipeOf } from '../model/plan/recipe.js';
import type { Planned } from '../planner/make-plan.js';
import { hidden, type VariableValues } from '../planner/variables/values.js';
import type { Getter, Builders, Node } from '../runtime/building/node.js';
import type { RootContext } from '../runtime/container.js';
import { Failure } from '../runtime/failure.js';
import type { Recipe } from '../runtime/recipe.js';
import { isPlain } from '../runtime/wiring.js';
import { Evaluator } from './evaluator.js';
import { InstalledInversify } from '../inversify/facade/installed-inversify.js';
import { expose } from '../inversify/facade/expose.js';
import { exposuresOf } from '../inversify/facade/exposures.js';
import { addExternal } from '../inversify/parent/parent-node.js';
import { ParentFinder } from '../inversify/parent/parent-finder.js';
import { joinParent } from '../inversify/facade/join-parent.js';
import { linkOldParent } from '../inversify/facade/old-parent.js';
import type { TransientResolver, Write } from '../inversify/engine/transient-resolver.js';
import { loadLazy } from './lazy.js';
import type { LiveWiring } from './live-wiring.js';
import { makerOf } from './makers.js';

const awaitsImport = (step: Step): boolean =>
  step.lazy && (('name' in step.source && !step.loaded) || importsOf(step).some(({ loaded }) => !loaded));

/** One plan, bound onto one wiring and one inversify container. A reload makes the next. */
export class Generation {
  readonly wiring: LiveWiring;
  readonly plan: Plan;
  readonly values: VariableValues;
  /** The lazy tokens whose modules have been imported. */
  readonly loaded: Set<string>;
  readonly installed = new InstalledInversify();
  readonly #planned: Planned;
  readonly #resolver: TransientResolver;
  readonly #loading = new Map<string, Promise<void>>();
  /** The application's own class of container, if it may have another copy of inversify than castlist. */
  ownCopy: typeof Inversify | undefined;
  #inversify: Inversify | undefined;

  constructor(planned: Planned, values: VariableValues, wiring: LiveWiring, resolver: TransientResolver) {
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
    const { lookup } = planned.linker.references;
    wiring.identifiers = lookup.identifiers;
    if (!planned.parent) return;
    const finder = new ParentFinder(lookup);
    wiring.parent = { one: (it) => this.#parentNode(finder.one(it)), all: (it) => this.#parentNode(finder.all(it)) };
  }

  /** Few users ask for it, so the bindings that they need are made only then. */
  inversify(root: RootContext): Inversify {
    if (this.#inversify) return this.#inversify;
    const { ownCopy } = this;
    const parent = ownCopy && this.#planned.parent instanceof ownCopy ? this.#planned.parent : undefined;
    const inversify = ownCopy ? new ownCopy({ parent }) : this.installed.create(this.#planned.parent);
    const { references } = this.#planned.linker;
    // One binding of an identifier hides all that a parent has of it, whatever their names.
    const exposures = exposuresOf(references.lookup, !parent);
    expose(inversify, exposures, root);
    const given = this.#planned.parent;
    if (given) joinParent(inversify, exposures, references.lookup);
    if (given && 'getAllTagged' in given) linkOldParent(inversify, given);
    return (this.#inversify = inversify);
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
