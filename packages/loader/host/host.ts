import { isAbsolute, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DiskView } from '../../project/disk-view.js';
import { inStoredCase } from '../../project/disk.js';
import { isTypeScript } from '../../project/file-kinds.js';
import { isCommonJs, packageType } from '../../project/packages.js';
import { isSamePath, speltLike } from '../../project/paths.js';
import { Folders } from '../folders.js';
import { hostRequire, ownFile, type Caller } from './caller.js';
import { BuiltFiles } from './built-files.js';
import { requireIn } from './host-resolvers.js';
import { commonJsBuild, inDeno, inJest, inVitest, tsNodePrefersScripts, vitestImport } from './runners.js';
import { canImportTogether, importTogether } from './import-together.js';

/** Imports a module, for a host with its own module system. It is given an absolute path, a file URL or a `node:` name. */
export type Importer = (specifier: string) => Promise<unknown>;

/** The command line sets `prepare`, which registers tsx so that the TypeScript under `root` can be imported. */
export const commandLine: { prepare?: (root: string, files: Iterable<string>) => Promise<void> } = {};

/** The path itself if both `import` and `require` read it correctly, and otherwise its file URL. */
const specifierOf = (path: string): string =>
  isAbsolute(path) && (sep !== '/' || /[#%?]/.test(path)) ? pathToFileURL(path).href : path;

/** Deno does not let a package import `npm:` and `jsr:` names itself. */
async function importHostModule(specifier: string): Promise<unknown> {
  return inDeno() ? (await importTogether([specifier]))[0] : import(specifier);
}

/** Whether the application imports `horse.ts` rather than `horse.js`, where both exist. */
function prefersTypeScript(caller: Caller | undefined): boolean {
  if (commandLine.prepare) return true;
  return isTypeScript(caller?.file ?? '') && !(commonJsBuild || inJest() || inVitest() || tsNodePrefersScripts());
}

/** Node, Bun, Deno or a test runner. It imports as the application would, to get the same copy of each module. */
export class Host {
  readonly folders: Folders;
  /** The files that names have led to so far. */
  readonly located = new Set<string>();
  /** The files that the host resolved for packages and subpath imports. They are never swapped for built output. */
  readonly resolved = new Set<string>();
  /** For each file that `require.resolve` gave, the specifier and the folder that it was given. */
  readonly required = new Map<string, { specifier: string; folder: string }>();
  /** The command line will import through tsx, which is not yet registered and so cannot be asked to resolve. */
  readonly runsTsx = !!commandLine.prepare;
  readonly #caller: Caller | undefined;
  readonly #importer: Importer | undefined;
  readonly #outputs: BuiltFiles | undefined;
  /** The application is loaded by a `require` that is not Node's. */
  readonly #requiresAll: boolean;
  readonly #require = hostRequire();
  #vitest: Promise<Importer | undefined> | undefined;

  constructor(
    readonly disk = new DiskView(),
    caller?: Caller,
    importer?: Importer,
  ) {
    this.#caller = commandLine.prepare ? undefined : caller;
    this.#importer = importer;
    // From Node 24, Jest's `require` can load castlist's ES modules too.
    this.#requiresAll = commonJsBuild || (inJest() && !!caller?.commonJs);
    this.folders = new Folders(prefersTypeScript(caller), disk);
    this.#outputs = this.#caller && new BuiltFiles(this.#caller.file, this.folders);
  }

  /** Whether the application under `root` gets a package's `require` build, where it has one for each module system. */
  requiresPackages(root: string): boolean {
    if (this.#requiresAll) return true;
    if (this.#caller) return this.#caller.commonJs;
    return ![undefined, 'module'].includes(packageType(root, this.disk));
  }

  /** A path as the application would spell it. On the command line, the application must share castlist's own modules. */
  spelling(path: string): string {
    return speltLike(inStoredCase(path), this.#caller?.file ?? ownFile());
  }

  isCaller(file: string | undefined): boolean {
    return !!file && !!this.#caller && isSamePath(this.#built(file), this.#caller.file);
  }

  /** Imports a file, or whatever else `target` names. The result is wrapped, since `module.exports` may have a `then`. */
  async import(target: string, root: string): Promise<{ exports: unknown; commonJs: boolean }> {
    const file = isAbsolute(target) ? this.#built(target) : undefined;
    const commonJs = file !== undefined && isCommonJs(file, this.disk);
    const importer = await this.#otherImporter();
    if (importer) return { exports: await importer(specifierOf(file ?? target)), commonJs };
    if (this.#requiresAll) return { exports: this.#requireByName(file ?? target), commonJs };
    if (file === undefined) return { exports: await importHostModule(target), commonJs };
    if (commandLine.prepare) await commandLine.prepare(root, this.located);
    // Under ts-node in a CommonJS project, `import` fails or gives a second copy.
    const required = commonJs && isTypeScript(file) && !inDeno() && this.#require.extensions['.ts'];
    return { exports: required ? this.#require(file) : await import(pathToFileURL(file).href), commonJs };
  }

  /** Whether `importAll` may import a file. Node mishandles a CommonJS module that throws among static imports. */
  async importsStatically(file: string | undefined): Promise<boolean> {
    if (file === undefined || this.#requiresAll || inJest() || (await this.#otherImporter())) return false;
    return canImportTogether && !isCommonJs(this.#built(file), this.disk);
  }

  /** The namespaces of ES modules, which run in this order. */
  async importAll(files: string[], root: string): Promise<unknown[]> {
    if (commandLine.prepare) await commandLine.prepare(root, this.located);
    return importTogether(files.map((file) => pathToFileURL(this.#built(file)).href));
  }

  /** Requires a package by its name, since Jest matches the mocks in a root `__mocks__` by name and not by file. */
  #requireByName(target: string): unknown {
    const asked = this.required.get(target);
    return asked ? requireIn(asked.folder)(asked.specifier) : this.#require(target);
  }

  async #otherImporter(): Promise<Importer | undefined> {
    return this.#importer ?? (inVitest() ? (this.#vitest ??= vitestImport()) : undefined);
  }

  /** The file that the application itself would import for a source, spelt as the application's own modules are. */
  #built(file: string): string {
    return this.resolved.has(file) ? file : this.spelling(this.#outputs?.of(file) ?? file);
  }
}
