import { isAbsolute, join, normalize } from 'node:path';
import { slashes } from '../../project/paths.js';
import { ownFolder } from './caller.js';

// Detects the tools that have their own module system. Environment variables cannot tell, since child processes inherit
// them.

/** Set by the build: true in the CommonJS copy of castlist, which only hosts that cannot require an ES module load. */
declare const COMMONJS_BUILD: boolean | undefined;
export const commonJsBuild = typeof COMMONJS_BUILD === 'boolean' && COMMONJS_BUILD;

export const inJest = (): boolean => (import.meta as { jest?: object }).jest !== undefined;

export const inDeno = (): boolean => process.versions.deno !== undefined;

export const nodeFlags = (): string => `${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS}`;

export const preservesSymlinks = (): boolean =>
  /--preserve-symlinks(?!-)/.test(nodeFlags()) || process.env.NODE_PRESERVE_SYMLINKS === '1';

/** ts-node takes `horse.js` over `horse.ts`, unless it is told otherwise. Its ES module hook has a thread of its own. */
export function tsNodePrefersScripts(): boolean {
  const service = Reflect.get(process, Symbol.for('ts-node.register.instance'));
  return service ? !service.options.preferTsExts : nodeFlags().includes('ts-node');
}

type Import = (specifier: string) => Promise<unknown>;

/** What `vi.importActual` calls. Importing `vi` itself would make every bundler look for Vitest. */
interface Mocker {
  importActual(path: string, importer: string): Promise<{ load: Import }>;
  /** In Vitest 3. */
  resolvePath?(specifier: string, importer: string): Promise<{ fsPath: string }>;
  resolveId(specifier: string, importer: string): Promise<{ id: string }>;
}

const mocker = (): Mocker | undefined => Reflect.get(globalThis, '__vitest_mocker__');

export const inVitest = (): boolean => mocker() !== undefined;

/**
 * The `import` of a Vitest worker, with its transforms and mocks. Vitest leaves packages to Node, whose `import` would
 * give a second copy of each class, but it runs every TypeScript file itself. So the build ships one that imports.
 */
export async function vitestImport(): Promise<Import | undefined> {
  const bridge = slashes(join(ownFolder(), '../vitest-bridge.mts'));
  try {
    return (await mocker()?.importActual(bridge, bridge))?.load;
  } catch {
    // Vitest has been told to leave all modules to Node.
    return undefined;
  }
}

/** The file that Vitest gives for a specifier in `folder`, by its aliases, plug-ins and conditions. */
export async function vitestResolve(specifier: string, folder: string): Promise<string | undefined> {
  // Vite starts from its root unless the importer exists, or ends in a star.
  const importer = slashes(join(folder, '*'));
  const it = mocker()!;
  try {
    const path = it.resolvePath
      ? (await it.resolvePath(specifier, importer)).fsPath
      : (await it.resolveId(specifier, importer)).id;
    return isAbsolute(path) ? normalize(path) : undefined;
  } catch {
    return undefined;
  }
}
