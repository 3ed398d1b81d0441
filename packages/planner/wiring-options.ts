import { checkOptions, settleNames, type NameOptions, type NameSettings } from '../loader/for-name.js';
import { isBundled, refuseInBundle } from '../loader/host/bundle.js';
import { nameOf } from '../runtime/identifier-table.js';
import { configFile, type Provider } from '../providers/providers.js';
import type { ReadOptions } from '../providers/read.js';
import { fail } from '../runtime/problem.js';
import type { VariableSource } from '../runtime/variables/variables.js';
import type { ParentContainer } from '../inversify/parent/parent-container.js';
import { NamedParent } from '../inversify/parent/named-parent.js';
import { entriesOf, type PartEntry } from './part/entries.js';

/** Where the wiring comes from. */
export interface WiringOptions extends NameOptions {
  /** A config file, read before `providers`. With neither: `castlist.{yaml,yml,json,properties}` in the working folder. */
  config?: string | URL;
  /** Sources of bindings. A later one overrides an earlier one. */
  providers?: readonly Provider[];
  /** An environment, or several: `'production,eu'`. Default: `CASTLIST_ENV`; else `NODE_ENV`, if it has an overlay. */
  env?: string | readonly string[];
  /** Ready values that take the place of tokens' sources, for tests. */
  overrides?: Readonly<Record<string, unknown>>;
  /** An inversify container whose bindings the config may refer to. */
  parent?: ParentContainer;
  /** For a collection that both `parent` and the config have members of: true joins them, false takes the config's. */
  chained?: boolean;
  /** Holds just these tokens and tags, and what they can reach: `['signup', '@all(route)']`. Nothing else is imported. */
  only?: readonly string[];
}

/** The options, checked, with paths made absolute so that a later change of folder does not move them. */
export interface Settings extends Omit<ReadOptions, 'namesClass'>, NameSettings {
  overrides: object;
  parent: ParentContainer | NamedParent | undefined;
  chained: boolean | undefined;
  only: readonly PartEntry[] | undefined;
  variables: VariableSource | undefined;
}

const OPTIONS = [
  'config',
  'providers',
  'env',
  'roots',
  'variables',
  'overrides',
  'allow',
  'importer',
  'parent',
  'chained',
  'inputs',
  'only',
];

/** Refuses a Map or a unique symbol as a key. `Object.entries` would skip them, and a test would get the real service. */
function overridesOf(overrides: object): object {
  const hint = 'Write overrides: { token: value }.';
  if (typeof overrides !== 'object' || Symbol.iterator in overrides) {
    fail('invalid-value', 'overrides must be a plain object', {}, { hint });
  }
  const copy: Record<PropertyKey, unknown> = { ...overrides };
  const tokenOf = (key: string | symbol): string =>
    nameOf(key) ?? fail('invalid-value', `overrides has ${String(key)}, which is no token`, {}, { hint });
  return Object.fromEntries(Reflect.ownKeys(copy).map((key) => [tokenOf(key), copy[key]]));
}

export function settle(options: WiringOptions & { variables?: VariableSource }): Settings {
  checkOptions(options, OPTIONS, "To name a file, pass { config: 'castlist.yaml' }.");
  const { config, providers, env, overrides, variables, parent, chained, only } = options;
  if (chained !== undefined && typeof chained !== 'boolean') fail('invalid-value', 'chained must be true or false');
  if (
    providers !== undefined &&
    !(Array.isArray(providers) && providers.every((it) => typeof it?.load === 'function'))
  ) {
    const hint = 'Make each with configFile, configObject or the like, or give it a load method.';
    fail('invalid-value', 'providers must be a list of providers', {}, { hint });
  }
  const all = [...(config === undefined ? [] : [configFile(config)]), ...(providers ?? [])];
  // Even if the default config exists, a bundle could not import the modules that it names.
  if (!all.length && !options.importer && isBundled()) refuseInBundle('the config cannot be used');
  return {
    providers: all.length ? all : undefined,
    env,
    variables,
    parent: checkParent(parent),
    chained,
    only: only === undefined ? undefined : entriesOf(only),
    ...settleNames(options),
    overrides: overridesOf(overrides ?? {}),
  };
}

function checkParent(parent: ParentContainer | NamedParent | undefined): typeof parent {
  if (parent === undefined || parent instanceof NamedParent || typeof parent?.isBound === 'function') return parent;
  const hint = 'For a castlist container, pass its inversify property.';
  return fail('invalid-value', 'parent must be an inversify Container', {}, { hint });
}
