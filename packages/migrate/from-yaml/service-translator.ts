import { withoutEmpty, type BindingKeys } from '../draft.js';
import type { LeftBinding } from '../migration.js';
import { asToken, lowerCamel, TokenNames } from '../token-names.js';
import { ArgumentTranslator, Untranslatable, type ArgumentTargets } from './argument-translator.js';
import { FoundExport, type ClassFinder } from './class-finder.js';
import { decoratorChains, innerIdOf, type DecoratorChain } from './decorator-chains.js';
import { callsOf, KNOWN_KEYS, listUnder, makerOf, tagsOf, withParent } from './service-keys.js';
import type { RegisteredService, ServiceRegistry } from './service-registry.js';
import { isYamlMap } from './services-file.js';

/** The bindings of one environment. A `class` or `factory` in them may still be a `FoundExport`. */
export interface TranslatedEnvironment {
  /** Each with the source file that it belongs to. */
  bindings: Map<string, { keys: BindingKeys; home: string }>;
  left: LeftBinding[];
  /** The ids of the services with tags that have attributes. */
  withAttributes: string[];
}

/** The tokens of services and parameters, which are the same in every environment. */
export class YamlTokens {
  readonly #names = new TokenNames();
  readonly #services = new Map<string, string>();
  readonly #parameters = new Map<string, string>();

  constructor(registries: readonly ServiceRegistry[]) {
    const ids = registries.flatMap((it) => [...it.services.keys()]);
    // An id that is a token keeps its name, and so goes first.
    for (const id of [...ids.filter((it) => asToken(it) === it), ...ids]) this.service(id);
  }

  service(id: string): string {
    if (!this.#services.has(id)) this.#services.set(id, this.#names.take(id));
    return this.#services.get(id)!;
  }

  parameter(name: string): string {
    if (!this.#parameters.has(name)) this.#parameters.set(name, this.#names.take(name, `parameters.${name}`));
    return this.#parameters.get(name)!;
  }
}

const INPUT = { input: true, scope: 'singleton' };
const AS_INPUT = 'Until then it is an input: pass it in createContainer({ inputs }).';

/** Turns the services and parameters of one environment into bindings. */
export class ServiceTranslator {
  readonly #registry: ServiceRegistry;
  readonly #tokens: YamlTokens;
  readonly #finder: ClassFinder;
  readonly #services: Map<string, RegisteredService>;
  readonly #chains: Map<string, DecoratorChain>;
  readonly #result: TranslatedEnvironment = { bindings: new Map(), left: [], withAttributes: [] };
  /** What is referred to and defined in no file, by token. */
  readonly #undefined = new Map<string, string>();

  constructor(registry: ServiceRegistry, tokens: YamlTokens, finder: ClassFinder) {
    this.#registry = registry;
    this.#tokens = tokens;
    this.#finder = finder;
    const concrete = [...registry.services.values()]
      .filter(({ keys }) => !keys.abstract)
      .map((it) => withParent(it, registry));
    this.#services = new Map(concrete.map((it) => [it.id, it]));
    this.#chains = decoratorChains(concrete);
  }

  async translate(): Promise<TranslatedEnvironment> {
    const { parameters, entries } = this.#registry;
    const main = entries.at(-1)!;
    for (const [name, { value, home }] of parameters) {
      if (name.startsWith('env(')) continue;
      const keys = async (): Promise<BindingKeys> => ({
        value: new ArgumentTranslator(this.#targets(), parameters).data(value),
      });
      await this.#add(name, this.#tokens.parameter(name), home, keys);
    }
    for (const service of this.#services.values()) await this.#addService(service);
    // The library registers these after all others, which shows in the order of collections.
    for (const { target, decorators, isWrap } of this.#chains.values()) {
      for (const [index, decorator] of isWrap ? [] : decorators.entries()) {
        const id = innerIdOf(decorator);
        await this.#add(id, this.#tokens.service(id), main, () => this.#keysOf(decorators[index - 1] ?? target));
      }
    }
    for (const [token, id] of this.#undefined) {
      this.#result.bindings.set(token, { keys: INPUT, home: main });
      this.#result.left.push({
        id,
        reason: `No file defines it, so the application sets it in code. Bind it by hand. ${AS_INPUT}`,
      });
    }
    return this.#result;
  }

  async #add(id: string, token: string, home: string, keys: () => Promise<BindingKeys>): Promise<void> {
    try {
      this.#result.bindings.set(token, { keys: await keys(), home });
    } catch (error) {
      if (!(error instanceof Untranslatable)) throw error;
      this.#result.bindings.set(token, { keys: INPUT, home });
      this.#result.left.push({ id, reason: `${error.message} ${AS_INPUT}` });
    }
  }

  async #addService(service: RegisteredService): Promise<void> {
    const { id, keys, home } = service;
    const add = (make: () => Promise<BindingKeys>): Promise<void> =>
      this.#add(id, this.#tokens.service(id), home, make);
    if (tagsOf(keys).some((it) => it.hasAttributes)) this.#result.withAttributes.push(id);
    const decorated = this.#chains.get(String(keys.decorates));
    if (decorated) {
      // The id of a decorator is another name for the link of the chain that it makes.
      const next = decorated.decorators[decorated.decorators.indexOf(service) + 1];
      if (next && decorated.isWrap) return;
      const alias = this.#tokens.service(next ? innerIdOf(next) : decorated.target.id);
      return add(async () => ({ alias, ...this.#tagKeys(service) }));
    }
    const chain = this.#chains.get(id);
    if (!chain?.isWrap) return add(() => this.#keysOf(chain?.decorators.at(-1) ?? service));
    return add(async () => {
      const wrap = [];
      for (const decorator of chain.decorators) {
        const { args, ...rest } = await this.#makerKeys(decorator, 'inner');
        wrap.push(String(args) === '@inner' ? rest : { ...rest, args });
      }
      return { ...(await this.#keysOf(service)), wrap };
    });
  }

  async #keysOf(service: RegisteredService): Promise<BindingKeys> {
    const { keys } = service;
    if (keys.synthetic) return INPUT;
    if ('alias' in keys) return { alias: this.#targets().service(String(keys.alias).replace(/^@/, ''), false) };
    const scope = keys.shared === false ? 'transient' : undefined;
    const traits = withoutEmpty({ scope, autowire: keys.autowire === true || undefined });
    return { ...(await this.#makerKeys(service)), ...traits, ...this.#tagKeys(service) };
  }

  #tagKeys({ keys }: RegisteredService): BindingKeys {
    const tags = tagsOf(keys);
    const priorities = new Set(tags.flatMap(({ priority }) => (priority === undefined ? [] : Number(priority))));
    if (priorities.size > 1)
      throw new Untranslatable('Its tags have different priorities. Give each tag an alias of it, with that priority.');
    return withoutEmpty({
      tags: [...new Set(tags.map((it) => asToken(it.name)))],
      priority: [...priorities][0] || undefined,
    });
  }

  /** `innerToken` is what a decorator calls the service that it decorates, if that has no token of its own. */
  async #makerKeys(service: RegisteredService, innerToken?: string): Promise<BindingKeys> {
    const { keys } = service;
    const unknown = Object.keys(keys).find((key) => !KNOWN_KEYS.has(key));
    if (unknown) throw new Untranslatable(`castlist has nothing for its key ${unknown}. Bind it by hand.`);
    const translator = new ArgumentTranslator(
      this.#targets(service, innerToken),
      this.#registry.parameters,
      service.parameters,
    );
    return withoutEmpty({
      ...(await this.#source(service)),
      args: translator.argument(this.#arguments(service)),
      props: translator.argument(keys.properties ?? undefined),
      calls: callsOf(keys).map(({ method, args }) => ({ [method]: translator.argument(args) })),
    });
  }

  async #source(service: RegisteredService): Promise<BindingKeys> {
    const maker = makerOf(service);
    if (!maker) throw new Untranslatable('It names no class, and no factory with a method. Bind it by hand.');
    const { path, method } = maker;
    if (!method) return { class: await this.#finder.find(maker, service) };
    if (!/^@[^/]*$/.test(path)) return { factory: await this.#finder.find(maker, service) };
    // node-dependency-injection calls a static method of the service's class, and Symfony a method of the service.
    const owner = this.#services.get(path.slice(1));
    const ownerClass = owner && makerOf(owner);
    const found = ownerClass && !ownerClass.method ? await this.#finder.find(ownerClass, owner) : undefined;
    if (found && typeof Reflect.get(found.loaded.value as object, method) === 'function') {
      return {
        factory: new FoundExport(
          found.loaded,
          `${found.members || found.loaded.members.join('.') || 'default'}.${method}`,
        ),
      };
    }
    return { factory: `@${this.#targets().service(path.slice(1), false)}#${method}` };
  }

  #arguments({ keys }: RegisteredService): unknown {
    // These name classes that autowiring has found, whose tokens are their names.
    const overrides = listUnder(keys, 'override_arguments');
    if (overrides.length) return overrides;
    const items = listUnder(keys, 'arguments');
    const isNamed = (it: unknown): it is object => isYamlMap(it) && Object.keys(it).some((key) => key.startsWith('$'));
    const named = [keys.bind, ...items].filter(isNamed).flatMap(Object.entries);
    if (!named.length) return items;
    if (!items.every(isNamed))
      throw new Untranslatable('It has arguments both by position and by name. Give them all in one way.');
    return Object.fromEntries(named.map(([key, value]) => [key.replace(/^\$/, ''), value]));
  }

  #targets(user?: RegisteredService, innerToken?: string): ArgumentTargets {
    const innerIds = [...this.#chains.values()].flatMap(({ decorators }) => decorators.map(innerIdOf));
    return {
      tag: asToken,
      parameter: (name) => {
        const token = this.#tokens.parameter(name);
        if (!this.#registry.parameters.has(name)) this.#undefined.set(token, name);
        return token;
      },
      service: (written, isOptional) => {
        const id = user && written === '.inner' ? innerIdOf(user) : written;
        if (user && innerToken && id === innerIdOf(user)) return innerToken;
        const isDefined = this.#services.has(id) || innerIds.includes(id);
        if (user?.keys.override_arguments && !isDefined) return lowerCamel(id);
        const token = this.#tokens.service(id);
        if (!isDefined && !isOptional) this.#undefined.set(token, id);
        return token;
      },
    };
  }
}
