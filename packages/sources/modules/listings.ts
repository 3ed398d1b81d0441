import { readdirSync, type Dirent } from 'node:fs';
import { sep } from 'node:path';

/** A folder that is asked about only this often, as those above a project are, is not worth listing. */
const LOOKS_BEFORE_LISTING = 12;

const folded = (name: string): string => name.normalize().toLowerCase();

/** Answers for the busy folders from one listing each, which is far quicker than a system call for each path. */
export class Listings {
  readonly #looks = new Map<string, number>();
  readonly #entries = new Map<string, Map<string, Dirent> | undefined>();

  /** Undefined if only the system can say: for a link, or a name that it may or may not take for another. */
  at(path: string): 'file' | 'nothing' | undefined {
    const cut = path.lastIndexOf(sep) + 1;
    const entries = this.#of(path.slice(0, cut));
    if (!entries) return undefined;
    const name = path.slice(cut);
    const entry = entries.get(folded(name));
    if (!entry) return name ? 'nothing' : undefined;
    return entry.name === name && entry.isFile() ? 'file' : undefined;
  }

  #of(folder: string): Map<string, Dirent> | undefined {
    const looks = (this.#looks.get(folder) ?? 0) + 1;
    this.#looks.set(folder, looks);
    if (looks === LOOKS_BEFORE_LISTING) this.#entries.set(folder, list(folder));
    return this.#entries.get(folder);
  }
}

function list(folder: string): Map<string, Dirent> | undefined {
  try {
    return new Map(readdirSync(folder, { withFileTypes: true }).map((it) => [folded(it.name), it]));
  } catch {
    return undefined;
  }
}
