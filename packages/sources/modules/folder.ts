import { readdirSync, type Dirent } from 'node:fs';
import { stat } from '../../project/disk.js';

export type Kind = 'file' | 'folder' | undefined;

/** A folder that is asked about only this often, as those above a project are, is not worth listing. */
const LOOKS_BEFORE_LISTING = 12;

const folded = (name: string): string => name.normalize().toLowerCase();

function kindOf(path: string): Kind {
  const found = stat(path);
  if (found?.isFile()) return 'file';
  return found?.isDirectory() ? 'folder' : undefined;
}

function list(path: string): Map<string, Dirent> | undefined {
  const entries = new Map<string, Dirent>();
  try {
    for (const it of readdirSync(path, { withFileTypes: true })) entries.set(folded(it.name), it);
    return entries;
  } catch {
    return undefined;
  }
}

/** What is in one folder. A busy one answers from a listing, which is far quicker than a system call for each name. */
export class Folder {
  /** What the system has said. */
  readonly #asked = new Map<string, Kind>();
  #entries: Map<string, Dirent> | undefined;

  /** `path` ends in a separator. */
  constructor(readonly path: string) {}

  kindOf(name: string): Kind {
    if (this.#asked.has(name)) return this.#asked.get(name);
    const listed = this.listed(name);
    if (listed) return listed === 'file' ? listed : undefined;
    const kind = kindOf(this.path + name);
    if (this.#asked.set(name, kind).size === LOOKS_BEFORE_LISTING) this.#entries = list(this.path);
    return kind;
  }

  /** Undefined if only the system can say: for a link, or a name that it may or may not take for another. */
  listed(name: string): 'file' | 'nothing' | undefined {
    if (!this.#entries || !name) return undefined;
    const entry = this.#entries.get(folded(name));
    if (!entry) return 'nothing';
    return entry.name === name && entry.isFile() ? 'file' : undefined;
  }
}
