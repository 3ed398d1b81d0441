import { append } from '../../model/groups.js';
import type { Injection } from '../../model/injection.js';
import { reason } from '../../runtime/problem.js';
import { Container5And6Reader } from './container-5-6.js';
import { Container7And8Reader } from './container-7-8.js';
import { bindingText, requestFor } from './old-container.js';
import type { ContainerReader, OldBinding, OldDependency, OldPlanNode } from './old-container.js';

/** The bindings of one identifier that have one name, or none. They move or stay together, which keeps their order. */
export interface BindingSet {
  identifier: unknown;
  name: PropertyKey | undefined;
  /** How the report calls it. */
  text: string;
  bindings: OldBinding[];
}

/** An inversify container's bindings, each with what inversify says that it would inject. */
export class OldWiring {
  readonly reader: ContainerReader;
  /** In the order bound. Classes that `autobind` adds come last. */
  readonly bindings: OldBinding[];
  readonly sets: BindingSet[] = [];
  /** Why inversify cannot plan a binding. */
  readonly failures = new Map<OldBinding, string>();
  readonly #setsByIdentifier = new Map<unknown, BindingSet[]>();
  readonly #setOfBinding = new Map<OldBinding, BindingSet>();
  readonly #nodes = new Map<OldBinding, OldPlanNode>();
  /** Planning is slow in versions 5 and 6, and each draft asks again. */
  readonly #getAllAnswers = new Map<unknown, OldPlanNode[]>();
  readonly #recorded = new WeakSet<OldPlanNode>();

  constructor(container: object) {
    this.reader = new ('getAllTagged' in container ? Container5And6Reader : Container7And8Reader)(container);
    this.bindings = this.reader.bindings().sort((a, b) => a.order - b.order);
    for (const binding of this.bindings) this.#addToSet(binding);
    // Planning a set may add those of autobound classes, which the loop then reaches too.
    for (const set of this.sets) this.#planSet(set);
  }

  /** Undefined for a binding that a child container hides. */
  setOf(binding: OldBinding): BindingSet | undefined {
    return this.#setOfBinding.get(binding);
  }

  setsOf(identifier: unknown): BindingSet[] {
    return this.#setsByIdentifier.get(identifier) ?? [];
  }

  /** Undefined if no request that inversify could plan reaches the binding. */
  nodeOf(binding: OldBinding): OldPlanNode | undefined {
    return this.#nodes.get(binding);
  }

  /** What a binding is given. The target of an alias or of an auto factory counts as its one parameter. */
  dependenciesOf(binding: OldBinding): OldDependency[] {
    if (!('target' in binding.source)) return this.#nodes.get(binding)?.dependencies ?? [];
    const injection = requestFor(binding.source.target);
    return [{ slot: 0, injection, nodes: this.answer(injection) }];
  }

  /** The bindings that inversify would use for an injection, or none if it would throw. */
  answer(injection: Injection): OldPlanNode[] {
    return this.#attempt(() => this.reader.plan(injection));
  }

  answerGetAll(identifier: unknown): OldPlanNode[] {
    const known = this.#getAllAnswers.get(identifier) ?? this.#attempt(() => this.reader.planGetAll(identifier));
    this.#getAllAnswers.set(identifier, known);
    return known;
  }

  #attempt(plan: () => OldPlanNode[]): OldPlanNode[] {
    try {
      return plan();
    } catch {
      return [];
    }
  }

  #addToSet(binding: OldBinding): void {
    const { identifier, name } = binding;
    let set = this.setsOf(identifier).find((it) => it.name === name);
    if (!set) {
      set = { identifier, name, text: bindingText(binding), bindings: [] };
      this.sets.push(set);
      append(this.#setsByIdentifier, identifier, set);
    }
    set.bindings.push(binding);
    this.#setOfBinding.set(binding, set);
  }

  #planSet({ identifier, name, bindings }: BindingSet): void {
    try {
      for (const node of this.reader.plan(requestFor(identifier, name, true))) {
        this.#record(node);
        // What it gets when it is asked for itself goes before what it got as part of another's plan.
        if (bindings.includes(node.binding)) this.#nodes.set(node.binding, node);
      }
      for (const { source } of bindings) {
        if ('target' in source) for (const node of this.reader.plan(requestFor(source.target))) this.#record(node);
      }
    } catch (error) {
      for (const it of bindings) this.failures.set(it, reason(error).trim().split('\n')[0]!);
    }
  }

  #record(node: OldPlanNode): void {
    if (this.#recorded.has(node)) return;
    this.#recorded.add(node);
    const { binding } = node;
    if (!this.#nodes.has(binding)) this.#nodes.set(binding, node);
    if (!this.#setsByIdentifier.has(binding.identifier)) {
      this.bindings.push(binding);
      this.#addToSet(binding);
    }
    for (const { nodes } of node.dependencies) for (const it of nodes) this.#record(it);
  }
}
