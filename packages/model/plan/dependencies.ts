import { append, once } from '../groups.js';
import { components } from './components.js';
import { edgesOf, memberEdges, neededBy, stepsOf, type Edge, type Plan, type Step } from './plan.js';

/** The dependency graph of the steps and collections of a plan. */
export class Dependencies {
  readonly steps: readonly Step[];
  /** The ids of the steps whose arguments were worked out from declarations. */
  readonly autowired = new Set<string>();
  readonly #edges = new Map<string, Edge[]>();
  #users: Map<string, { from: string; edge: Edge }[]> | undefined;
  /** Worked out once for a collection, since thousands of steps may look up thousands of members. */
  readonly #usables = new Map<string, string[]>();
  #ranks: Map<string, number> | undefined;
  #loops: Map<string, number> | undefined;

  /** `steps` may be just those of some cases. Steps that share an id pool their edges. */
  constructor(plan: Plan, steps = stepsOf(plan)) {
    this.steps = steps;
    for (const step of steps) {
      this.#add(step.id, edgesOf(step));
      if (step.reasons) this.autowired.add(step.id);
    }
    for (const [tag, members] of plan.tags) this.#add(`@${tag}`, memberEdges(members));
  }

  get ids(): Iterable<string> {
    return this.#edges.keys();
  }

  /** The position of an id in the order of declaration. */
  rankOf(id: string): number {
    this.#ranks ??= new Map([...this.ids].map((it, index) => [it, index]));
    return this.#ranks.get(id)!;
  }

  from(id: string): readonly Edge[] {
    return this.#edges.get(id) ?? [];
  }

  to(id: string): readonly { from: string; edge: Edge }[] {
    if (!this.#users) {
      this.#users = new Map();
      for (const [from, edges] of this.#edges) for (const edge of edges) append(this.#users, edge.to, { from, edge });
    }
    return this.#users.get(id) ?? [];
  }

  /** The ids that must be built before `id`. */
  needs(id: string): string[] {
    return neededBy(this.from(id));
  }

  /** The ids that are built from `id`, or that hold a promise of it, which cannot follow a reload as `@later` does. */
  dependants(id: string): string[] {
    return this.to(id).flatMap(({ from, edge }) => (edge.deferred && !edge.promised ? [] : from));
  }

  /** The ids that a step gets later and that do not depend on it in turn. The step is disposed before them. */
  uses(id: string, edges: readonly Edge[]): string[] {
    const targets = new Set(edges.filter((it) => it.deferred).map((it) => it.to));
    const lists = [...targets].map((to) => this.#usable(to, this.#loopOf(to) === this.#loopOf(id)));
    return lists.length === 1 ? lists[0]! : [...new Set(lists.flat())];
  }

  /** The ids that stand for `id` in `uses`. A collection is split into its members if one leads back or has a count of 0. */
  #usable(id: string, leadsBack: boolean): string[] {
    if (!id.startsWith('@')) return leadsBack ? [] : [id];
    return once(this.#usables, `${leadsBack}${id}`, () => {
      const edges = this.from(id);
      const members = edges.map(({ to }) => to).filter((to) => !leadsBack || this.#loopOf(to) !== this.#loopOf(id));
      return leadsBack || edges.some(({ deferred }) => deferred) ? members : [id];
    });
  }

  /** A number that is equal for ids on one cycle, counting references that are got later. */
  #loopOf(id: string): number | undefined {
    const targets = (from: string): string[] => this.from(from).map(({ to }) => to);
    this.#loops ??= new Map(components(this.ids, targets).flatMap((ids, index) => ids.map((it) => [it, index])));
    return this.#loops.get(id);
  }

  #add(from: string, edges: Edge[]): void {
    this.#edges.set(from, this.#edges.get(from)?.concat(edges) ?? edges);
  }
}
