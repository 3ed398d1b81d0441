import { createRequire } from 'node:module';
import { dirname, isAbsolute, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isModuleNamespaceObject } from 'node:util/types';
import { inNodeModules } from '../../project/file-kinds.js';

/** The application's module that asked for a container. castlist must get the same copies of modules as it does. */
export interface Caller {
  file: string;
  /** It is running as CommonJS, whatever its package.json says. */
  commonJs: boolean;
}

const pathOf = (name: string): string => (name.startsWith('file:') ? fileURLToPath(name) : name);

function callSites(): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  // Reflect.set does not throw where Error is frozen.
  Reflect.set(Error, 'prepareStackTrace', (_: Error, sites: NodeJS.CallSite[]) => sites);
  Reflect.set(Error, 'stackTraceLimit', 16);
  const { stack } = new Error();
  Reflect.set(Error, 'prepareStackTrace', prepareStackTrace);
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  return Array.isArray(stack) ? stack : [];
}

let own: string | undefined;

/** The file that this code runs from. A bundler may have left `import.meta.url` empty, or pointing at the source. */
export const ownFile = (): string => (own ??= pathOf(callSites()[0]?.getFileName() ?? import.meta.url ?? ''));

/** The folder of castlist's own modules. */
export const ownFolder = (): string => dirname(ownFile());

let ownRequire: NodeJS.Require | undefined;

/** The host's `require`, as it would be for castlist's own modules. */
export const hostRequire = (): NodeJS.Require =>
  (ownRequire ??= createRequire(isAbsolute(ownFile()) ? ownFile() : process.execPath));

/** Node names an ES module by its URL. Other hosts use paths for both kinds, but only CommonJS is in the cache. */
function isCommonJs(name: string): boolean {
  const module = hostRequire().cache[name];
  return module !== undefined && !isModuleNamespaceObject(module.exports);
}

/**
 * Finds the caller on the stack, so call this before the first `await`. The process's main script will not do, since
 * that may be a launcher, a process manager or a test runner.
 */
export function findCaller(): Caller | undefined {
  const folder = ownFolder() + sep;
  const names = callSites()
    .map((site) => site.getFileName() ?? '')
    .filter((name) => isAbsolute(pathOf(name)) && !pathOf(name).startsWith(folder));
  const name = names.find((it) => !inNodeModules(it)) ?? names[0];
  return name === undefined ? undefined : { file: pathOf(name), commonJs: isCommonJs(name) };
}
