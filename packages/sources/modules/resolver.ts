import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { ModuleRef } from '../../model/definitions.js';
import { once } from '../../model/groups.js';
import { inNodeModules, isTypeScript } from '../../project/file-kinds.js';
import type { Disk } from './disk.js';
import { entriesOf, findPackage, importsOf, packageAround, type Package } from './packages.js';
import { Projects } from './projects.js';

/** `types` finds what declares a module, and `code` what would run. */
export type Goal = 'types' | 'code';

/** Where an import leads. A built-in has no file. */
export type Resolved = ModuleRef | undefined;

type Known = Map<string, Resolved>;

const EXTENSION = /(?:\.d(?=\.[cm]?ts$))?\.([cm]?)[jt]sx?$/;

const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

function split(specifier: string): [name: string, subpath: string] {
  const [, name, subpath] = /^((?:@[^/]*\/)?[^/]*)\/?(.*)/s.exec(specifier)!;
  return [name!, subpath!];
}

type Endings = Record<'sources' | 'built' | 'maps' | 'sourcesFirst' | 'scriptsFirst', string[]>;

function endings(sources: string[], declaration: string, scripts: string[]): Endings {
  const built = [declaration, ...scripts];
  const maps = built.map((it) => `${it}.map`);
  return { sources, built, maps, sourcesFirst: [...sources, ...scripts], scriptsFirst: [...scripts, ...sources] };
}

const PLAIN = endings(['.ts', '.tsx'], '.d.ts', ['.js', '.jsx']);
const MARKED: Record<string, Endings> = {
  m: endings(['.mts'], '.d.mts', ['.mjs']),
  c: endings(['.cts'], '.d.cts', ['.cjs']),
};

/** The files that may stand for the module at `path`, which may lack its extension: a stem, and what may follow it. */
function formsOf(path: string): { stem: string; endings: Endings } {
  const extension = EXTENSION.exec(path);
  return { stem: path.slice(0, extension?.index), endings: MARKED[extension?.[1] ?? ''] ?? PLAIN };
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
  /** By the kind of file that asks, by its folder, and by specifier. */
  readonly #imported = { typed: new Map<string, Known>(), script: new Map<string, Known>() };
  readonly #entries: Known = new Map();

  constructor(disk: Disk, goal: Goal) {
    this.#disk = disk;
    this.#goal = goal;
    this.#projects = new Projects(disk);
  }

  /** For a module that a config's name has led to. */
  located({ file, specifier }: ModuleRef): Resolved {
    if (file === undefined) return this.#bare(specifier!, join(process.cwd(), 'index.js'));
    if (this.#goal === 'code') return { file: this.#disk.real(file), specifier };
    return once(this.#entries, specifier ? `${file}\0${specifier}` : file, () => {
      const real = this.#disk.real(file);
      if (!specifier) return { file: this.#first([real]) ?? real };
      const [name, subpath] = split(specifier);
      // Its package may keep the declarations elsewhere, also if it is installed under another name.
      const own = packageAround(dirname(real), this.#disk, name);
      const found = own || (inNodeModules(real) && findPackage(name, dirname(real), this.#disk));
      const entry = found ? this.#entry(found, subpath) : undefined;
      return { file: entry ?? this.#first([real]) ?? real, specifier };
    });
  }

  /** For an import in the file `from`. */
  imported(specifier: string, from: string): Resolved {
    const folder = dirname(from);
    const known = once(this.#imported[isTypeScript(from) ? 'typed' : 'script'], folder, (): Known => new Map());
    return once(known, specifier, () => {
      if (!isRelative(specifier) && !isAbsolute(specifier)) return this.#bare(specifier, from);
      const module = /(^|\/)\.{0,2}$/.test(specifier) ? `${specifier}/index` : specifier;
      const file = this.#first([resolve(folder, module)], from);
      return file === undefined ? undefined : { file };
    });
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
      const { stem, endings } = formsOf(path);
      return this.#disk.first(stem, isTypeScript(from ?? path) ? endings.sourcesFirst : endings.scriptsFirst);
    }
    // A config's name and the imports of other modules lead to the same path.
    return once(this.#declaring, path, () => this.#declaringFile(path));
  }

  #declaringFile(path: string): string | undefined {
    const { stem, endings } = formsOf(path);
    const source = this.#disk.first(stem, endings.sources);
    if (source) return source;
    const built = this.#disk.first(stem, endings.built);
    return this.#sourceOf(built ?? this.#disk.real(path)) ?? built;
  }

  /** The source of a file that is built, or will be, by the project's tsconfig or else by its source map. */
  #sourceOf(built: string): string | undefined {
    if (inNodeModules(built)) return undefined;
    for (const { stem, endings } of this.#projects.sourcesOf(built).map(formsOf)) {
      const source = this.#disk.first(stem, endings.sources);
      if (source) return source;
    }
    const { sources, sourceRoot } = this.#mapOf(built) ?? {};
    // A bundle has many sources, and is none of them.
    if (!Array.isArray(sources) || sources.length !== 1 || !isTypeScript(String(sources[0]))) return undefined;
    return this.#disk.first(resolve(dirname(built), String(sourceRoot ?? ''), String(sources[0])), ['']);
  }

  #mapOf(built: string): SourceMap | undefined {
    const { stem, endings } = formsOf(built);
    if (!this.#disk.first(stem, endings.maps)) return undefined;
    return endings.maps.map((it) => this.#disk.json<SourceMap>(stem + it)).find(Boolean);
  }
}

interface SourceMap {
  sources?: unknown;
  sourceRoot?: unknown;
}
