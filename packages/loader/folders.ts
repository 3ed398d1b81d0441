import { readFileSync, type Dirent } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { once } from '../model/groups.js';
import { Suggester } from '../model/suggest.js';
import { stat, entriesOf } from '../project/disk.js';
import { isDeclaration, withoutExtension } from '../project/file-kinds.js';

const EXTENSION = /\.([cm]?)[jt]sx?$/;
const SCRIPT = ['.js', '.mjs', '.cjs', '.jsx'];
const TYPED = ['.ts', '.mts', '.cts', '.tsx'];
const WITH_DECLARATIONS = [...TYPED, ...SCRIPT, '.d.ts', '.d.mts', '.d.cts'];

export { inNodeModules, isDeclaration, isTypeScript, withoutExtension } from '../project/file-kinds.js';

/** The `type` in a package.json: `''` if it states none, and undefined if there is no such file to read. */
function typeIn(manifest: string): string | undefined {
  try {
    return stat(manifest) && (JSON.parse(readFileSync(manifest, 'utf8').replace(/^\uFEFF/, '')).type ?? '');
  } catch {
    return undefined;
  }
}

/**
 * Finds modules from listings of folders. That takes one call for a folder, however many names lead into it, and
 * matches letter case exactly on every system, so that a name which works on a Mac works on Linux.
 */
export class Folders {
  readonly #extensions: string[];
  readonly #listings = new Map<string, Map<string, Dirent>>();
  /** For each root, the folder that each path from it leads to. */
  readonly #descents = new Map<string, Map<string, string | undefined>>();
  readonly #suggesters = new Map<string, Suggester>();
  readonly #packageTypes = new Map<string, string | undefined>();

  constructor(typeScriptFirst: boolean) {
    this.#extensions = typeScriptFirst ? [...TYPED, ...SCRIPT] : [...SCRIPT, ...TYPED];
  }

  /** Every folder that has been looked in, whether or not it exists. */
  get listed(): string[] {
    return [...this.#listings.keys()];
  }

  /** The module at `path` under `root`: a file, with or without its extension, or a folder's index. */
  module(root: string, path: string, declarations = false): string | undefined {
    const { folder, name } = this.#descend(root, path);
    if (!folder) return undefined;
    const extensions = declarations ? WITH_DECLARATIONS : this.#extensions;
    const file = this.#file(folder, name, extensions);
    const inner = file ? undefined : this.subfolder(folder, name);
    return inner ? this.#file(inner, 'index', extensions) : file;
  }

  /** Whether there is a TypeScript source for the script at `path` under `root`. */
  hasSource(root: string, path: string): boolean {
    const { folder, name } = this.#descend(root, path);
    return !!folder && !!this.#file(folder, name, TYPED);
  }

  subfolder(folder: string, name: string): string | undefined {
    return /^\.{0,2}$/.test(name) ? join(folder, name) : this.#child(folder, name, 'isDirectory');
  }

  /** The path of a module that `path` is a misspelling of, with its extension left off. */
  nearest(root: string, path: string): string | undefined {
    const mended: string[] = [];
    let folder = root;
    for (const segment of withoutExtension(path).split('/')) {
      if (!this.#suggesters.has(folder)) {
        const names = [...this.#listing(folder).keys()].filter(
          (name) => !isDeclaration(name) && !name.endsWith('.map'),
        );
        this.#suggesters.set(folder, new Suggester(new Set(names.map(withoutExtension))));
      }
      const name = /^\.*$/.test(segment) ? segment : this.#suggesters.get(folder)!.nearest(segment);
      if (name === undefined) return undefined;
      mended.push(name);
      folder = join(folder, name);
    }
    return this.module(root, mended.join('/')) && mended.join('/');
  }

  /** The `type` of the package that a folder is in: `''` if it states none, and undefined outside any package. */
  packageType(folder: string): string | undefined {
    return once(this.#packageTypes, folder, () => {
      const isTop = dirname(folder) === folder || basename(folder) === 'node_modules';
      return typeIn(join(folder, 'package.json')) ?? (isTop ? undefined : this.packageType(dirname(folder)));
    });
  }

  isCommonJs(file: string): boolean {
    return /\.c[jt]s$/.test(file) || (!/\.m[jt]s$/.test(file) && this.packageType(dirname(file)) !== 'module');
  }

  /** The folder that holds the last segment of `path`, and that segment. */
  #descend(root: string, path: string): { folder: string | undefined; name: string } {
    const cut = path.lastIndexOf('/') + 1;
    const way = path.slice(0, cut);
    const known = once(this.#descents, root, () => new Map<string, string | undefined>());
    const folder = once(known, way, () =>
      way.split('/').reduce<string | undefined>((at, it) => at && this.subfolder(at, it), resolve(root)),
    );
    return { folder, name: path.slice(cut) };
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
    const entry = this.#listing(folder).get(name.normalize());
    if (!entry) return undefined;
    const path = join(folder, entry.name);
    return (entry.isSymbolicLink() ? stat(path) : entry)?.[test]() ? path : undefined;
  }

  #listing(folder: string): Map<string, Dirent> {
    return once(this.#listings, folder, () => new Map(entriesOf(folder).map((it) => [it.name.normalize(), it])));
  }
}
