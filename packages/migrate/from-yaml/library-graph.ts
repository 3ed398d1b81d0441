import { createRequire } from 'node:module';
import { stepsOf, type Plan } from '../../model/plan/plan.js';
import { reason } from '../../runtime/problem.js';
import {
  describeData,
  listOf,
  NOTHING,
  serviceNode,
  type Injected,
  type ServiceNode,
} from '../comparison/service-graph.js';

/** What is used of node-dependency-injection. */

interface Definition {
  Object: unknown;
  factory: { Object: unknown; method: string } | null;
  tags: { name: string }[];
  shared: boolean | undefined;
  public: boolean;
  abstract: boolean;
  synthetic: boolean;
  deprecated: unknown;
  decoratedService: string | null | undefined;
  setFactory(owner: unknown, method: string): void;
}

interface Builder {
  definitions: Map<string, Definition>;
  instanceManager: {
    getInstance(id: string, bypassPublic?: boolean): unknown;
    getInstanceFromDefinition(definition: Definition): unknown;
  };
  compile(): Promise<void>;
  has(id: string): boolean;
  hasAlias(id: string): boolean;
  hasDefinition(id: string): boolean;
  hasParameter(name: string): boolean;
  getParameter(name: string): unknown;
  findTaggedServiceIds(tag: string): Iterable<{ definition: Definition }>;
}

export interface Library {
  ContainerBuilder: new (isOwnService: boolean, defaultDir: string | null) => Builder;
  YamlFileLoader: new (builder: Builder) => { load(file: string): Promise<void> };
  Reference: new () => unknown;
}

/** Thrown where node-dependency-injection cannot be asked. The message says why, and follows "since". */
export class LibraryUnavailable extends Error {
  constructor(fault: string, cause?: unknown) {
    super(cause === undefined ? fault : `${fault} (${reason(cause).split('\n')[0]})`, { cause });
  }
}

/** The copy of node-dependency-injection that a module beside the file `near` would get. */
export function requireLibrary(near: string): Library {
  const require = createRequire(near);
  let path: string | undefined;
  try {
    path = require.resolve('node-dependency-injection');
    return require(path);
  } catch (cause) {
    throw path ? new LibraryUnavailable('it fails to load', cause) : new LibraryUnavailable('it is not installed');
  }
}

/** The library loads classes with `require`, which may run an ES module a second time. This leads from each such copy to the plan's. */
function requiredCopies(plan: Plan): Map<unknown, unknown> {
  const { cache } = createRequire(import.meta.url);
  return new Map(
    stepsOf(plan).flatMap(({ loaded }) => {
      const exports: unknown = cache[loaded?.module?.file ?? '']?.exports;
      const copy = loaded?.members.reduce((holder, key) => Object(holder)[key], exports);
      return typeof copy === 'function' ? [[copy, loaded!.value]] : [];
    }),
  );
}

/**
 * Asks node-dependency-injection what it would inject. The library loads the files, runs its passes and makes each
 * service as usual, but from a stand-in for its class, which records what it is given.
 */
export class LibraryGraph {
  readonly #library: Library;
  readonly #builder: Builder;
  readonly #nodes = new Map<Definition, ServiceNode>();
  /** What each stand-in that the library is handed stands for. */
  readonly #standIns = new WeakMap<object, Injected>();
  readonly #inputs = new Map<string, object>();
  #copies = new Map<unknown, unknown>();
  /** The service that the library is making. */
  #current: ServiceNode | undefined;

  constructor(library: Library, classFolder: string | undefined) {
    this.#library = library;
    this.#builder = new library.ContainerBuilder(false, classFolder ?? null);
  }

  /** `plan` is the config's, whose classes are loaded by now. It throws what the library throws. */
  async load(files: readonly string[], plan: Plan): Promise<void> {
    const builder = this.#builder;
    const manager = builder.instanceManager;
    const [make, get] = [manager.getInstanceFromDefinition.bind(manager), manager.getInstance.bind(manager)];
    const getParameter = builder.getParameter.bind(builder);
    builder.getParameter = (name) =>
      builder.hasParameter(name) ? this.#standIn(describeData(getParameter(name))) : this.#input(name);
    manager.getInstance = (id) => (builder.hasDefinition(id) || builder.hasAlias(id) ? get(id, true) : this.#input(id));
    manager.getInstanceFromDefinition = (definition) => this.#serviceStandIn(definition);

    for (const file of files) await new this.#library.YamlFileLoader(builder).load(file);
    for (const definition of builder.definitions.values()) definition.deprecated = null;
    await builder.compile();
    this.#copies = requiredCopies(plan);
    const definitions = [...new Set(builder.definitions.values())].filter((it) => !it.abstract);
    for (const definition of definitions) this.#record(definition, make);
  }

  /** Each service by its id. One that `isHidden` is a link in a chain of decorators. */
  services(): { id: string; service: ServiceNode; isHidden: boolean }[] {
    const all = [...this.#builder.definitions].filter(([, it]) => !it.abstract);
    return all.map(([id, definition]) => ({
      id,
      service: this.#node(definition),
      isHidden: id.endsWith('.inner') || (!!definition.decoratedService && definition.decoratedService !== id),
    }));
  }

  /** What `get` gives for the id of a service or an alias. */
  get(id: string): Injected {
    return this.#describe(this.#builder.instanceManager.getInstance(id));
  }

  tags(): Map<string, Injected> {
    const names = new Set([...this.#builder.definitions.values()].flatMap(({ tags }) => tags.map((it) => it.name)));
    const membersOf = (tag: string): Injected[] =>
      [...this.#builder.findTaggedServiceIds(tag)]
        .filter(({ definition }) => !definition.abstract)
        .map(({ definition }) => ({ kind: 'service', service: this.#node(definition) }));
    return new Map([...names].map((tag) => [tag, listOf(membersOf(tag))]));
  }

  #record(definition: Definition, make: (definition: Definition) => unknown): void {
    const node = (this.#current = this.#node(definition));
    const { Object: type, factory, synthetic } = definition;
    const describeAll = (args: unknown[]): Injected[] => args.map((it) => this.#describe(it));
    const instance = new Proxy(
      {},
      {
        get:
          (_, method) =>
          (...args: unknown[]) =>
            node.calls.push({ method, args: describeAll(args) }),
        set: (_, key, value) => !!node.props.set(key, this.#describe(value)),
      },
    );
    if (synthetic) node.source = { kind: 'input' };
    else if (!factory) {
      node.source = { kind: 'class', callable: this.#copies.get(type) ?? type };
      definition.Object = function (...args: unknown[]) {
        node.args = describeAll(args);
        return instance;
      };
    } else if (!(factory.Object instanceof this.#library.Reference)) {
      definition.setFactory(this.#factoryStandIn(factory.Object, NOTHING), factory.method);
    }
    make(definition);
    definition.Object = type;
  }

  /** Stands for the owner of a static method. `service` is the instance through which the library found it. */
  #factoryStandIn(owner: unknown, service: Injected): object {
    const call = (method: string, args: unknown[]): void => {
      const callable: unknown = Object(owner)[method];
      const node = this.#current!;
      node.source = callable
        ? { kind: 'factory', callable: this.#copies.get(callable) ?? callable }
        : { kind: 'method', service, method };
      node.args = args.map((it) => this.#describe(it));
    };
    return new Proxy(
      {},
      {
        get:
          (_, method: string) =>
          (...args: unknown[]) =>
            call(method, args),
      },
    );
  }

  #serviceStandIn(definition: Definition): object {
    const service: Injected = { kind: 'service', service: this.#node(definition) };
    return Object.assign(this.#standIn(service), { constructor: this.#factoryStandIn(definition.Object, service) });
  }

  /** What no file defines is left for the application to set. */
  #input(name: string): object {
    const service: ServiceNode = { ...serviceNode(name, 'singleton'), source: { kind: 'input' } };
    if (!this.#inputs.has(name)) this.#inputs.set(name, this.#standIn({ kind: 'service', service }));
    return this.#inputs.get(name)!;
  }

  #standIn(injected: Injected): object {
    const standIn = {};
    this.#standIns.set(standIn, injected);
    return standIn;
  }

  #node(definition: Definition): ServiceNode {
    if (!this.#nodes.has(definition)) {
      const id = [...this.#builder.definitions].find(([, it]) => it === definition)?.[0] ?? '';
      this.#nodes.set(definition, serviceNode(id, definition.shared === false ? 'transient' : 'singleton'));
    }
    return this.#nodes.get(definition)!;
  }

  #describe(value: unknown): Injected {
    // The library gives null for an optional service that is missing, where castlist gives undefined.
    if (value === null) return NOTHING;
    // Any object but a list or a stand-in is a package.
    const special = (it: unknown): Injected | undefined =>
      this.#standIns.get(it as object) ??
      (it === value && !Array.isArray(it) ? { kind: 'data', value: it } : undefined);
    return describeData(value, special);
  }
}
