import { nameOf } from '../../runtime/identifier-table.js';
import { environmentSecrets } from '../environment-secrets.js';
import { requestsOf } from './closure-requests.js';
import { UnwritableConstant, type ConstantWriter } from './constant-writer.js';
import type { ExportIndex } from './export-index.js';
import { bindingText, identifierText, type OldBinding, type OldPlanNode } from './old-container.js';
import type { BindingSet, OldWiring } from './old-wiring.js';

/** The old container, and what is known of the application around it. */
export interface InversifySource {
  container: object;
  wiring: OldWiring;
  exports: ExportIndex;
  constants: ConstantWriter;
}

/** The bindings that one in the old container can lead to. */
export interface Reach {
  bindings: Set<OldBinding>;
  /** It may lead to others, which cannot be told without running it. */
  isOpen: boolean;
}

const CLOSURE_CURES: Record<string, string> = {
  toDynamicValue: 'Export a function that takes its dependencies as parameters, and bind it with factory and args.',
  toResolvedValue: 'Export the function and migrate again.',
  toFactory: 'Bind a factory that returns the function, or use @later or @make.',
  toProvider: 'Bind a factory that returns the function, or use @promise.',
};

export const BUILD_FIRST =
  'castlist runs TypeScript without emitDecoratorMetadata. If the application relies on that, build it and migrate the output.';

/** Whether an error of inversify says that a parameter has neither `@inject` nor an emitted type. */
export const lacksEmittedTypes = (message: string): boolean =>
  /Missing required @inject or @multiInject|unexpected missing metadata/.test(message);

function samePlans(a: OldPlanNode[], b: OldPlanNode[]): boolean {
  const same = (node: OldPlanNode, other: OldPlanNode): boolean =>
    node === other ||
    (node.binding === other.binding &&
      node.dependencies.every(({ nodes }, index) => samePlans(nodes, other.dependencies[index]?.nodes ?? [])));
  return a.length === b.length && a.every((node, index) => same(node, b[index]!));
}

/** Decides which bindings have to stay in the old container, and words why. */
export class Obstacles {
  readonly #source: InversifySource;
  readonly #hasOtherConstraints: boolean;
  readonly #secrets = environmentSecrets();
  readonly #direct = new Map<OldBinding, Reach>();
  readonly #requestScoped = new Map<OldPlanNode, OldBinding[]>();

  constructor(source: InversifySource) {
    this.#source = source;
    this.#hasOtherConstraints = source.wiring.bindings.some((it) => it.hasOtherConstraint);
  }

  /** Why a set cannot be moved, whatever becomes of the others. */
  of(set: BindingSet): string | undefined {
    const reason = this.#ofIdentifier(set) ?? set.bindings.map((it) => this.#ofBinding(it)).find(Boolean);
    return reason && set.bindings.length > 1
      ? `Its ${set.bindings.length} bindings stay together for the sake of one. ${reason}`
      : reason;
  }

  /**
   * Adds to `staying` each singleton that a binding in it needs. The old container would go on making its own, so
   * moving it would make two.
   */
  keepNeededSingletons(staying: Map<BindingSet, string>): void {
    // With the old container as the parent, the source runs, and builds again what it built this time.
    for (const set of staying.size ? this.#source.wiring.sets : []) {
      if (staying.has(set) || !set.bindings.some((it) => it.isBuilt)) continue;
      staying.set(
        set,
        'The source builds this singleton as it loads, so moving it would make two. Delete that call of get and migrate again.',
      );
    }
    // The loop also reaches the sets that it adds.
    for (const [user] of staying) {
      for (const binding of this.reachOf(user).bindings) {
        const set = this.#source.wiring.setOf(binding);
        if (!set || staying.has(set) || !isSingletonService(binding)) continue;
        staying.set(
          set,
          `It is a singleton that ${user.text} gets from the old container, so moving it would make two. Move both at once.`,
        );
      }
    }
  }

  reachOf(set: BindingSet): Reach {
    const bindings = new Set(set.bindings);
    let isOpen = false;
    for (const binding of bindings) {
      const direct = this.#direct.get(binding) ?? this.#directReach(binding);
      isOpen ||= direct.isOpen;
      for (const it of direct.bindings) bindings.add(it);
    }
    return { bindings, isOpen };
  }

  /** Why a binding would get something else if each of its dependencies were asked for alone, as castlist does. */
  ofContext(binding: OldBinding): string | undefined {
    const { wiring } = this.#source;
    const node = wiring.nodeOf(binding);
    if (!node) return undefined;
    const chosen =
      this.#hasOtherConstraints && node.dependencies.find((it) => !samePlans(it.nodes, wiring.answer(it.injection)));
    if (chosen) {
      const asked = identifierText(chosen.injection.identifier);
      return `What it gets for ${asked} depends on who asks. Give each binding with such a constraint a token, and name the right one in args.`;
    }
    const lists = node.dependencies.flatMap(({ nodes }) => nodes.map((it) => this.#requestScopedIn(it)));
    const shared = lists.flat().find((it, index, all) => all.indexOf(it) !== index);
    return (
      shared &&
      `Its dependencies share one ${bindingText(shared)} for each get. Make both scoped, and get them from createScope.`
    );
  }

  #requestScopedIn(node: OldPlanNode): OldBinding[] {
    if (!this.#requestScoped.has(node)) {
      const below = node.dependencies.flatMap(({ nodes }) => nodes.flatMap((it) => this.#requestScopedIn(it)));
      this.#requestScoped.set(node, [...new Set(node.binding.scope === 'request' ? [node.binding, ...below] : below)]);
    }
    return this.#requestScoped.get(node)!;
  }

  #ofIdentifier({ identifier, name }: BindingSet): string | undefined {
    const { wiring, constants } = this.#source;
    const key = nameOf(identifier);
    if (key !== undefined && wiring.setsOf(key).length && wiring.setsOf(Symbol.for(key)).length) {
      return 'A string and its Symbol.for are both bound, and castlist takes them for one. Rename one of them.';
    }
    const texts = [identifier, name].filter((it) => /^(string|symbol)$/.test(typeof it)).map(identifierText);
    const isFromVariable = texts.some((it) => !constants.isInCode(it) && this.#secrets.hide(it) !== it);
    return isFromVariable ? 'Its identifier or name holds the value of a variable. Give it a fixed one.' : undefined;
  }

  #ofBinding(binding: OldBinding): string | undefined {
    const failure = this.#source.wiring.failures.get(binding);
    if (binding.handlers.length)
      return 'It has an activation or deactivation handler. Write that as init, wrap or dispose.';
    if (binding.hasOtherConstraint) {
      return 'It has a constraint other than a name. Give each binding a token, and name the right one in the args of its users.';
    }
    if (binding.scope === 'request') {
      return 'It is in request scope, which lasts for one get. Make it scoped, and get its users from createScope.';
    }
    const fault = this.#ofSource(binding);
    if (fault || !failure) return fault ?? this.ofContext(binding);
    if (lacksEmittedTypes(failure)) return `inversify lacks the type of one of its parameters. ${BUILD_FIRST}`;
    return `inversify cannot resolve it in this container: ${failure.replace(/\.$/, '')}. If a child container binds what it lacks, make that an input.`;
  }

  #ofSource({ source, identifier }: OldBinding): string | undefined {
    const { exports, constants } = this.#source;
    if (source.kind === 'class' && !exports.find(source.type)) {
      return `No module exports the class ${source.type.name}. Export it and migrate again.`;
    }
    if ('code' in source && !(source.kind === 'resolved' && exports.find(source.code))) {
      const method = source.kind === 'resolved' ? 'toResolvedValue' : source.method;
      return `It is a closure, bound with ${method}. ${CLOSURE_CURES[method] ?? CLOSURE_CURES.toDynamicValue}`;
    }
    try {
      if (source.kind === 'constant') constants.write(source.value, identifierText(identifier));
      return undefined;
    } catch (error) {
      if (error instanceof UnwritableConstant) return error.message;
      throw error;
    }
  }

  #directReach(binding: OldBinding): Reach {
    const { wiring, container } = this.#source;
    const { source, handlers } = binding;
    const closures = handlers.map((it) => requestsOf(it.code, it.takesContext, wiring.reader));
    if ('code' in source) closures.push(requestsOf(source.code, source.kind === 'closure', wiring.reader));
    const asked = closures.flatMap(({ injections }) => injections);
    const nodes = [
      ...wiring.dependenciesOf(binding).flatMap((it) => it.nodes),
      ...asked.flatMap((it) => (it.many && !it.constraints ? wiring.answerGetAll(it.identifier) : wiring.answer(it))),
    ];
    const isUnplanned = /^(class|resolved)$/.test(source.kind) && !wiring.nodeOf(binding);
    const isContainer = source.kind === 'constant' && source.value === container;
    const isOpen = isUnplanned || isContainer || closures.some((it) => it.isOpen);
    const reach = { bindings: new Set(nodes.map((it) => it.binding)), isOpen };
    this.#direct.set(binding, reach);
    return reach;
  }
}

/** Whether each container that has the binding would make an object of its own, once. */
export const isSingletonService = ({ scope, source }: OldBinding): boolean =>
  scope === 'singleton' && source.kind !== 'constant' && source.kind !== 'autoFactory';
