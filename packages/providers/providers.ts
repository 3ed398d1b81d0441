import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Position } from '../model/position.js';
import { display, toPath } from '../project/paths.js';
import type { Config, DefaultsConfig } from './config.js';
import { isPlain } from './formats/object-tree.js';

/** What a provider is asked for. */
export interface ProviderContext {
  /** The environments asked for, weakest first. If the provider lists its `environments`, just those among them. */
  readonly env: readonly string[];
}

/** A source of bindings. A later provider overrides an earlier one. */
export interface Provider {
  /** Stands for the file in the provider's problems. */
  readonly name?: string;
  /** The environments that it has bindings for. One that no provider and no overlay has is `unknown-environment`. */
  readonly environments?: readonly string[];
  /** Gives its bindings for the environments asked for. It is called again at each reload. */
  load(context: ProviderContext): Config | Promise<Config>;
}

/** What a built-in provider knows about its config, besides the content. */
export interface Origin {
  /** The line of code that made the provider. */
  at: Position;
  /** A file to read, with its overlays, in place of the content. */
  file?: { path: string; format?: 'properties' };
}

export const origins = new WeakMap<object, Origin>();

/** The line that called `callee`, as far as the stack tells. */
function callSite(callee: (...args: never[]) => unknown): Position {
  const trace: { stack?: string } = {};
  Error.captureStackTrace(trace, callee);
  const frame = /^\s*at (?:.*? \()?(?:async )?(.+):(\d+):(\d+)\)?$/m.exec(String(trace.stack));
  const file = frame?.[1]!.startsWith('file:///') ? fileURLToPath(frame[1]!) : frame?.[1];
  return file && isAbsolute(file) ? Position.on(display(file), +frame![2]!, +frame![3]!) : new Position(callee.name);
}

function provide(name: string, origin: Origin, config: () => Config): Provider {
  return {
    name,
    load() {
      const loaded = config();
      if (typeof loaded === 'object' && loaded) origins.set(loaded, origin);
      return loaded;
    },
  };
}

function provideFile(file: string | URL, format?: 'properties'): Provider {
  const path = toPath(file, 'a config file');
  return provide(display(path), { at: new Position(display(path)), file: { path, format } }, () => ({
    imports: [path],
  }));
}

/** Anything but a plain object is passed on unchanged, so that the reader of bindings reports it. */
const bind = (key: 'class' | 'factory', sources: unknown): Config['bindings'] =>
  isPlain(sources)
    ? Object.fromEntries(Object.entries(sources).map(([token, source]) => [token, { [key]: source }]))
    : ((sources ?? false) as never);

/** Binds tokens to functions in code. `defaults` applies to them all. */
export function staticFactory(factories: Readonly<Record<string, () => unknown>>, defaults?: DefaultsConfig): Provider {
  return provide('staticFactory', { at: callSite(staticFactory) }, () => ({
    defaults,
    bindings: bind('factory', factories),
  }));
}

/** Binds tokens to classes named in code, such as `farm.actors.Horse`. `defaults` applies to them all. */
export function className(names: Readonly<Record<string, string>>, defaults?: DefaultsConfig): Provider {
  return provide('className', { at: callSite(className) }, () => ({ defaults, bindings: bind('class', names) }));
}

/** Reads a properties file, whatever its extension, and its overlays. */
export const propertiesFile = (file: string | URL): Provider => provideFile(file, 'properties');

/** Reads a YAML, JSON or properties file, as its extension says, and its overlays. */
export const configFile = (file: string | URL): Provider => provideFile(file);

/** Takes bindings from an object with the shape of a config file. */
export function configObject(config: Config): Provider {
  return provide('configObject', { at: callSite(configObject) }, () => config);
}
