import { join, resolve } from 'node:path';
import { once } from '../model/groups.js';
import { Suggester } from '../model/suggest.js';
import { DiskView } from '../project/disk-view.js';
import { stat } from '../project/disk.js';
import { isDeclaration, withoutExtension } from '../project/file-kinds.js';

const EXTENSION = /\.([cm]?)[jt]sx?$/;
const SCRIPT = ['.js', '.mjs', '.cjs', '.jsx'];
const TYPED = ['.ts', '.mts', '.cts', '.tsx'];
const WITH_DECLARATIONS = [...TYPED, ...SCRIPT, '.d.ts', '.d.mts', '.d.cts'];

/**
 * Finds the file that a path in a config means. It goes by listings of folders, so that letter case must match on every
 * system, and a name which works on a Mac works on Linux.
 */
export class Folders {
  readonly #extensions: string[];
  readonly #suggesters = new Map<string, Suggester>();

  /** `typeScriptFirst` decides between `horse.ts` and `horse.js`, where both exist. */
  constructor(
    typeScriptFirst: boolean,
    readonly disk = new DiskView(),
  ) {
    this.#extensions = typeScriptFirst ? [...TYPED, ...SCRIPT] : [...SCRIPT, ...TYPED];
  }

  /** The module at `path` under `root`: a file, with or without its extension, or a folder's index. */
  module(root: string, path: string, declarations = false): string | undefined {
    const { folder, name } = this.#descend(root, path);
    if (!folder) return undefined;
    const extensions = declarations ? WITH_DECLARATIONS : this.#extensions;
    const file = this.#file(folder, name, extensions);
    const inner = file ? undefined : this.#subfolder(folder, name);
    return inner ? this.#file(inner, 'index', extensions) : file;
  }

  /** Whether there is a TypeScript source for the script at `path` under `root`. */
  hasSource(root: string, path: string): boolean {
    const { folder, name } = this.#descend(root, path);
    return !!folder && !!this.#file(folder, name, TYPED);
  }

  #subfolder(folder: string, name: string): string | undefined {
    return /^\.{0,2}$/.test(name) ? join(folder, name) : this.#child(folder, name, 'isDirectory');
  }

  /** The path of a module that `path` is a misspelling of, with its extension left off. */
  nearest(root: string, path: string): string | undefined {
    const mended: string[] = [];
    let folder = root;
    for (const segment of withoutExtension(path).split('/')) {
      const name = /^\.*$/.test(segment) ? segment : this.#suggesterOf(folder).nearest(segment);
      if (name === undefined) return undefined;
      mended.push(name);
      folder = join(folder, name);
    }
    return this.module(root, mended.join('/')) && mended.join('/');
  }

  #suggesterOf(folder: string): Suggester {
    return once(this.#suggesters, folder, () => {
      const names = [...this.disk.entries(folder).keys()].filter((it) => !isDeclaration(it) && !it.endsWith('.map'));
      return new Suggester(new Set(names.map(withoutExtension)));
    });
  }

  /** The folder that holds the last segment of `path`, and that segment. */
  #descend(root: string, path: string): { folder: string | undefined; name: string } {
    const segments = path.split('/');
    const name = segments.pop()!;
    return {
      name,
      folder: segments.reduce<string | undefined>((at, it) => at && this.#subfolder(at, it), resolve(root)),
    };
  }

  #file(folder: string, name: string, extensions: string[]): string | undefined {
    // Sources and their output find each other: .js and .ts, .mjs and .mts, .cjs and .cts.
    const given = EXTENSION.exec(name);
    const stem = given ? name.slice(0, given.index) : name;
    for (const extension of extensions) {
      if (given && EXTENSION.exec(extension)![1] !== given[1]) continue;
      const file = this.#child(folder, stem + extension, 'isFile');
      if (file && (extensions === WITH_DECLARATIONS || !isDeclaration(file))) return file;
    }
    return undefined;
  }

  #child(folder: string, name: string, test: 'isFile' | 'isDirectory'): string | undefined {
    const entry = this.disk.entries(folder).get(name.normalize());
    if (!entry) return undefined;
    const path = join(folder, entry.name);
    return (entry.isSymbolicLink() ? stat(path) : entry)?.[test]() ? path : undefined;
  }
}
