import { basename, dirname, join, sep } from 'node:path';
import { once } from '../../model/groups.js';
import { real, stat } from '../../project/disk.js';
import { speltLike } from '../../project/paths.js';
import type { Folders } from '../folders.js';

/**
 * Maps a source to its built file. When `dist/main.js` is running, the application has imported `dist/horse.js`, even
 * if the config says `roots: [src]`. The two trees are lined up by finding `src/main.ts`, so this works for any
 * compiler.
 */
export class BuiltFiles {
  readonly #running: string;
  readonly #folders: Folders;
  readonly #outputFolders = new Map<string, string | undefined>();

  constructor(running: string, folders: Folders) {
    this.#running = running;
    this.#folders = folders;
  }

  /** The built file for `source`, if the running module belongs to the same build. */
  of(source: string): string | undefined {
    const folder = dirname(source);
    const output = once(this.#outputFolders, folder, () =>
      this.#outputFolderOf(speltLike(real(folder), this.#running)),
    );
    return output && this.#folders.module(output, basename(source));
  }

  /** The output folder for a folder of sources. It searches from the top, since any folder may have an index.ts. */
  #outputFolderOf(folder: string): string | undefined {
    // The running module is a source itself, or was built beside its own.
    if (this.#folders.hasSource(dirname(this.#running), basename(this.#running))) return undefined;
    const [sources, running] = [folder.split(sep), this.#running.split(sep)];
    const shared = running.findIndex((segment, index) => segment !== sources[index]);
    for (let depth = shared; depth > 0 && depth <= sources.length; depth++) {
      const top = sources.slice(0, depth).join(sep) + sep;
      // Another package of a workspace has an index.ts too, and an output of its own.
      if (depth > shared && stat(join(top, 'package.json'))) break;
      for (let cut = shared + 1; cut < running.length; cut++) {
        const output = join(running.slice(0, cut).join(sep), ...sources.slice(depth));
        if (this.#folders.hasSource(top, running.slice(cut).join('/')) && stat(output)) return output;
      }
    }
    return undefined;
  }
}
