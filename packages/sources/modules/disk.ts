import { readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { once } from '../../model/groups.js';
import { Folder, type Kind } from './folder.js';

function realOf(path: string): string | undefined {
  try {
    return (process.versions.pnp ? realpathSync : realpathSync.native)(path);
  } catch {
    return undefined;
  }
}

const nameOf = (path: string): string => path.slice(path.lastIndexOf(sep) + 1);

/** The file system as one plan sees it: each thing is looked at once, and an editor's unsaved texts come first. */
export class Disk {
  /** The files that were read. */
  readonly files = new Set<string>();
  /** The paths where something was looked for in vain. They are many, and are noted only for an editor to watch. */
  readonly missing = new Set<string>();
  readonly #isForEditor: boolean;
  readonly #unsaved = new Map<string, string>();
  readonly #folders = new Map<string, Folder>();
  readonly #reals = new Map<string, string>();
  readonly #json = new Map<string, unknown>();

  constructor(unsaved: ReadonlyMap<string, string> | undefined) {
    this.#isForEditor = !!unsaved;
    for (const [path, text] of unsaved ?? []) this.#unsaved.set(path, text).set(this.real(path), text);
  }

  isFile(path: string): boolean {
    return this.#isFile(this.#folderOf(path), nameOf(path));
  }

  isFolder(path: string): boolean {
    return this.#kind(this.#folderOf(path), nameOf(path)) === 'folder';
  }

  /** The real path of the first file that `stem` names with one of the endings. */
  first(stem: string, endings: readonly string[]): string | undefined {
    const folder = this.#folderOf(stem);
    const name = nameOf(stem);
    const ending = endings.find((it) => this.#isFile(folder, name + it));
    return ending === undefined ? undefined : this.#real(folder, name + ending);
  }

  /** The path with its links followed, as far as it exists. */
  real(path: string): string {
    return this.#real(this.#folderOf(path), nameOf(path));
  }

  /** It throws if the file cannot be read. */
  read(path: string): string {
    this.files.add(path);
    const text = this.#unsaved.get(path) ?? readFileSync(path, 'utf8');
    return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
  }

  /** The object in a file, if there is one. */
  json<T extends object>(path: string): T | undefined {
    return once(this.#json, path, () => {
      try {
        return this.isFile(path) ? Object(JSON.parse(this.read(path))) : undefined;
      } catch {
        return undefined;
      }
    }) as T | undefined;
  }

  #real(folder: Folder, name: string): string {
    return folder.listed(name) ? join(this.#resolved(folder.path), name) : this.#resolved(folder.path + name);
  }

  #resolved(path: string): string {
    return once(this.#reals, path, () => {
      const folder = dirname(path);
      return realOf(path) ?? (folder === path ? path : join(this.#resolved(folder), basename(path)));
    });
  }

  #folderOf(path: string): Folder {
    const key = path.slice(0, path.lastIndexOf(sep) + 1);
    return once(this.#folders, key, () => new Folder(key));
  }

  #isFile(folder: Folder, name: string): boolean {
    return (this.#unsaved.size > 0 && this.#unsaved.has(folder.path + name)) || this.#kind(folder, name) === 'file';
  }

  #kind(folder: Folder, name: string): Kind {
    const kind = folder.kindOf(name);
    if (!kind && this.#isForEditor) this.missing.add(folder.path + name);
    return kind;
  }
}
