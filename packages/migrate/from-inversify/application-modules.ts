import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { resolve as resolveImport } from 'import-meta-resolve';
import { parseSync, type Program } from 'oxc-parser';
import { isPath } from '../../model/reading/names.js';
import { stat } from '../../project/disk.js';
import { inNodeModules } from '../../project/file-kinds.js';
import { inside } from '../../project/paths.js';
import { descendants, memberPath, nameIn } from './syntax-walk.js';
import { loadedModuleUrls } from './v8-inspector.js';

/** A module that ran while the source's container was set up. */
export interface ApplicationModule {
  /** A built-in module has none. */
  file: string | undefined;
  /** How the application imports it, if that is as a package. */
  specifier?: string;
  /** Its namespace, or its `module.exports`. */
  exports: unknown;
  isCommonJs: boolean;
  /** Only the application's own code is parsed. */
  source?: { text: string; program: Program };
}

const require = createRequire(import.meta.url);
const CASTLIST_FOLDER = dirname(fileURLToPath(import.meta.url));

/** The files of the modules that have run, each with the URL of an ES module. */
export function loadedFiles(): Map<string, string | undefined> {
  const urls = loadedModuleUrls().filter((url) => url.startsWith('file:'));
  return new Map([
    ...urls.map((url) => [fileURLToPath(url), url] as const),
    ...Object.keys(require.cache).map((file) => [file, undefined] as const),
  ]);
}

function* packagesImportedBy(program: Program): Generator<string> {
  for (const node of descendants(program)) {
    const isRequire = node.type === 'CallExpression' && memberPath(node.callee)?.join() === 'require';
    const specifier = isRequire ? node.arguments[0] : 'source' in node ? node.source : undefined;
    const text = specifier?.type === 'Literal' ? nameIn(specifier) : undefined;
    if (text && !isPath(text)) yield text;
  }
}

/** Where a specifier leads, for `import` and for `require`. */
function filesOf(specifier: string, importer: string): string[] {
  const resolvers = [
    () => fileURLToPath(resolveImport(specifier, pathToFileURL(importer).href)),
    () => createRequire(importer).resolve(specifier),
  ];
  return resolvers.flatMap((resolve) => {
    try {
      return resolve();
    } catch {
      return [];
    }
  });
}

async function open(file: string, url: string | undefined): Promise<ApplicationModule> {
  // The module has run, so this import runs nothing. It throws again if the module failed.
  const exports: unknown = url ? await import(url).catch(() => undefined) : require.cache[file]?.exports;
  const module = { file, exports, isCommonJs: !url };
  if (inNodeModules(file) || !/\.[cm]?[jt]sx?$/.test(file)) return module;
  const text = readFileSync(file, 'utf8');
  return { ...module, source: { text, program: parseSync(file, text).program } };
}

/** The application's own modules that have run since `before` was taken, and the packages that they import. */
export async function applicationModules(before: ReadonlyMap<string, unknown>): Promise<ApplicationModule[]> {
  const loaded = loadedFiles();
  const modules = new Map<string, ApplicationModule>();
  for (const [file, url] of loaded) {
    const isOwn = !before.has(file) && !inNodeModules(file) && inside(CASTLIST_FOLDER, file) === undefined;
    if (isOwn && stat(file)?.isFile()) modules.set(file, await open(file, url));
  }
  for (const { file: importer, source } of [...modules.values()]) {
    for (const specifier of source ? packagesImportedBy(source.program) : []) {
      if (isBuiltin(specifier)) {
        const exports: unknown = require(specifier);
        modules.set(specifier, {
          file: undefined,
          specifier: specifier.replace(/^(node:)?/, 'node:'),
          exports,
          isCommonJs: true,
        });
        continue;
      }
      for (const file of filesOf(specifier, importer!).filter((it) => loaded.has(it))) {
        // A subpath import or an alias leads to one of the application's own modules, which is named by its path.
        if (modules.has(file) && inside(process.cwd(), file)) continue;
        modules.set(file, { ...(modules.get(file) ?? (await open(file, loaded.get(file)))), specifier });
      }
    }
  }
  // A package may bind classes of other packages, which the application never imports.
  for (const [file, url] of loaded) {
    const name = /.*[/\\]node_modules[/\\]((?:@[^/\\]+[/\\])?[^/\\]+)/.exec(file)?.[1]?.replace('\\', '/');
    const importer = [...modules.keys()][0];
    if (name && importer && !before.has(file) && !modules.has(file) && filesOf(name, importer).includes(file)) {
      modules.set(file, { ...(await open(file, url)), specifier: name });
    }
  }
  return [...modules.values()];
}
