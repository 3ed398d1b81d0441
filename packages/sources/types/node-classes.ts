import { builtinModules } from 'node:module';
import { hostRequire } from '../../loader/host/caller.js';
import { GLOBALS, idOf, type ExternalName } from '../names/entities.js';

/**
 * The bases of Node's own classes and of the global ones. `@types/node` is never read, since production lacks it, so
 * the classes themselves are asked.
 */

/** The modules that export the bases of other modules' classes. */
const BASE_MODULES = ['node:events', 'node:stream', 'node:net'];

/** The bases that `@types/node` declares, and that are not found along a prototype chain in those modules. */
const DECLARED_BASES = new Map([
  ['node:events#EventEmitter', ['#NodeJS.EventEmitter']],
  ['node:stream#Readable', ['#NodeJS.ReadableStream']],
  ['node:stream#Writable', ['#NodeJS.WritableStream']],
  ['node:stream#Duplex', ['node:stream#Writable', '#NodeJS.ReadWriteStream']],
  ['node:http#OutgoingMessage', ['node:stream#Writable']],
  ['node:https#Agent', ['node:http#Agent']],
  ['node:https#Server', ['node:http#Server', 'node:tls#Server']],
  ['node:repl#REPLServer', ['node:readline#Interface']],
  ['node:crypto#Hash', ['node:stream#Transform']],
  ['node:crypto#Hmac', ['node:stream#Transform']],
  ['node:http2#Http2ServerResponse', ['node:stream#Writable']],
  ['#NodeJS.ReadableStream', ['#NodeJS.EventEmitter']],
  ['#NodeJS.WritableStream', ['#NodeJS.EventEmitter']],
  ['#NodeJS.ReadWriteStream', ['#NodeJS.ReadableStream', '#NodeJS.WritableStream']],
  ['#NodeJS.ReadStream', ['node:tty#ReadStream']],
  ['#NodeJS.WriteStream', ['node:tty#WriteStream']],
  ['#NodeJS.Process', ['#NodeJS.EventEmitter']],
  ['#NodeJS.ErrnoException', ['#Error']],
]);

/** The exports of a built-in module. Undefined for any other module, and for those that print a warning as they load. */
function builtIn(specifier: string): Record<string, unknown> | undefined {
  const name = specifier.replace(/^node:/, '');
  const quiet =
    specifier.startsWith('node:') && builtinModules.includes(name) && !/^(_|sys$|punycode$|wasi$)/.test(name);
  return quiet ? hostRequire()(specifier) : undefined;
}

/** The value of a global, or of a built-in module's export, in this process. */
export const hostValueOf = ({ key, path }: ExternalName): unknown =>
  path.reduce<unknown>((holder, name) => Object(holder)[name], key ? builtIn(key) : globalThis);

function externalOf(id: string): ExternalName {
  const [key, path] = id.split('#') as [string, string];
  return { kind: 'external', key, module: key, path: path.split('.') };
}

/** The one name of a class that several modules export. `specifier` is the module in which it was met. */
function nameOfClass(value: unknown, specifier: string): ExternalName | undefined {
  if (typeof value !== 'function') return undefined;
  const { name } = value;
  if (Reflect.get(globalThis, name) === value) return { ...GLOBALS, path: [name] };
  const key = specifier ? [...BASE_MODULES, specifier].find((it) => builtIn(it)![name] === value) : undefined;
  return key === undefined ? undefined : externalOf(`${key}#${name}`);
}

/** One spelling for each class: `node:url#URL` is the global `URL`, and `node:events` itself is its `EventEmitter`. */
export const canonicalName = (external: ExternalName): ExternalName =>
  nameOfClass(hostValueOf(external), external.key) ?? external;

/** The direct bases of a type, if it is Node's or a global class. */
export function hostBasesOf(external: ExternalName): ExternalName[] {
  const declared = DECLARED_BASES.get(idOf(external))?.map(externalOf) ?? [];
  const value = hostValueOf(external);
  let prototype = typeof value === 'function' && Object.getPrototypeOf(value.prototype ?? {});
  // The chain ends in Object's prototype, which is no base worth naming. Some classes along it are not exported.
  for (; prototype && Object.getPrototypeOf(prototype); prototype = Object.getPrototypeOf(prototype)) {
    const base = nameOfClass(prototype.constructor, external.key);
    if (base && idOf(base) !== idOf(external)) return [base, ...declared];
  }
  return declared;
}
