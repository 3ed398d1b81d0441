import type { ParentContainer } from '../../inversify/parent/parent-container.js';
import { Position } from '../../model/position.js';
import { Variables } from '../../runtime/variables/variables.js';
import { GraphComparison, type FoundDifference } from '../comparison/graph-comparison.js';
import { PlanGraph } from '../comparison/plan-graph.js';
import { describeData, listOf, NOTHING, serviceNode } from '../comparison/service-graph.js';
import type { Injected, ServiceNode, ServiceSource } from '../comparison/service-graph.js';
import type { PlannedConfig } from '../plan-config.js';
import type { InversifySource } from './obstacles.js';
import { bindingText, requestFor, type OldBinding, type OldPlanNode } from './old-container.js';
import type { BindingSet } from './old-wiring.js';

export interface InversifyComparison {
  differences: (FoundDifference & { binding: OldBinding | undefined })[];
  /** The sets that the config has a token or a tag for. */
  served: Set<BindingSet>;
  /** The token that stands for an old binding. */
  tokenOf(binding: OldBinding): string | undefined;
}

/**
 * Compares a config with an inversify container. It knows nothing of how a config is written: one side is the plans
 * that inversify makes, and the other is the plan that castlist makes of the file.
 */
export class InversifyComparer {
  /** The old container as a parent for planning. Its getters describe a service instead of building it. */
  readonly parent: ParentContainer;
  readonly #source: InversifySource;
  readonly #nodes = new Map<OldBinding, ServiceNode>();

  constructor(source: InversifySource) {
    this.#source = source;
    const { container, wiring } = source;
    this.parent = new Proxy(container, {
      get: (target, key) => {
        const member: unknown = Reflect.get(target, key);
        if (typeof member !== 'function' || key === 'constructor') return member;
        if (!String(key).startsWith('get')) return member.bind(target);
        return (...args: unknown[]) => {
          const injection = wiring.reader.injectionOf(String(key), args);
          return this.#injected(wiring.answer(injection), injection.many);
        };
      },
    }) as ParentContainer;
  }

  compare({ plan, linker }: PlannedConfig): InversifyComparison {
    const { wiring } = this.#source;
    const { lookup } = linker.references;
    const variables = new Variables();
    const graph = new PlanGraph(plan, {
      variable: (it) => variables.read(it, ''),
      fromParent: (step) => step.loaded!.value(true) as Injected,
    });
    const comparison = new GraphComparison();
    const served = new Set<BindingSet>();
    const membersOf = (identifier: unknown, name?: PropertyKey): Injected | undefined => {
      const members = lookup.members(requestFor(identifier, name, true), new Position());
      return members && graph.value(members);
    };

    for (const set of wiring.sets) {
      const { identifier, name, bindings } = set;
      const tokens = lookup.tokensFor(requestFor(identifier, name));
      const isSingle = bindings.length === 1 && tokens.length === 1;
      const now = isSingle ? graph.get(tokens[0]!) : membersOf(identifier, name);
      // In inversify 5 and 6 the tag of an identifier also has its named bindings, which says nothing of the others.
      const hasOnlyNamed =
        name === undefined && !isSingle && now?.kind === 'list' && now.items.length <= this.#namedCount(identifier);
      if (!now || hasOnlyNamed) continue;
      served.add(set);
      if (isSingle) comparison.addRequest(tokens[0]!, this.#service(bindings[0]!), now);
      else if (name !== undefined)
        comparison.addRequest(set.text, listOf(bindings.map((it) => this.#service(it))), now);
    }
    for (const identifier of new Set([...served].map((it) => it.identifier))) {
      const all = wiring.answerGetAll(identifier);
      const isWhole = all.every(({ binding }) => served.has(wiring.setOf(binding)!));
      const old = isWhole
        ? all
        : all.filter(({ binding }) => binding.name === undefined && served.has(wiring.setOf(binding)!));
      const now = membersOf(identifier) ?? listOf([]);
      const isOneToken = old.length === 1 && !plan.tags.get(lookup.nameFor(requestFor(identifier)) ?? '')?.length;
      const name = lookup.nameFor(requestFor(identifier)) ?? wiring.setsOf(identifier)[0]!.text;
      if (old.length && !isOneToken) comparison.addRequest(name, this.#injected(old, true), now);
    }

    const found = comparison.differences();
    const bindingOf = new Map([...this.#nodes].map(([binding, node]) => [node, binding]));
    return {
      differences: found.map((it) => ({ ...it, binding: it.old && bindingOf.get(it.old) })),
      served,
      tokenOf: (binding) => comparison.counterpart(this.#node(binding))?.name,
    };
  }

  #namedCount(identifier: unknown): number {
    return this.#source.wiring.answerGetAll(identifier).filter(({ binding }) => binding.name !== undefined).length;
  }

  #injected(nodes: OldPlanNode[], many: boolean): Injected {
    const services = nodes.map(({ binding }) => this.#service(binding));
    return many ? listOf(services) : (services[0] ?? NOTHING);
  }

  #service(binding: OldBinding): Injected {
    return { kind: 'service', service: this.#node(binding) };
  }

  #node(binding: OldBinding): ServiceNode {
    if (this.#nodes.has(binding)) return this.#nodes.get(binding)!;
    const { wiring } = this.#source;
    const { source, scope } = binding;
    const isMember = source.kind === 'class' && wiring.setOf(binding)?.bindings.length !== 1;
    // Request scope has no equal in castlist. Whoever moves such a binding makes it scoped.
    const node = serviceNode(
      isMember ? source.type.name : bindingText(binding),
      scope === 'request' ? 'scoped' : scope,
    );
    this.#nodes.set(binding, node);
    node.source = this.#sourceOf(binding);
    if (node.source.kind === 'value') return node;
    for (const { slot, injection, nodes } of wiring.dependenciesOf(binding)) {
      if (typeof slot === 'number') node.args[slot] = this.#injected(nodes, injection.many);
      else node.props.set(slot, this.#injected(nodes, injection.many));
    }
    node.calls = (wiring.nodeOf(binding)?.init ?? []).map((method) => ({ method, args: [] }));
    // What a handler does, and what an unplanned binding needs, cannot be told, so only the rest is compared.
    node.isPartial = binding.handlers.length > 0 || !wiring.nodeOf(binding);
    return node;
  }

  #sourceOf(binding: OldBinding): ServiceSource {
    const { wiring, exports } = this.#source;
    const { source } = binding;
    if ('target' in source) {
      const target = this.#injected(wiring.dependenciesOf(binding)[0]!.nodes, false);
      return { kind: 'value', value: source.kind === 'alias' ? target : { kind: 'indirect', form: 'later', target } };
    }
    if (source.kind === 'class') return { kind: 'class', callable: source.type };
    if (source.kind === 'constant') {
      // Others can import an exported object, so a copy of it would not do.
      const value = describeData(source.value, (it) => (exports.find(it) ? { kind: 'data', value: it } : undefined));
      return { kind: 'value', value };
    }
    const isNameable = 'code' in source && source.kind === 'resolved' && exports.find(source.code);
    return isNameable ? { kind: 'factory', callable: source.code } : { kind: 'unknown' };
  }
}
