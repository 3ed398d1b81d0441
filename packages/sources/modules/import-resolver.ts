import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, resolve, sep } from 'node:path';
import type { ModuleRef } from '../../model/definitions.js';
import { once } from '../../model/groups.js';
import type { DiskView } from '../../project/disk-view.js';
import { inNodeModules, isSource, isTypeScript, withoutExtension } from '../../project/file-kinds.js';
import {
  installedFolderOf,
  installedPackage,
  packageAround,
  packageAt,
  splitSpecifier,
  type Package,
} from '../../project/packages.js';
import { display, inside } from '../../project/paths.js';
import { tsconfigsOf } from '../../project/tsconfigs.js';
import { reason } from '../../runtime/problem.js';
import { ModuleFiles } from './module-files.js';
import { PackageEntries } from './package-entries.js';
import { compilerRules, hostRules, type Goal, type Mode, type ResolutionRules } from './resolution-rules.js';

/** Where an import leads. A built-in module has no file. */
export type Resolved = ModuleRef | undefined;

const isPath = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier) || isAbsolute(specifier);

/**
 * Finds the file to read for an import. For types it goes by TypeScript's rules, but never into `@types`, which production
 * lacks. A type is known by its file, so every way to a module ends at one path: a link leads to its target, a built file
 * to its source, and all copies of one version of a package to the same copy.
 */
export class ImportResolver {
  readonly #files: ModuleFiles;
  readonly #disk: DiskView;
  readonly #goal: Goal;
  readonly #entries: PackageEntries;
  readonly #resolved = new Map<string, Resolved>();
  /** The first copy that was met of each file of a package, by the package's name and version and the file's path. */
  readonly #copies = new Map<string, string>();

  constructor(disk: DiskView, goal: Goal) {
    this.#disk = disk;
    this.#goal = goal;
    this.#entries = new PackageEntries(disk);
    this.#files = new ModuleFiles(disk);
  }

  /** For a module that the loader has found for a name in a config. */
  located({ file, specifier }: ModuleRef): Resolved {
    if (file === undefined) return this.imported(specifier!, join(process.cwd(), 'index.js'));
    const real = this.#disk.real(file);
    if (this.#goal === 'code') return { file: real, specifier };
    return once(this.#resolved, `${real}\0\0${specifier}`, () => {
      const declaring = (specifier && this.#declaringPackageFile(specifier, real)) || this.#files.declaring(real);
      return { file: this.#oneCopy(declaring ?? real), specifier };
    });
  }

  /** For an import in the file `from`. */
  imported(specifier: string, from: string): Resolved {
    if (/^[a-z]{2,}:/.test(specifier)) return { specifier };
    return once(this.#resolved, `${from}\0${specifier}`, () => {
      const found = this.#underRulesOf(from, (rules) => this.#resolve(specifier, from, rules));
      return found?.file ? { ...found, file: this.#oneCopy(found.file) } : found;
    });
  }

  /** What to do about an import that `imported` does not find, if anything can be said. */
  hintFor(specifier: string, from: string): string | undefined {
    if (isPath(specifier)) return undefined;
    const tsconfigs = tsconfigsOf(this.#disk);
    const [broken] = tsconfigs.broken;
    const ifAlias = `If ${specifier} is an alias from "paths"`;
    const hints = /^(#|[@~$]\/)/.test(specifier)
      ? []
      : ['Packages under @types are not read, since production lacks them.'];
    if (broken) hints.push(`${ifAlias}, mend ${display(broken[0])}, which cannot be read: ${reason(broken[1])}`);
    else if (!tsconfigs.governing(from).length && !inNodeModules(from)) {
      hints.push(
        `${ifAlias}, ship the tsconfig.json with the build, rewrite aliases as you build, or use castlist compile.`,
      );
    }
    return hints.join(' ') || undefined;
  }

  /** Tries the rules of each project that may govern a file, and then the host's. All but the first are fallbacks. */
  #underRulesOf(file: string, find: (rules: ResolutionRules) => Resolved): Resolved {
    const projects = tsconfigsOf(this.#disk).governing(file);
    const all =
      this.#goal === 'types'
        ? projects.map((it) => compilerRules(it, file, this.#disk))
        : projects.filter(() => !inNodeModules(file)).map((it) => hostRules('code', it));
    let untyped: Resolved;
    for (const rules of [...all, hostRules(this.#goal)]) {
      const found = find(rules);
      // Only a package can have its types under other conditions than its scripts.
      if (found && (this.#goal === 'code' || !found.specifier || !found.file || isTypeScript(found.file))) return found;
      untyped ??= found;
    }
    return untyped;
  }

  /** The host has found `file` for a specifier. The compiler may take another file for it, as the application's imports do. */
  #declaringPackageFile(specifier: string, file: string): string | undefined {
    if (specifier.startsWith('#')) return inNodeModules(file) ? undefined : this.imported(specifier, file)?.file;
    const [name, subpath] = splitSpecifier(specifier);
    // A package may be installed under another name than its own.
    const own = packageAround(dirname(file), this.#disk, name);
    const found = own ?? (inNodeModules(file) ? installedPackage(name, dirname(file), this.#disk) : undefined);
    const importer = join(this.#disk.applicationFolders[0] ?? dirname(file), 'src/index.ts');
    return found && this.#underRulesOf(importer, (rules) => this.#inPackage(found, subpath, specifier, rules))?.file;
  }

  #resolve(specifier: string, from: string, rules: ResolutionRules): Resolved {
    if (isPath(specifier)) return this.#firstModule(relativeTargets(specifier, from, rules), rules, from);
    // A library's `events` is Node's, even if the application's baseUrl has a folder of that name.
    const aliases = inNodeModules(from) && isBuiltin(specifier) ? [] : (rules.project?.aliases(specifier) ?? []);
    // An alias names a source, and a build may be shipped without its sources.
    const paths = [...aliases, ...aliases.flatMap((path) => rules.project!.outputsOf(path))];
    const valid = rules.needsExtensions ? paths.filter((it) => withoutExtension(it) !== it) : paths;
    return (
      this.#firstModule(valid, rules, from) ??
      (specifier.startsWith('#')
        ? this.#subpathImport(specifier, from, rules)
        : this.#package(specifier, from, rules)) ??
      // The compiler refuses an alias that lacks its extension, but tsx and bundlers run it.
      this.#firstModule(paths, rules, from)
    );
  }

  #subpathImport(specifier: string, from: string, rules: ResolutionRules): Resolved {
    const own = rules.usesImports && packageAround(dirname(from), this.#disk);
    for (const mode of new Set<Mode>([rules.mode, 'import', 'require'])) {
      for (const target of own ? this.#entries.imported(own, specifier, rules, mode) : []) {
        const found = isAbsolute(target)
          ? this.#firstModule([target], rules, from)
          : this.#package(target, from, rules);
        if (found) return found;
      }
    }
    return undefined;
  }

  #package(specifier: string, from: string, rules: ResolutionRules): Resolved {
    if (isBuiltin(specifier)) return { specifier: specifier.replace(/^(node:)?/, 'node:') };
    const [name, subpath] = splitSpecifier(specifier);
    const own = packageAround(dirname(from), this.#disk);
    if (own?.manifest.name === name && own.manifest.exports) {
      return this.#inPackage(own, subpath, specifier, { ...rules, usesExports: true });
    }
    const found = installedPackage(name, dirname(from), this.#disk);
    return found && this.#inPackage(found, subpath, specifier, rules);
  }

  #inPackage(found: Package, subpath: string, specifier: string, rules: ResolutionRules): Resolved {
    const pick = (paths: readonly string[]): Resolved => {
      const files = paths.flatMap((it) => this.#firstModule([it], rules)?.file ?? []);
      const file = (this.#goal === 'types' && files.find(isTypeScript)) || files[0];
      return file ? { file, specifier } : undefined;
    };
    if (!rules.usesExports || !found.manifest.exports) return pick(this.#entries.legacy(found, subpath, rules));
    const exported = (mode: Mode): string[] => this.#entries.exported(found, subpath, rules, mode);
    const own = pick(exported(rules.mode));
    if (isSource(own?.file ?? '')) return own;
    // Importers of both kinds get one build of a package that has two, so that each of its types has one identity.
    const builds = [...exported('import'), ...exported('require')];
    // Where no compiler's rules apply, the `types` field serves for a package whose `exports` lead to no declarations.
    const triesTypesField = !rules.project && !subpath && this.#goal === 'types';
    return pick(triesTypesField ? [...builds, ...this.#entries.legacy(found, '', rules)] : builds);
  }

  /** The first of `paths` that is a module: a file, or a folder with a package.json or an index. */
  #firstModule(paths: readonly string[], rules: ResolutionRules, from?: string): Resolved {
    const fileAt = (path: string): string | undefined =>
      this.#goal === 'code' ? this.#files.running(path, from) : this.#files.declaring(path, rules.suffixes);
    for (const path of paths) {
      const inFolder = (): string[] => this.#entries.legacy(packageAt(path, this.#disk), '', rules);
      const file = (path.endsWith(sep) ? undefined : fileAt(path)) ?? inFolder().map(fileAt).find(Boolean);
      if (file && !/[/\\]node_modules[/\\]@types[/\\]/.test(file)) return { file };
    }
    return undefined;
  }

  /** pnpm installs a package once for each set of peers, and npm once for each place that needs it. tsc reads one copy. */
  #oneCopy(file: string): string {
    const folder = installedFolderOf(file);
    if (!folder || this.#goal === 'code') return file;
    const { name, version } = packageAt(folder, this.#disk).manifest;
    return name && version ? once(this.#copies, `${name}@${version}/${inside(folder, file)}`, () => file) : file;
  }
}

/**
 * The path that a relative import names, and then the same path in each of the project's `rootDirs`, counted from the
 * deepest one that holds it. `rootDirs` apply only to the search for types, not to that for the file that would run.
 */
function relativeTargets(specifier: string, from: string, { goal, project }: ResolutionRules): string[] {
  const path = resolve(dirname(from), specifier);
  const rootDirs = (goal === 'types' && project?.options.rootDirs?.map((it) => resolve(project.folder, it))) || [];
  const [rest] = rootDirs.flatMap((it) => inside(it, path) ?? []).sort((a, b) => a.length - b.length);
  const paths = [path, ...(rest === undefined ? [] : rootDirs.map((it) => join(it, rest)))];
  // `.`, `..` and `./db/` name a folder, even if a file has that name too.
  return /(^|\/)\.{0,2}$/.test(specifier) ? paths.map((it) => it + sep) : paths;
}
