import Module from 'node:module';
import { join } from 'node:path';
import { isBundled } from './bundle.js';
import { hostRequire, ownFolder } from './caller.js';
import { commonJsBuild, nodeFlags } from './runners.js';
import { canImportTogether } from './import-together.js';

// Imports an ES module synchronously, so that loading it can be put off until a getter needs it.

/** Has Node run `source` as the ES module `file`, as a `require` hook would, and gives its exports. It may throw. */
export function runAsModule<T>(source: string, file: string): T {
  const module = new Module(file) as Module & { _compile(source: string, file: string, format: 'module'): void };
  module._compile(source, file, 'module');
  return module.exports;
}

/** Node 22.12 warns whenever an ES module is required. */
export const canRunAsModule = (): boolean =>
  !commonJsBuild && !!process.features.require_module && !process.version.startsWith('v22.12.');

/** Whether castlist's `import` is the host's own. A sandbox, a bundler, a loader and tsx's `tsImport` each give other copies. */
function importsNatively(): boolean {
  if (!(process instanceof Object) || isBundled() || !canImportTogether) return false;
  return !process.versions.pnp && !nodeFlags().includes('loader') && !import.meta.url.includes('?');
}

/** Whether `importNow` gives the very module that `import` would. */
export const canImportNow = (): boolean => canRunAsModule() && importsNatively();

/** Imports one of castlist's own dependencies synchronously. */
export function importNow<T>(name: string): T {
  const require = hostRequire();
  // A hook such as tsx's would make a CommonJS copy.
  const isHooked = Object.keys(require.extensions).length > 3;
  if (!isHooked || process.versions.bun || process.versions.deno) return require(name);
  return runAsModule(`export * from ${JSON.stringify(name)};`, join(ownFolder(), `${name}.mjs`));
}
