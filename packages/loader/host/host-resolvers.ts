import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { once } from '../../model/groups.js';
import { inNodeModules } from '../../project/file-kinds.js';
import { imitateImport } from './imitate-import.js';
import { canRunAsModule, runAsModule } from './import-now.js';
import { commonJsBuild, inDeno, inJest, inVitest, vitestResolve } from './runners.js';

// Only the host knows its conditions and hooks, so it is asked what a specifier would mean in one of the application's
// modules.

/** Gives a URL, which need not exist, or throws. */
export type Resolve = (specifier: string) => string;

/** The path of an imaginary module in `folder`, from which specifiers are resolved. */
const importerIn = (folder: string): string => join(folder, 'castlist-resolver.mjs');

const RESOLVER = 'export const resolve = (it) => import.meta.resolve(it);';

/** Node's `import.meta.resolve` takes no parent, so a small module is run as if it were at `file`. */
function nodeResolver(file: string): Resolve | undefined {
  if (!canRunAsModule()) return undefined;
  try {
    return runAsModule<{ resolve: Resolve }>(RESOLVER, file).resolve;
  } catch {
    return undefined;
  }
}

/** Deno does not apply its import map to npm packages such as this one, but does to a `data:` module. */
async function denoResolver(): Promise<Resolve> {
  const { resolve } = await import(`data:text/javascript,${RESOLVER}`);
  return (specifier) => {
    const url = resolve(specifier);
    // Which installed copy is meant depends on the importer's folder, and a `data:` module has none.
    if (inNodeModules(url)) throw new Error('It is not in the import map.');
    return url;
  };
}

function either(first: Resolve, second: Resolve): Resolve {
  return (specifier) => {
    try {
      return first(specifier);
    } catch {
      return second(specifier);
    }
  };
}

async function makeResolver(file: string): Promise<Resolve> {
  const parent = pathToFileURL(file).href;
  const withParent: Resolve = (specifier) => import.meta.resolve(specifier, parent);
  if (process.versions.bun) return withParent;
  // Jest has no `import.meta.resolve` before version 30.
  if (inJest()) return either(withParent, await imitateImport(parent));
  if (inDeno()) return either(await denoResolver(), await imitateImport(parent));
  return nodeResolver(file) ?? imitateImport(parent);
}

const resolvers = new Map<string, Promise<Resolve>>();

/** Resolves as an `import` in `folder` does. */
export function importResolver(folder: string): Promise<Resolve> {
  return once(resolvers, folder, () => makeResolver(importerIn(folder)));
}

/** The `require` of a module in `folder`. */
export const requireIn = (folder: string): NodeJS.Require => createRequire(importerIn(folder));

/** The file that a test runner's own settings give for a specifier, if they give one. */
export async function resolveByRunner(specifier: string, folder: string): Promise<string | undefined> {
  if (inVitest()) return vitestResolve(specifier, folder);
  if (!commonJsBuild && !inJest()) return undefined;
  try {
    // With no folder to look in, only Jest's moduleNameMapper can answer.
    return requireIn(folder).resolve(specifier, { paths: [] });
  } catch {
    return undefined;
  }
}
