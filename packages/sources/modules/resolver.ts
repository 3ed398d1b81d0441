import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { inNodeModules, isTypeScript } from '../../loader/folders.js';
import type { ModuleRef } from '../../model/definitions.js';
import type { Disk } from './disk.js';
import { entriesOf, findPackage, importsOf, packageAround, type Package } from './packages.js';
import { Projects } from './projects.js';

/** `types` finds what declares a module, and `code` what would run. */
export type Goal = 'types' | 'code';

/** Where an import leads. A built-in has no file. */
export type Resolved = ModuleRef | undefined;

const EXTENSION = /(?:\.d(?=\.[cm]?ts$))?\.([cm]?)[jt]sx?$/;

const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

function split(specifier: string): [name: string, subpath: string] {
  const [, name, subpath] = /^((?:@[^/]*\/)?[^/]*)\/?(.*)/s.exec(specifier)!;
  return [name!, subpath!];
}

/** The files that may stand for the module at `path`, with or without its extension. */
function formsOf(path: string): Record<'sources' | 'declarations' | 'scripts', string[]> {
  const [extension = '', kind] = EXTENSION.exec(path) ?? [];
  const stem = path.slice(0, path.length - extension.length);
  const forms = (plain: string[], marked: string): string[] =>
    kind ? [stem + marked.replace('?', kind)] : plain.map((it) => stem + it);
  return {
    sources: forms(['.ts', '.tsx'], '.?ts'),
    declarations: forms(['.d.ts'], '.d.?ts'),
    scripts: forms(['.js', '.jsx'], '.?js'),
  };
}

/**
 * Finds the file to read for an import. Every way to a module ends at one real path, which is what gives a declaration
 * one identity: a link leads to its target, and a built file to its source where there is one.
 */
export class Resolver {
  readonly #disk: Disk;
  readonly #goal: Goal;
  readonly #projects: Projects;
  readonly #declaring = new Map<string, string | undefined>();
  readonly #known = new Map<string, Resolved>();

  constructor(disk: Disk, goal: Goal) {
    this.#disk = disk;
    this.#goal = goal;
    this.#projects = new Projects(disk);
  }

  /** For a module that a config's name has led to. */
  located({ file, specifier }: ModuleRef): Resolved {
    if (file === undefined) return this.#bare(specifier!, join(process.cwd(), 'index.js'));
    if (this.#goal === 'code') return { file: this.#disk.real(file), specifier };
    return this.#once(`${file}\0\0${specifier}`, () => {
      const real = this.#disk.real(file);
      const [name, subpath] = split(specifier ?? '');
      // Its package may keep the declarations elsewhere, also if it is installed under another name.
      const own = specifier && packageAround(dirname(real), this.#disk, name);
      const found = own || (specifier && inNodeModules(real) && findPackage(name, dirname(real), this.#disk));
      const entry = found ? this.#entry(found, subpath) : undefined;
      return { file: entry ?? this.#first([real]) ?? real, specifier };
    });
  }

  /** For an import in the file `from`. */
  imported(specifier: string, from: string): Resolved {
    return this.#once(`${dirname(from)}\0${specifier}\0${isTypeScript(from)}`, () => {
      if (!isRelative(specifier) && !isAbsolute(specifier)) return this.#bare(specifier, from);
      const path = resolve(dirname(from), specifier, /(^|\/)\.{0,2}$/.test(specifier) ? 'index' : '');
      const file = this.#first([path], from);
      return file === undefined ? undefined : { file };
    });
  }

  #once(key: string, find: () => Resolved): Resolved {
    if (!this.#known.has(key)) this.#known.set(key, find());
    return this.#known.get(key);
  }

  #bare(specifier: string, from: string): Resolved {
    if (/^[a-z]{2,}:/.test(specifier)) return { specifier };
    const aliased = inNodeModules(from) ? undefined : this.#first(this.#projects.aliased(specifier, from), from);
    if (aliased) return { file: aliased };
    if (!specifier.startsWith('#')) return this.#package(specifier, from);
    for (const target of importsOf(specifier, from, this.#goal === 'types', this.#disk)) {
      const found = isAbsolute(target) ? { file: this.#first([target], from) } : this.#package(target, from);
      if (found?.file ?? found?.specifier) return found;
    }
    return undefined;
  }

  #package(specifier: string, from: string): Resolved {
    if (isBuiltin(specifier)) return { specifier: specifier.replace(/^(node:)?/, 'node:') };
    const [name, subpath] = split(specifier);
    const found = findPackage(name, dirname(from), this.#disk);
    const file = found && this.#entry(found, subpath);
    return file === undefined ? undefined : { file, specifier };
  }

  #entry(found: Package, subpath: string): string | undefined {
    const files = entriesOf(found, subpath, this.#goal === 'types').flatMap((it) => this.#first([it]) ?? []);
    return (this.#goal === 'types' && files.find(isTypeScript)) || files[0];
  }

  /** The first of `paths` that is a module: a file, or a folder with an index or a package.json. */
  #first(paths: readonly string[], from?: string): string | undefined {
    for (const path of paths) {
      const file = this.#file(path, from) ?? this.#folder(path, from);
      if (file && !/[/\\]node_modules[/\\]@types[/\\]/.test(file)) return file;
    }
    return undefined;
  }

  #folder(path: string, from: string | undefined): string | undefined {
    if (EXTENSION.test(path) && !this.#disk.isFolder(path)) return undefined;
    const manifest = this.#disk.json(join(path, 'package.json')) ?? {};
    const entries = entriesOf(
      { folder: path, manifest: { ...manifest, exports: undefined } },
      '',
      this.#goal === 'types',
    );
    return entries.map((it) => this.#file(it, from)).find(Boolean);
  }

  #file(path: string, from: string | undefined): string | undefined {
    if (this.#goal === 'code') {
      const { sources, scripts } = formsOf(path);
      return this.#existing(isTypeScript(from ?? path) ? [...sources, ...scripts] : [...scripts, ...sources]);
    }
    // A config's name and the imports of other modules lead to the same path.
    if (!this.#declaring.has(path)) this.#declaring.set(path, this.#declaringFile(path));
    return this.#declaring.get(path);
  }

  #declaringFile(path: string): string | undefined {
    const { sources, declarations, scripts } = formsOf(path);
    const source = this.#existing(sources);
    if (source) return source;
    const built = this.#existing([...declarations, ...scripts]);
    return this.#sourceOf(built ?? this.#disk.real(path)) ?? built;
  }

  /** The source of a file that is built, or will be, by the project's tsconfig or else by its source map. */
  #sourceOf(built: string): string | undefined {
    if (inNodeModules(built)) return undefined;
    const source = this.#existing(this.#projects.sourcesOf(built).flatMap((it) => formsOf(it).sources));
    if (source) return source;
    const { declarations, scripts } = formsOf(built);
    const maps = [...declarations, ...scripts].map((it) => this.#disk.json<SourceMap>(`${it}.map`));
    const { sources, sourceRoot } = maps.find(Boolean) ?? {};
    // A bundle has many sources, and is none of them.
    if (!Array.isArray(sources) || sources.length !== 1 || !isTypeScript(String(sources[0]))) return undefined;
    return this.#existing([resolve(dirname(built), String(sourceRoot ?? ''), String(sources[0]))]);
  }

  #existing(paths: readonly string[]): string | undefined {
    const found = paths.find((it) => this.#disk.isFile(it));
    return found && this.#disk.real(found);
  }
}

interface SourceMap {
  sources?: unknown;
  sourceRoot?: unknown;
}
