import { builtinModules } from 'node:module';
import { hostRequire } from '../../loader/host/caller.js';
import { GLOBALS, type ExternalName } from '../names/entities.js';

/** Node's own classes are at hand, so they are asked what `@types/node` would say: which names are one class, and its bases. */

/** Where the bases of other modules' classes are. */
const HOMES = ['node:events', 'node:stream', 'node:net'];

/** The modules left out print a warning as they load. */
export function builtIn(specifier: string): Record<string, unknown> | undefined {
  const name = specifier.replace(/^node:/, '');
  const quiet =
    specifier.startsWith('node:') && builtinModules.includes(name) && !/^(_|sys$|punycode$|wasi$)/.test(name);
  return quiet ? hostRequire()(specifier) : undefined;
}

function homeOf(value: unknown, specifier: string): ExternalName | undefined {
  if (typeof value !== 'function') return undefined;
  const { name } = value;
  if (Reflect.get(globalThis, name) === value) return { ...GLOBALS, path: [name] };
  const key = [...HOMES, specifier].find((it) => builtIn(it)![name] === value);
  return key === undefined ? undefined : { kind: 'external', key, module: key, path: [name] };
}

/** A foreign name in its one spelling, and then its bases, if it is a class of Node's. */
export function lineageOf(external: ExternalName): ExternalName[] {
  const value = external.path.reduce<unknown>((holder, key) => Object(holder)[key], builtIn(external.key));
  if (typeof value !== 'function') return [external];
  const lineage = [homeOf(value, external.key) ?? external];
  // The prototype of the last base is Object's, which says nothing.
  for (
    let it = Object.getPrototypeOf(value.prototype ?? {});
    it && Object.getPrototypeOf(it);
    it = Object.getPrototypeOf(it)
  ) {
    const base = homeOf(it.constructor, external.key);
    if (base) lineage.push(base);
  }
  return lineage;
}
