import type { Dirent, Stats } from 'node:fs';
import { basename, dirname } from 'node:path';
import { once } from '../model/groups.js';
import { entriesOf, readText, real, stat, withoutByteOrderMark } from './disk.js';
import type { ReadLog } from './read-log.js';

/**
 * The disk as one plan sees it. An editor's unsaved texts take the place of their files. Answers are kept, so make a new
 * view once files may have changed.
 */
export class DiskView {
  /** The roots and the config's folder. Their TypeScript projects stand in for a file that has none, such as a package's. */
  applicationFolders: readonly string[] = [];
  readonly #unsaved = new Map<string, string>();
  readonly #log: ReadLog | undefined;
  readonly #stats = new Map<string, Stats | undefined>();
  readonly #listings = new Map<string, Map<string, Dirent>>();
  readonly #realPaths = new Map<string, string>();
  readonly #json = new Map<string, object | undefined>();

  /** `unsaved` has texts by absolute path. Such a file need not be on disk. `log` is told of each read. */
  constructor(unsaved: ReadonlyMap<string, string> = new Map(), log?: ReadLog) {
    for (const [path, text] of unsaved) this.#unsaved.set(real(path), text).set(path, text);
    this.#log = log;
  }

  unsavedText(path: string): string | undefined {
    return this.#unsaved.size ? (this.#unsaved.get(path) ?? this.#unsaved.get(this.real(path))) : undefined;
  }

  /** The names of the files in a folder that have unsaved texts. */
  unsavedIn(folder: string): string[] {
    return [...this.#unsaved.keys()].filter((path) => dirname(path) === folder).map((path) => basename(path));
  }

  isFile(path: string): boolean {
    return !!this.#stat(path)?.isFile() || this.#unsaved.has(path);
  }

  isFolder(path: string): boolean {
    return !!this.#stat(path)?.isDirectory();
  }

  /** What a folder holds, by names in Unicode's composed form, since macOS may store the other. */
  entries(folder: string): ReadonlyMap<string, Dirent> {
    this.#log?.note('listing', folder);
    return once(this.#listings, folder, () => new Map(entriesOf(folder).map((it) => [it.name.normalize(), it])));
  }

  real(path: string): string {
    return once(this.#realPaths, path, () => real(path));
  }

  /** The text of a file. Throws if it cannot be read. */
  read(path: string): string {
    this.#log?.note('content', path);
    return withoutByteOrderMark(this.#unsaved.get(path) ?? readText(path));
  }

  /** The object in a JSON file. Undefined if the file is missing or broken. */
  json<T extends object>(path: string): T | undefined {
    return once(this.#json, path, () => {
      try {
        return this.isFile(path) ? Object(JSON.parse(this.read(path))) : undefined;
      } catch {
        return undefined;
      }
    }) as T | undefined;
  }

  #stat(path: string): Stats | undefined {
    this.#log?.note('kind', path);
    return once(this.#stats, path, () => stat(path));
  }
}
