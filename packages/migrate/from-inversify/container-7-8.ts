import type { Injection } from '../../model/injection.js';
import { codeOf, handlersOf, injectionWith, libraryClassOf, requestFor, scopeOf } from './old-container.js';
import type {
  AnyFunction,
  ContainerReader,
  OldBinding,
  OldDependency,
  OldPlanNode,
  OldSource,
} from './old-container.js';
import { capturedVariables, privateFields } from './v8-inspector.js';

/** What is used of inversify 7 and 8: the services that a container hands to its plugins, and the plans they hold. */

interface LibraryBinding {
  id: number;
  moduleId: number | undefined;
  serviceIdentifier: unknown;
  type: string;
  scope?: string;
  cache?: { isRight: boolean };
  isSatisfiedBy: AnyFunction;
  implementationType: AnyFunction;
  value: unknown;
  factory: AnyFunction;
  provider: AnyFunction;
  targetServiceIdentifier: unknown;
  metadata: { arguments: SlotMetadata[] };
  onActivation?: AnyFunction;
  onDeactivation?: AnyFunction;
}

interface SlotMetadata {
  name?: PropertyKey;
  tags?: Map<PropertyKey, unknown>;
  optional?: boolean;
  chained?: boolean;
}

interface PlannedRequest {
  serviceIdentifier?: unknown;
  bindings?: PlannedBinding | PlannedBinding[];
}

interface PlannedBinding {
  binding: LibraryBinding;
  classMetadata?: {
    constructorArguments: SlotMetadata[];
    properties: Map<PropertyKey, SlotMetadata>;
    lifecycle: { postConstructMethodName?: PropertyKey; postConstructMethodNames?: Iterable<PropertyKey> };
  };
  constructorParams?: (PlannedRequest | undefined)[];
  propertyParams?: Map<PropertyKey, PlannedRequest>;
  params?: PlannedRequest[];
}

type Handlers = { get(id: unknown): Iterable<AnyFunction> | undefined };

interface BindingService {
  get(id: unknown): Iterable<LibraryBinding> | undefined;
  getBoundServices?(): Iterable<unknown>;
  getNonParentBoundServices(): Iterable<unknown>;
}

interface ContainerServices {
  activationService: Handlers;
  deactivationService: Handlers;
  bindingService: BindingService;
  planResultCacheService: { get(request: object): { tree: { root: PlannedRequest } } | undefined };
}

interface LibraryContainer {
  register?(plugin: unknown): void;
  get(id: unknown): unknown;
  bind(id: unknown): {
    toConstantValue(value: unknown): { whenNamed(name: string): void; whenDefault(): void };
    toDynamicValue(make: () => unknown): void;
    toResolvedValue(make: () => unknown, injections: unknown[]): void;
  };
}

/** Early releases of 7 have no plugins, and keep the same services in private fields, in this order. */
function servicesInFields(container: LibraryContainer): ContainerServices {
  const fields = privateFields(container);
  const having = (method: string): never[] => fields.filter((it) => method in Object(it)) as never[];
  const [activationService, bindingService, deactivationService] = having('removeAllByServiceId');
  const [planResultCacheService] = having('clearCache');
  if (!activationService || !bindingService || !deactivationService || !planResultCacheService) {
    throw new Error('its bindings cannot be listed');
  }
  return { activationService, bindingService, deactivationService, planResultCacheService };
}

/** Early releases of 7 list only a container's own identifiers, and keep the parent's service in a private field. */
function identifiersIn(service: BindingService): unknown[] {
  if (service.getBoundServices) return [...service.getBoundServices()];
  const parents = privateFields(service).filter((it) => 'getNonParentBoundServices' in Object(it)) as BindingService[];
  return [...service.getNonParentBoundServices(), ...parents.flatMap(identifiersIn)];
}

/** In early releases of 7 a child does not take `autobind` from its parent, so it has to be given the same options. */
const optionsOf = (container: LibraryContainer): object | undefined =>
  privateFields(container).find((it) => 'autobind' in Object(it)) as object | undefined;

const IS_PLUGIN = Symbol.for('@inversifyjs/plugin/isPlugin');

function servicesOf(container: LibraryContainer): ContainerServices {
  let services: ContainerServices | undefined;
  container.register?.(
    class {
      [IS_PLUGIN] = true;

      // The first releases with plugins pass only the services, and later ones the container before them.
      constructor(...args: ContainerServices[]) {
        services = args.at(-1);
      }

      load(): void {}
    },
  );
  return services ?? servicesInFields(container);
}

/** The code of the constraints that inversify itself makes, by which they are told from the application's. */
function libraryConstraints(container: LibraryContainer): Record<'always' | 'unnamed' | 'named', string> {
  const sample = new (libraryClassOf(container))();
  sample.bind('sample').toConstantValue(0);
  sample.bind('sample').toConstantValue(0).whenDefault();
  sample.bind('sample').toConstantValue(0).whenNamed('name');
  const [always, unnamed, named] = [...servicesOf(sample).bindingService.get('sample')!].map((it) =>
    codeOf(it.isSatisfiedBy),
  );
  return { always: always!, unnamed: unnamed!, named: named! };
}

/** The name that a constraint of `whenNamed` accepts, which only its closure holds. */
function nameAcceptedBy(constraint: AnyFunction): PropertyKey | undefined {
  const words = new Set(codeOf(constraint).match(/[\w$]+/g));
  const candidates = [...capturedVariables(constraint, (name) => words.has(name)).values()];
  return candidates.find((name) => constraint({ name } as never)) as PropertyKey | undefined;
}

function sourceOf(it: LibraryBinding): OldSource {
  switch (it.type) {
    case 'Instance':
      return { kind: 'class', type: it.implementationType };
    case 'ConstantValue':
      return { kind: 'constant', value: it.value };
    case 'ServiceRedirection':
      return { kind: 'alias', target: it.targetServiceIdentifier };
    case 'ResolvedValue':
      return { kind: 'resolved', code: it.factory };
    default:
      return { kind: 'closure', method: `to${it.type}`, code: it.factory ?? it.provider ?? it.value };
  }
}

/** The constraint of a class that `autobind` has bound. */
const ALWAYS_TRUE = /^\(\) ?=> ?(true|!0)$/;

const STOP = Symbol('stop');

export class Container7And8Reader implements ContainerReader {
  readonly linkToCastlist = 'legacy.bind(identifier).toDynamicValue(() => container.get(token)) for each';
  readonly hasMiddleware = false;
  readonly #services: ContainerServices;
  /** A child that plans requests and builds nothing. */
  readonly #planner: LibraryContainer;
  readonly #plans: ContainerServices['planResultCacheService'];
  readonly #constraints: ReturnType<typeof libraryConstraints>;
  readonly #bindings = new Map<LibraryBinding, OldBinding>();
  readonly #nodes = new Map<PlannedBinding, OldPlanNode>();

  constructor(given: object) {
    const container = given as LibraryContainer;
    this.#services = servicesOf(container);
    this.#constraints = libraryConstraints(container);
    this.#planner = new (libraryClassOf(container))({ ...optionsOf(container), parent: container });
    this.#plans = servicesOf(this.#planner).planResultCacheService;
    this.#planner.bind(STOP).toDynamicValue(() => {
      throw STOP;
    });
  }

  bindings(): OldBinding[] {
    const { bindingService } = this.#services;
    return [...new Set(identifiersIn(bindingService))].flatMap((id) =>
      [...(bindingService.get(id) ?? [])].map((it) => this.#binding(it)),
    );
  }

  /**
   * inversify plans a whole request before it builds any of it, and then builds parameters from left to right. So it is
   * asked for a function whose first parameter throws, and whose second is the injection.
   */
  plan({ identifier, many, chained, constraints }: Injection): OldPlanNode[] {
    const probe = Symbol('probe');
    const tags = constraints?.tags.map(([key, value]) => ({ key, value }));
    const wanted = { serviceIdentifier: identifier, isMultiple: many, chained, name: constraints?.name, tags };
    this.#planner.bind(probe).toResolvedValue(() => undefined, [STOP, wanted]);
    try {
      this.#planner.get(probe);
    } catch (thrown) {
      if (thrown !== STOP) throw thrown;
    }
    const { root } = this.#plans.get({ serviceIdentifier: probe, isMultiple: false, optional: false })!.tree;
    return this.#nodesOf((root.bindings as PlannedBinding).params![1]!);
  }

  planGetAll(identifier: unknown): OldPlanNode[] {
    return this.plan(requestFor(identifier, undefined, true));
  }

  injectionOf(method: string, [identifier, given]: unknown[]): Injection {
    const { name, tag, chained } = (given ?? {}) as SlotMetadata & { tag?: { key: PropertyKey; value: unknown } };
    const request = { ...requestFor(identifier, undefined, method.includes('All')), chained };
    return injectionWith(request, name, tag ? [[tag.key, tag.value]] : []);
  }

  #nodesOf({ bindings = [] }: PlannedRequest): OldPlanNode[] {
    return [bindings].flat().map((it) => this.#nodes.get(it) ?? this.#node(it));
  }

  #node(planned: PlannedBinding): OldPlanNode {
    const { binding, classMetadata, constructorParams, params, propertyParams = [] } = planned;
    const parameters = classMetadata?.constructorArguments ?? binding.metadata?.arguments;
    const dependencies = [
      ...(constructorParams ?? params ?? []).flatMap((it, index) => this.#dependency(index, it, parameters[index])),
      ...[...propertyParams].flatMap(([key, it]) => this.#dependency(key, it, classMetadata!.properties.get(key))),
    ];
    const { postConstructMethodNames: hooks, postConstructMethodName: hook } = classMetadata?.lifecycle ?? {};
    const node = { binding: this.#binding(binding), dependencies, init: [...(hooks ?? (hook ? [hook] : []))] };
    this.#nodes.set(planned, node);
    return node;
  }

  /** An `@unmanaged` parameter has no tags, and is no dependency. */
  #dependency(slot: PropertyKey, request: PlannedRequest | undefined, metadata: SlotMetadata = {}): OldDependency[] {
    const { name, tags, optional = false, chained } = metadata;
    if (!request || !tags) return [];
    const plain = { identifier: request.serviceIdentifier, many: Array.isArray(request.bindings), optional, chained };
    return [{ slot, injection: injectionWith(plain, name, [...tags]), nodes: this.#nodesOf(request) }];
  }

  #binding(it: LibraryBinding): OldBinding {
    if (this.#bindings.has(it)) return this.#bindings.get(it)!;
    const { activationService, deactivationService } = this.#services;
    const { always, unnamed, named } = this.#constraints;
    const constraint = codeOf(it.isSatisfiedBy);
    const name = constraint === named ? nameAcceptedBy(it.isSatisfiedBy) : undefined;
    const shared = (handlers: Handlers): AnyFunction[] => [...(handlers.get(it.serviceIdentifier) ?? [])];
    const binding: OldBinding = {
      identifier: it.serviceIdentifier,
      order: it.id,
      moduleId: it.moduleId,
      scope: scopeOf(it.scope),
      source: sourceOf(it),
      name,
      hasOtherConstraint:
        name === undefined && ![always, unnamed].includes(constraint) && !ALWAYS_TRUE.test(constraint),
      handlers: handlersOf(
        [it.onActivation, ...shared(activationService)],
        [it.onDeactivation, ...shared(deactivationService)],
      ),
      isBuilt: it.type === 'Instance' && !!it.cache?.isRight,
    };
    this.#bindings.set(it, binding);
    return binding;
  }
}
