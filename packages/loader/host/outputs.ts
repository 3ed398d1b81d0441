import { basename, dirname, join, sep } from 'node:path';
import { once } from '../../model/groups.js';
import { real, stat } from '../../project/disk.js';
import { speltLike } from '../../project/paths.js';
import type { Folders } from '../folders.js';

/**
 * Finds what a compiler made of a source. When `dist/main.js` is running, the application has `dist/horse.js`, even if
 * the config says `roots: [src]`. That `src/main.ts` exists shows how the two trees line up, whichever compiler and
 * settings made them.
 */
export class Outputs {
  readonly #running: string;
  readonly #folders: Folders;
  readonly #twins = new Map<string, string | undefined>();

  constructor(running: string, folders: Folders) {
    this.#running = running;
    this.#folders = folders;
  }

  /** The output for `source`, if the running module is part of the same output. */
  of(source: string): string | undefined {
    const folder = dirname(source);
    const twin = once(this.#twins, folder, () => this.#twinOf(speltLike(real(folder), this.#running)));
    return twin && this.#folders.module(twin, basename(source));
  }

  /** The output folder for a folder of sources. Their top is looked for from above, as any folder may have an index. */
  #twinOf(folder: string): string | undefined {
    // The running module is a source itself, or was built beside its own.
    if (this.#folders.hasSource(dirname(this.#running), basename(this.#running))) return undefined;
    const [sources, running] = [folder.split(sep), this.#running.split(sep)];
    const shared = running.findIndex((segment, index) => segment !== sources[index]);
    for (let depth = shared; depth > 0 && depth <= sources.length; depth++) {
      const top = sources.slice(0, depth).join(sep) + sep;
      // Another package of a workspace has an index.ts too, and an output of its own.
      if (depth > shared && stat(join(top, 'package.json'))) break;
      for (let cut = shared + 1; cut < running.length; cut++) {
        const twin = join(running.slice(0, cut).join(sep), ...sources.slice(depth));
        if (this.#folders.hasSource(top, running.slice(cut).join('/')) && stat(twin)) return twin;
      }
    }
    return undefined;
  }
}
