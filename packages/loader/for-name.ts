import { Position } from '../model/position.js';
import { parseName } from '../model/reading/names.js';
import { toPath } from '../project/paths.js';
import { choices } from '../runtime/nearest.js';
import { fail } from '../runtime/problem.js';
import { Finder } from './finding/finder.js';
import { findCaller, type Caller } from './host/caller.js';
import type { Importer } from './host/host.js';
import { Loader } from './loader.js';

/** How names are turned into classes. */
export interface NameOptions {
  /** The folders where names are looked up, earlier ones first. */
  roots?: readonly (string | URL)[];
  /** Globs of modules, and names of packages, that may be loaded. Default: any. */
  allow?: readonly string[];
  /** Imports a module, for a host with its own module system. */
  importer?: Importer;
}

/** Validated `NameOptions`. Paths are absolute, so that a later change of working folder does not move them. */
export interface NameSettings {
  roots: readonly string[] | undefined;
  allow: readonly string[] | undefined;
  importer: Importer | undefined;
  caller: Caller | undefined;
}

/** Call this before the first `await`, while the application is still on the stack. */
export function settleNames({ roots, allow, importer }: NameOptions): NameSettings {
  if (allow !== undefined && !(Array.isArray(allow) && allow.every((it) => typeof it === 'string'))) {
    fail('invalid-value', 'allow must be a list of globs and package names');
  }
  if (importer !== undefined && typeof importer !== 'function') {
    fail('invalid-value', 'importer must be a function', {}, { hint: 'For example: (it) => import(it).' });
  }
  const paths = [roots ?? []].flat().map((root) => toPath(root, 'each of roots'));
  return { roots: paths.length ? paths : undefined, allow, importer, caller: findCaller() };
}

/** Refuses an option that is not `known`: a misspelt `allow` would otherwise let everything in. */
export function checkOptions(options: object, known: readonly string[], hint?: string): void {
  if (typeof options !== 'object' || !options || options instanceof URL) {
    fail('invalid-value', 'the options must be an object', {}, { hint });
  }
  const stray = Object.keys(options).find((key) => !known.includes(key));
  if (stray) {
    fail('unknown-key', `there is no option "${stray}"`, {}, { hint: choices(stray, known, 'The options are') });
  }
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a name says nothing of the arguments
type Class<T> = new (...args: any[]) => T;

/** The class that a name such as `./actors#Horse`, `pg#Pool` or `farm.actors.Horse` stands for. */
export async function forName<T = unknown>(name: string, options: NameOptions = {}): Promise<Class<T>> {
  checkOptions(options, ['roots', 'allow', 'importer']);
  const { roots = [process.cwd()], ...settings } = settleNames(options);
  const finder = new Finder({ ...settings, anchors: roots });
  const parsed = parseName(typeof name === 'string' ? name : '', roots, new Position());
  const { value } = await new Loader(finder).load(await finder.locate(parsed, 'forName was given'), 'class');
  return value as Class<T>;
}
