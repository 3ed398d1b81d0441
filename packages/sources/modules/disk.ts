import { readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { stat } from '../../providers/disk.js';
import { Listings } from './listings.js';

type Kind = 'file' | 'folder' | undefined;

function kindOf(path: string): Kind {
  const found = stat(path);
  if (found?.isFile()) return 'file';
  return found?.isDirectory() ? 'folder' : undefined;
}

function realOf(path: string): string | undefined {
  try {
    return (process.versions.pnp ? realpathSync : realpathSync.native)(path);
  } catch {
    return undefined;
  }
}

/** The file system as one plan sees it: each thing is looked at once, and an editor's unsaved texts come first. */
export class Disk {
  /** The files that were read. */
  readonly files = new Set<string>();
  /** The paths where something was looked for in vain. */
  readonly missing = new Set<string>();
  readonly #unsaved = new Map<string, string>();
  readonly #listings = new Listings();
  readonly #kinds = new Map<string, Kind>();
  readonly #reals = new Map<string, string>();
  readonly #json = new Map<string, unknown>();

  constructor(unsaved: ReadonlyMap<string, string>) {
    for (const [path, text] of unsaved) this.#unsaved.set(path, text).set(this.real(path), text);
  }

  isFile(path: string): boolean {
    return this.#unsaved.has(path) || this.#kind(path) === 'file';
  }

  isFolder(path: string): boolean {
    return this.#kind(path) === 'folder';
  }

  /** The path with its links followed, as far as it exists. */
  real(path: string): string {
    let real = this.#reals.get(path);
    if (real !== undefined) return real;
    const isPlain = this.#listings.at(path) !== undefined;
    const folder = dirname(path);
    real = (isPlain ? undefined : realOf(path)) ?? (folder === path ? path : join(this.real(folder), basename(path)));
    this.#reals.set(path, real);
    return real;
  }

  /** It throws if the file cannot be read. */
  read(path: string): string {
    this.files.add(path);
    const text = this.#unsaved.get(path) ?? readFileSync(path, 'utf8');
    return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
  }

  /** The object in a file, if there is one. */
  json<T extends object>(path: string): T | undefined {
    if (!this.#json.has(path)) {
      try {
        this.#json.set(path, this.isFile(path) ? Object(JSON.parse(this.read(path))) : undefined);
      } catch {
        this.#json.set(path, undefined);
      }
    }
    return this.#json.get(path) as T | undefined;
  }

  #kind(path: string): Kind {
    if (this.#kinds.has(path)) return this.#kinds.get(path);
    const listed = this.#listings.at(path);
    const kind = listed === 'nothing' ? undefined : (listed ?? kindOf(path));
    if (!kind) this.missing.add(path);
    this.#kinds.set(path, kind);
    return kind;
  }
}
