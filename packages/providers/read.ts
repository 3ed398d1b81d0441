import { dirname } from 'node:path';
import type { Layer } from '../model/definitions.js';
import { Position } from '../model/position.js';
import { Document } from '../model/reading/document.js';
import { Report } from '../model/report.js';
import type { Tree } from '../model/tree.js';
import { CastlistError, fail, reason } from '../runtime/problem.js';
import type { Files } from './files.js';
import { objectTree } from './formats/object-tree.js';
import { defaultConfig, warnOfMisspeltNodeEnv, environmentNames, refuseEnvironment } from './layers/environments.js';
import { Layers, type LayerOptions } from './layers/layers.js';
import type { Roots } from './layers/roots.js';
import { configFile, origins, type Origin, type Provider } from './providers.js';
import { StalledError, unlessStalled } from './stall.js';

export interface ReadOptions extends LayerOptions {
  /** If there are none, the default config file is read. */
  providers: readonly Provider[] | undefined;
  /** Default: the variable `CASTLIST_ENV`, else `NODE_ENV`. */
  env: string | readonly string[] | undefined;
}

export interface Reading {
  layers: Layer[];
  /** The environments in force, weakest first. */
  env: string[];
  /** Every environment that a provider has. */
  environments: string[];
  /** The layers that the config files would give in another environment. Their problems are not reported. */
  layersIn(env: string): Promise<Layer[]>;
  /** The folder of the first config file, else the working folder. */
  folder: string;
}

type Loaded = Origin & { tree: Tree };

async function load(provider: Provider, env: readonly string[], report: Report): Promise<Loaded[]> {
  const at = new Position(provider.name ?? 'provider');
  try {
    const known = env.filter((name) => provider.environments?.includes(name) ?? true);
    const config = await unlessStalled(Promise.resolve(provider.load({ env: known })));
    if (typeof config !== 'object' || !config) {
      fail('invalid-value', 'the provider gave no config', at, { hint: 'Return an object like { bindings: {} }.' });
    }
    const origin = origins.get(config) ?? { at };
    return [{ ...origin, tree: objectTree(config, origin.at) }];
  } catch (cause) {
    const hint =
      cause instanceof StalledError
        ? 'Its load method gave a promise that nothing settles.'
        : 'Its load method threw. See the cause.';
    if (cause instanceof CastlistError) report.absorb(cause);
    else report.add('file-not-found', `the provider could not be read: ${reason(cause)}`, at, { hint, cause });
    report.incomplete = true;
    return [];
  }
}

/** Asks each provider for its bindings, and reads them into layers, weakest first. */
export async function readSources(options: ReadOptions, files: Files, report: Report): Promise<Reading> {
  const asked = options.env ?? (process.env.CASTLIST_ENV || undefined);
  const wanted = environmentNames(asked ?? process.env.NODE_ENV ?? '');
  const providers = options.providers ?? report.attempt(() => [configFile(defaultConfig(files))]);
  if (!providers) report.incomplete = true;

  const loaded: Loaded[] = [];
  for (const provider of providers ?? []) loaded.push(...(await load(provider, wanted, report)));
  const main = loaded.find(({ file }) => file)?.file;
  const folder = main ? dirname(main.path) : process.cwd();
  const layers = new Layers(files, wanted, options, report);
  report.strictness = layers.strictness;
  // Names in code are looked up where the first file's are, even if that file comes later.
  let roots: Roots | undefined;
  for (const { tree, file } of loaded) {
    if (file) await layers.addFile(file.path, file.format);
    else await layers.addDocument(new Document(tree, report), (roots ??= await layers.rootsOf(main)));
  }

  const environments = [
    ...new Set([...layers.environments, ...(providers ?? []).flatMap((it) => it.environments ?? [])]),
  ];
  const unknown = wanted.filter((name) => !environments.includes(name));
  if (!report.incomplete) {
    layers.defaults.noteUnreached(report);
    await layers.noteUnread();
    const at = loaded.find(({ file }) => file)?.at ?? {};
    for (const name of unknown) {
      if (asked === undefined) warnOfMisspeltNodeEnv(name, environments, at, report);
      else refuseEnvironment(name, environments, at, report);
    }
  }
  const configFiles = loaded.flatMap(({ file }) => file ?? []);
  const layersIn = async (env: string): Promise<Layer[]> => {
    const other = new Layers(files, [env], options, new Report());
    for (const { path, format } of configFiles) await other.addFile(path, format);
    return other.list;
  };
  const env = wanted.filter((name) => !unknown.includes(name));
  return { layers: layers.list, env, environments, folder, layersIn };
}
