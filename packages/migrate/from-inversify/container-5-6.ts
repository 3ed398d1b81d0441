import type { Injection } from '../../model/injection.js';
import { codeOf, handlersOf, injectionWith, libraryClassOf, requestFor, scopeOf } from './old-container.js';
import type { AnyFunction, ContainerReader, OldBinding, OldPlanNode, OldSource } from './old-container.js';

/** What is used of inversify 5 and 6. They have no public way to list bindings, so private fields are read. */

interface Tag {
  key: PropertyKey;
  value: unknown;
}

interface LibraryBinding {
  id: number;
  moduleId?: number;
  serviceIdentifier: unknown;
  type: string;
  scope: string;
  activated: boolean;
  cache: unknown;
  constraint: { metaData?: Tag };
  implementationType: AnyFunction;
  dynamicValue: AnyFunction;
  factory: AnyFunction;
  provider: AnyFunction;
  onActivation?: AnyFunction | null;
  onDeactivation?: AnyFunction | null;
}

interface LibraryRequest {
  bindings: LibraryBinding[];
  childRequests: LibraryRequest[];
  target: {
    type: string;
    identifier?: PropertyKey;
    name: { value(): string };
    serviceIdentifier: unknown;
    isArray(): boolean;
    isOptional(): boolean;
    getNamedTag(): Tag | null;
    getCustomTags(): Tag[] | null;
  };
}

interface Dictionary<T> {
  hasKey(key: unknown): boolean;
  get(key: unknown): T[];
  traverse(visit: (key: unknown, values: T[]) => void): void;
}

type Next = (args: { contextInterceptor(context: { plan: { rootRequest: LibraryRequest } }): unknown }) => unknown;

interface LibraryContainer {
  parent: LibraryContainer | null;
  _bindingDictionary: Dictionary<LibraryBinding>;
  _activations?: Dictionary<AnyFunction>;
  _deactivations?: Dictionary<AnyFunction>;
  _metadataReader: unknown;
  _middleware: unknown;
  bind(id: unknown): {
    toService(id: unknown): void;
    toAutoFactory(id: unknown): { whenTargetIsDefault(): void };
  };
  createChild(): LibraryContainer;
  applyMiddleware(middleware: (next: Next) => Next): void;
  applyCustomMetadataReader(reader: unknown): void;
  getAll(id: unknown): unknown;
  getTagged(id: unknown, key: unknown, value: unknown): unknown;
  getAllTagged(id: unknown, key: unknown, value: unknown): unknown;
}

/** Thrown from between planning and building, to end a request there. */
class PlanIsReady {
  constructor(readonly request: LibraryRequest) {}
}

/** The code of the closures that inversify itself makes, by which they are told from the application's. */
function libraryClosures(container: LibraryContainer): Record<'alias' | 'autoFactory' | 'always' | 'unnamed', string> {
  const sample = new (libraryClassOf(container))();
  sample.bind('sample').toService('target');
  sample.bind('sample').toAutoFactory('target').whenTargetIsDefault();
  const [alias, factory] = sample._bindingDictionary.get('sample') as [LibraryBinding, LibraryBinding];
  return {
    alias: codeOf(alias.dynamicValue),
    autoFactory: codeOf(factory.factory),
    always: codeOf(alias.constraint),
    unnamed: codeOf(factory.constraint),
  };
}

/** A context in which `toService` and `toAutoFactory` give the identifier that they ask for. */
const ECHO = { container: { get: (identifier: unknown) => identifier } } as never;

export class Container5And6Reader implements ContainerReader {
  readonly linkToCastlist = 'legacy.parent = container.inversify';
  readonly hasMiddleware: boolean;
  /** The container, and then its ancestors. */
  readonly #chain: LibraryContainer[] = [];
  /** A child that plans requests and builds nothing. */
  readonly #planner: LibraryContainer;
  readonly #closures: ReturnType<typeof libraryClosures>;
  readonly #bindings = new Map<LibraryBinding, OldBinding>();

  constructor(given: object) {
    const container = given as LibraryContainer;
    for (let it: LibraryContainer | null = container; it?._bindingDictionary; it = it.parent) this.#chain.push(it);
    this.hasMiddleware = !!container._middleware;
    this.#closures = libraryClosures(container);
    this.#planner = container.createChild();
    this.#planner.applyCustomMetadataReader(container._metadataReader);
    this.#planner.applyMiddleware(
      (next) => (args) =>
        next({
          ...args,
          contextInterceptor({ plan }) {
            throw new PlanIsReady(plan.rootRequest);
          },
        }),
    );
  }

  bindings(): OldBinding[] {
    const served = new Map<unknown, LibraryBinding[]>();
    for (const container of this.#chain) {
      container._bindingDictionary.traverse((identifier, all) => served.has(identifier) || served.set(identifier, all));
    }
    return [...served.values()].flat().map((it) => this.#binding(it));
  }

  plan({ identifier, many, constraints }: Injection): OldPlanNode[] {
    // A name is one more tag. With neither, a tag that no binding minds is given, so that constraints still count.
    const [key, value] =
      constraints?.name !== undefined ? ['named', constraints.name] : (constraints?.tags[0] ?? ['optional', false]);
    return this.#planOf(() => this.#planner[many ? 'getAllTagged' : 'getTagged'](identifier, key, value));
  }

  planGetAll(identifier: unknown): OldPlanNode[] {
    return this.#planOf(() => this.#planner.getAll(identifier));
  }

  injectionOf(method: string, [identifier, key, value]: unknown[]): Injection {
    const request = requestFor(identifier, undefined, method.includes('All'));
    if (method.includes('Named')) return injectionWith(request, key as PropertyKey, []);
    if (!method.includes('Tagged') || key === 'optional') return request;
    if (key === 'named') return injectionWith(request, value as PropertyKey, []);
    return injectionWith(request, undefined, [[key as PropertyKey, value]]);
  }

  #planOf(ask: () => unknown): OldPlanNode[] {
    // inversify does not plan what lies below a singleton that it has built, so it must not see that it has.
    const built = [...this.#bindings].filter(([, it]) => it.isBuilt).map(([it]) => [it, it.cache] as const);
    for (const [binding] of built) binding.cache = null;
    try {
      ask();
    } catch (thrown) {
      if (thrown instanceof PlanIsReady) return this.#nodes(thrown.request);
      throw thrown;
    } finally {
      for (const [binding, cache] of built) binding.cache = cache;
    }
    throw new Error('inversify gave no plan');
  }

  #nodes(request: LibraryRequest): OldPlanNode[] {
    // The request for a collection has one below it for each member.
    const requests = request.target.isArray() ? request.childRequests : [request];
    return requests.filter(({ bindings }) => bindings.length).map((it) => this.#node(it));
  }

  #node({ bindings, childRequests }: LibraryRequest): OldPlanNode {
    const binding = this.#binding(bindings[0]!);
    let parameters = 0;
    const dependencies = childRequests.map((request) => {
      const { target } = request;
      const slot = target.type === 'ClassProperty' ? (target.identifier ?? target.name.value()) : parameters++;
      const plain = { identifier: target.serviceIdentifier, many: target.isArray(), optional: target.isOptional() };
      const tags = (target.getCustomTags() ?? []).map(({ key, value }): [PropertyKey, unknown] => [key, value]);
      const name = target.getNamedTag()?.value as PropertyKey | undefined;
      return { slot, injection: injectionWith(plain, name, tags), nodes: this.#nodes(request) };
    });
    const { getMetadata } = Reflect as { getMetadata?(key: string, target: object): { value: string } | undefined };
    const hook = binding.source.kind === 'class' ? getMetadata?.('post_construct', binding.source.type) : undefined;
    return { binding, dependencies, init: hook ? [hook.value] : [] };
  }

  #binding(it: LibraryBinding): OldBinding {
    if (this.#bindings.has(it)) return this.#bindings.get(it)!;
    const { serviceIdentifier: identifier, constraint } = it;
    const name = constraint.metaData?.key === 'named' ? (constraint.metaData.value as PropertyKey) : undefined;
    const shared = (kind: '_activations' | '_deactivations'): AnyFunction[] =>
      this.#chain.flatMap((container) => (container[kind]?.hasKey(identifier) ? container[kind].get(identifier) : []));
    const binding: OldBinding = {
      identifier,
      order: it.id,
      moduleId: it.moduleId,
      scope: scopeOf(it.scope),
      source: this.#source(it),
      name,
      hasOtherConstraint:
        name === undefined && ![this.#closures.always, this.#closures.unnamed].includes(codeOf(constraint)),
      handlers: handlersOf(
        [it.onActivation, ...shared('_activations')],
        [it.onDeactivation, ...shared('_deactivations')],
      ),
      isBuilt: it.type === 'Instance' && it.activated,
    };
    this.#bindings.set(it, binding);
    return binding;
  }

  #source({ type, implementationType, cache, dynamicValue, factory, provider }: LibraryBinding): OldSource {
    switch (type) {
      case 'Instance':
        return { kind: 'class', type: implementationType };
      case 'Constructor':
        return { kind: 'constant', value: implementationType };
      case 'DynamicValue':
        if (codeOf(dynamicValue) === this.#closures.alias) return { kind: 'alias', target: dynamicValue(ECHO) };
        return { kind: 'closure', method: 'toDynamicValue', code: dynamicValue };
      case 'Factory':
        if (codeOf(factory) !== this.#closures.autoFactory)
          return { kind: 'closure', method: 'toFactory', code: factory };
        return { kind: 'autoFactory', target: (factory(ECHO) as () => unknown)() };
      case 'Provider':
        return { kind: 'closure', method: 'toProvider', code: provider };
      default:
        return { kind: 'constant', value: cache };
    }
  }
}
