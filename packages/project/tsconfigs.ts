import { basename, dirname, join, resolve } from 'node:path';
import { parseTsconfig } from 'get-tsconfig';
import { once } from '../model/groups.js';
import { fail, reason } from '../runtime/problem.js';
import { DiskView } from './disk-view.js';
import { realInFolder } from './disk.js';
import { inNodeModules, isSource, isTypeScript } from './file-kinds.js';
import { display, upFrom } from './paths.js';
import { logTsconfigWithBases } from './tsconfig-bases.js';
import { Tsconfig } from './tsconfig.js';

const byView = new WeakMap<DiskView, Tsconfigs>();

/** The tsconfigs as a view of the disk has them, shared by all who use that view. */
export const tsconfigsOf = (disk: DiskView): Tsconfigs => once(byView, disk, () => new Tsconfigs(disk));

/** Tells which TypeScript project a file belongs to. Each tsconfig is read once. */
export class Tsconfigs {
  /** Why each tsconfig that cannot be read is left out, by its path. */
  readonly broken = new Map<string, unknown>();
  readonly #disk: DiskView;
  readonly #parsed = new Map<string, Tsconfig | undefined>();
  readonly #filesAbove = new Map<string, string[]>();
  readonly #governing = new Map<string, Tsconfig[]>();
  #application: Tsconfig[] | undefined;

  constructor(disk = new DiskView()) {
    this.#disk = disk;
  }

  /** The project of a tsconfig file. Throws the parser's error if that cannot be read. */
  at(file: string): Tsconfig {
    const tsconfig = this.#read(file);
    if (!tsconfig) throw this.broken.get(realInFolder(file));
    return tsconfig;
  }

  /** The tsconfig.json in a folder, or the first one above it. Throws `syntax` if that cannot be read. */
  nearest(folder: string): Tsconfig | undefined {
    const [file] = this.filesAbove(folder);
    try {
      return file === undefined ? undefined : this.at(file);
    } catch (cause) {
      const at = { file: display(realInFolder(file!)) };
      return fail('syntax', `the project's tsconfig cannot be read: ${reason(cause)}`, at, { cause });
    }
  }

  /** The path of the tsconfig.json in a folder, and of each one above it. */
  filesAbove(folder: string, name = 'tsconfig.json'): string[] {
    const find = (): string[] => [...upFrom(folder)].map((it) => join(it, name)).filter((it) => this.#disk.isFile(it));
    return once(this.#filesAbove, join(folder, name), find);
  }

  /**
   * The project that includes a file. Each tsconfig.json above the file is tried with its `references`, the nearest
   * first, and then `solution`, a further tsconfig that may lie anywhere. A TypeScript file that none includes goes with
   * the nearest tsconfig.json. Throws the problem `syntax` if the nearest cannot be read.
   */
  ownerOf(file: string, solution?: Tsconfig): Tsconfig | undefined {
    const path = this.#disk.real(file);
    const nearest = this.nearest(dirname(path));
    return this.#including(path, solution ? [solution] : []) ?? (isTypeScript(path) ? nearest : undefined);
  }

  /** The project that includes a file, among `tsconfig` and its references at any depth. As in tsc, a reference wins. */
  within(tsconfig: Tsconfig, file: string): Tsconfig | undefined {
    const spellings = [...new Set([file, this.#disk.real(file)])];
    return this.#withReferences(tsconfig).find((it) => spellings.some((path) => it.includes(path)));
  }

  /** The project for some sources: `tsconfig` if it includes any, or else the reference that includes the earliest. */
  projectFor(tsconfig: Tsconfig, sources: readonly string[]): Tsconfig {
    const owners = tsconfig.config.references?.length ? sources.flatMap((it) => this.within(tsconfig, it) ?? []) : [];
    return owners.includes(tsconfig) ? tsconfig : (owners[0] ?? tsconfig);
  }

  /**
   * The projects whose options may apply to a file, the likeliest first: those whose build output it is, the one that
   * includes it, the nearest above it with their references, and the application's, which compiles whatever it imports.
   * A tsconfig with no files of its own comes last, and one that cannot be read is left out.
   */
  governing(file: string): Tsconfig[] {
    return once(this.#governing, file, () => {
      const application = (this.#application ??= this.#disk.applicationFolders
        .flatMap((folder) => ['src/index.ts', 'index.ts'].map((it) => join(this.#disk.real(folder), it)))
        .flatMap((it) => this.#nearAndIncluding(it, [])));
      const all = [...(inNodeModules(file) ? [] : this.#nearAndIncluding(file, application)), ...application];
      return [...new Set(all)].sort((a, b) => +a.isSolution - +b.isSolution);
    });
  }

  /** Many projects keep the options of their build in a tsconfig.build.json, and some ship only that. */
  #nearAndIncluding(file: string, solutions: readonly Tsconfig[]): Tsconfig[] {
    const near = ['tsconfig.json', 'tsconfig.build.json']
      .flatMap((name) => this.filesAbove(dirname(file), name).slice(0, 1))
      .flatMap((path) => this.#read(path) ?? [])
      .flatMap((it) => [it, ...this.#withReferences(it)]);
    const all = [...new Set([...near, ...solutions])];
    const writers = all.filter((it) => !isSource(file) && it.sourcesOf(file).length);
    const owner = this.#including(file, all);
    return [...writers, ...(owner ? [owner] : []), ...near];
  }

  #including(file: string, solutions: readonly Tsconfig[]): Tsconfig | undefined {
    for (const path of new Set([...this.filesAbove(dirname(file)), ...solutions.map((it) => it.path)])) {
      const tsconfig = this.#read(path);
      const owner = tsconfig && this.within(tsconfig, file);
      if (owner) return owner;
    }
    return undefined;
  }

  /** The references of a project at any depth, and then the project itself. A checkout may lack some of them. */
  #withReferences(tsconfig: Tsconfig, seen = new Set<Tsconfig>()): Tsconfig[] {
    if (seen.has(tsconfig)) return [];
    seen.add(tsconfig);
    const references = (tsconfig.config.references ?? []).flatMap(({ path }) => {
      const given = resolve(tsconfig.folder, path);
      return this.#read(this.#disk.isFolder(given) ? join(given, 'tsconfig.json') : given) ?? [];
    });
    return [...references.flatMap((it) => this.#withReferences(it, seen)), tsconfig];
  }

  #read(file: string): Tsconfig | undefined {
    // The compiler names files by their real paths.
    const path = join(this.#disk.real(dirname(file)), basename(file));
    return once(this.#parsed, path, () => {
      logTsconfigWithBases(path, this.#disk);
      try {
        return new Tsconfig(path, parseTsconfig(path));
      } catch (error) {
        this.broken.set(path, error);
        return undefined;
      }
    });
  }
}
