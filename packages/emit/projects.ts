import { basename, dirname, join, resolve } from 'node:path';
import { createFilesMatcher, createPathsMatcher, findTsconfig, parseTsconfig, type TsConfigResult } from 'get-tsconfig';
import { stat, real } from '../project/disk.js';
import { isTypeScript } from '../project/file-kinds.js';
import { display, inside } from '../project/paths.js';
import { fail, reason } from '../runtime/problem.js';

export type Tsconfig = TsConfigResult;

/** The entries of a project's `paths`, in a form that means the same in any folder. */
export function pathsOf(tsconfig: Tsconfig): [pattern: string, targets: string[]][] {
  const match = createPathsMatcher(tsconfig);
  // A pattern matches itself, which gives its targets as absolute paths with the * still in them.
  return Object.keys(tsconfig.config.compilerOptions?.paths ?? {}).map((pattern) => [pattern, match!(pattern)]);
}

/** No glob enters a hidden folder, so a source in one goes with the files around that folder. */
function visible(source: string, folder: string): string {
  const path = inside(folder, source);
  return path ? join(folder, path.replace(/(^|\/)\..*/, '$1index.ts')) : source;
}

/** A checkout may lack some of a solution's projects, or what they extend. That is no fault of the others. */
function ifReadable(read: () => Tsconfig | undefined): Tsconfig | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Tells which TypeScript project a file belongs to. Each tsconfig is read once, and stands for its project. */
export class Projects {
  readonly #tsconfigs = new Map<string, Tsconfig>();
  readonly #matchers = new Map<Tsconfig, (file: string) => unknown>();
  readonly #nearest = new Map<string, Tsconfig | undefined>();

  /** The tsconfig.json in a folder, or the first one above it. */
  nearest(folder: string): Tsconfig | undefined {
    if (!this.#nearest.has(folder)) {
      const path = findTsconfig(folder);
      this.#nearest.set(folder, path ? this.#read(path) : undefined);
    }
    return this.#nearest.get(folder);
  }

  /**
   * The project that includes a file: one that a tsconfig.json above the file leads to, or else one that `solution`
   * leads to. A source that none includes goes with the nearest.
   */
  ownerOf(file: string, solution?: Tsconfig): Tsconfig | undefined {
    // It may be yet to be written.
    const path = real(join(real(dirname(file)), basename(file)));
    const nearest = this.nearest(dirname(path));
    for (let it = nearest; it; it = this.#above(it)) {
      const owner = this.within(it, path);
      if (owner) return owner;
    }
    return (solution && this.within(solution, path)) ?? (isTypeScript(path) ? nearest : undefined);
  }

  /** The project that includes a file, among `tsconfig` and its references at any depth. As in tsc, those go first. */
  within(tsconfig: Tsconfig, file: string, seen = new Set<Tsconfig>()): Tsconfig | undefined {
    if (seen.has(tsconfig)) return undefined;
    seen.add(tsconfig);
    for (const reference of this.#references(tsconfig)) {
      const owner = this.within(reference, file, seen);
      if (owner) return owner;
    }
    return this.includes(tsconfig, file) ? tsconfig : undefined;
  }

  includes(tsconfig: Tsconfig, file: string): boolean {
    if (!this.#matchers.has(tsconfig)) this.#matchers.set(tsconfig, createFilesMatcher(tsconfig));
    const spellings = [file, real(file)].flatMap((it) => [it, visible(it, dirname(tsconfig.path))]);
    return spellings.some(this.#matchers.get(tsconfig)!);
  }

  #above({ path }: Tsconfig): Tsconfig | undefined {
    const folder = dirname(path);
    return dirname(folder) === folder ? undefined : ifReadable(() => this.nearest(dirname(folder)));
  }

  #references({ path, config }: Tsconfig): Tsconfig[] {
    return (config.references ?? []).flatMap((reference) => {
      const given = resolve(dirname(path), reference.path);
      const file = stat(given)?.isDirectory() ? join(given, 'tsconfig.json') : given;
      return ifReadable(() => this.#read(file)) ?? [];
    });
  }

  #read(given: string): Tsconfig {
    // The compiler names files by their real paths.
    const path = join(real(dirname(given)), basename(given));
    try {
      if (!this.#tsconfigs.has(path)) this.#tsconfigs.set(path, { path, config: parseTsconfig(path) });
    } catch (cause) {
      fail('syntax', `the project's tsconfig cannot be read: ${reason(cause)}`, { file: display(path) }, { cause });
    }
    return this.#tsconfigs.get(path)!;
  }
}
