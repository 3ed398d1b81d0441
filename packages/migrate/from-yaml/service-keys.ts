import { fail } from '../../runtime/problem.js';
import type { ClassReference } from './class-finder.js';
import type { RegisteredService, ServiceRegistry } from './service-registry.js';
import { isYamlMap, type YamlMap } from './services-file.js';

/** Reads the keys of one service, each of which has several spellings. */

export const KNOWN_KEYS = new Set(
  `class main arguments override_arguments bind properties calls factory alias tags decorates decoration_priority
  shared synthetic parent abstract lazy public deprecated autowire autoconfigure`.split(/\s+/),
);

export const listUnder = (keys: YamlMap, key: string): unknown[] => [keys[key] ?? []].flat();

const textOf = (it: unknown): string | undefined => (typeof it === 'string' ? it : undefined);

/** A service with what it takes from its `parent`. node-dependency-injection puts the parent's arguments last. */
export function withParent(service: RegisteredService, registry: ServiceRegistry): RegisteredService {
  const { keys, id, at } = service;
  if (keys.parent === undefined) return service;
  const parent = registry.services.get(String(keys.parent));
  if (!parent) return fail('unknown-token', `the parent of ${id} is ${keys.parent}, which no file defines`, at);
  const args = { arguments: [...listUnder(keys, 'arguments'), ...listUnder(parent.keys, 'arguments')] };
  if (keys.class !== undefined) return { ...service, keys: { ...keys, ...args } };
  // A service with no class of its own is Symfony's, which takes over how the parent is made.
  const { class: type, main, factory, calls, properties } = parent.keys;
  return {
    ...service,
    folder: parent.folder,
    keys: { class: type, main, factory, calls, properties, ...keys, ...args },
  };
}

/** The class or factory of a service. The `path` of a factory that is another service begins with `@`. */
export function makerOf({ keys }: RegisteredService): ClassReference | undefined {
  const { factory } = keys;
  if (factory === undefined)
    return typeof keys.class === 'string' ? { path: keys.class, main: textOf(keys.main) } : undefined;
  const [path, method, main] = (
    isYamlMap(factory) ? [factory.class, factory.method, factory.main] : [factory].flat()
  ).map(textOf);
  return path && method ? { path, method, main } : undefined;
}

export function callsOf(keys: YamlMap): { method: string; args: unknown[] }[] {
  return listUnder(keys, 'calls').map((call) => {
    const [method, args] = !isYamlMap(call)
      ? [call].flat()
      : 'method' in call
        ? [call.method, call.arguments]
        : (Object.entries(call)[0] ?? []);
    return { method: String(method), args: [args ?? []].flat() };
  });
}

export function tagsOf(keys: YamlMap): { name: string; priority: unknown; hasAttributes: boolean }[] {
  return listUnder(keys, 'tags').map((tag) => {
    const { name, priority, ...attributes } = isYamlMap(tag) ? tag : ({ name: tag } as YamlMap);
    return { name: String(name), priority, hasAttributes: Object.keys(attributes).length > 0 };
  });
}
