import type { Reference, Value, Variable } from '../../model/definitions.js';
import { namesTag, stepsOf, type Plan, type Step } from '../../model/plan/plan.js';
import { describeData, listOf, NOTHING, serviceNode } from './service-graph.js';
import type { Injected, ServiceNode, ServiceSource } from './service-graph.js';

export interface PlanGraphOptions {
  /** What a variable stands for. Default: its name, so that two wirings agree whatever is set. */
  variable?(variable: Variable): unknown;
  /** What a step gets from the parent container. Default: the id of the step. */
  fromParent?(step: Step): Injected;
}

/** A variable as a config has it, less its default. */
export const variableMark = (name: string, type = 'text'): string => `\${${type === 'text' ? '' : `${type}:`}${name}}`;

/** The member of a constant, if it can be told without running anything. */
function memberOf(injected: Injected | undefined, key: string): Injected | undefined {
  if (injected?.kind === 'map') return injected.entries.get(key);
  const source = injected?.kind === 'service' ? injected.service.source : undefined;
  if (source?.kind === 'value') return memberOf(source.value, key);
  const property = injected?.kind === 'data' && Object.getOwnPropertyDescriptor(Object(injected.value), key);
  return property && 'value' in property ? { kind: 'data', value: property.value } : undefined;
}

/** Describes a plan of castlist for the comparison. */
export class PlanGraph {
  readonly plan: Plan;
  readonly #options: PlanGraphOptions;
  readonly #steps: Map<string, Step>;
  readonly #nodes = new Map<string, ServiceNode>();

  constructor(plan: Plan, options: PlanGraphOptions = {}) {
    this.plan = plan;
    this.#options = options;
    this.#steps = new Map(stepsOf(plan).map((it) => [it.id, it]));
  }

  /** What a token, or the id of a step, gives. */
  get(id: string): Injected {
    const step = this.#steps.get(id);
    if (!step) return NOTHING;
    if (step.external) return this.#options.fromParent?.(step) ?? { kind: 'data', value: id };
    return { kind: 'service', service: this.#nodes.get(id) ?? this.#describe(step) };
  }

  value(value: Value): Injected {
    switch (value.kind) {
      case 'literal':
        return { kind: 'data', value: value.value };
      case 'import':
        return { kind: 'data', value: value.loaded?.value };
      case 'variable':
        return describeData(this.#variable(value));
      case 'text':
        return describeData(value.parts.map((it) => (typeof it === 'string' ? it : this.#variable(it))).join(''));
      case 'list':
        return listOf(value.items.map((it) => this.value(it)));
      case 'map':
        return { kind: 'map', entries: new Map(value.entries.map((it) => [it.key, this.value(it.value)])) };
      case 'supplied':
        return { kind: 'indirect', form: 'supplied', target: value.otherwise ? this.value(value.otherwise) : NOTHING };
      default:
        return this.#reference(value);
    }
  }

  #variable(it: Variable): unknown {
    return this.#options.variable ? this.#options.variable(it) : variableMark(it.name, it.type);
  }

  #reference(reference: Reference): Injected {
    const { mode, name, members = [], absent } = reference;
    if (absent) return NOTHING;
    const target = namesTag(reference) ? this.members(name) : this.get(name);
    if (mode !== 'get' && mode !== 'optional' && mode !== 'all') return { kind: 'indirect', form: mode, target };
    const member = members.reduce<Injected | undefined>(memberOf, target);
    return member ?? { kind: 'indirect', form: `member ${members.join('.')}`, target };
  }

  members(tag: string): Injected {
    const members = this.plan.tags.get(tag) ?? [];
    return listOf(members.flatMap(({ token, count }) => Array<Injected>(count).fill(this.get(token))));
  }

  #describe(step: Step): ServiceNode {
    // It is known before it is filled, since what it needs may lead back to it.
    const node = serviceNode(step.token, step.scope);
    this.#nodes.set(step.id, node);
    node.source = this.#source(step);
    node.args = step.args.map((it) => this.value(it));
    node.props = new Map(step.props.map(({ key, value }) => [key, this.value(value)]));
    node.calls = [
      ...step.calls.map(({ name, args }) => ({ method: name, args: args.map((it) => this.value(it)) })),
      ...step.init.map(({ name }) => ({ method: name, args: [] })),
    ];
    return node;
  }

  #source({ source, loaded }: Step): ServiceSource {
    if ('value' in source) return { kind: 'value', value: this.value(source.value) };
    if (source.kind === 'method') return { kind: 'method', service: this.value(source.service), method: source.method };
    if (source.kind === 'input') return { kind: 'input' };
    return 'name' in source && loaded ? { kind: source.kind, callable: loaded.value } : { kind: 'unknown' };
  }
}
