import { join } from 'node:path';
import { MISSING, stateOf, stat, entriesOf } from '../../project/disk.js';

/** One question that a compile asked of the disk, and the answer. While all the answers stand, so does its result. */
export interface Look {
  /** What a file holds, whether a path is a file or a folder or neither, or what a folder holds. */
  asks: 'content' | 'kind' | 'listing';
  path: string;
  seen: string;
}

/** Whether it is a module, a config, a manifest or the like. Logs, caches and editors' backups change all the time. */
export const matters = (path: string): boolean => /\.([cm]?[jt]sx?|jsonc?|ya?ml|properties|env(\.\w+)*)$/i.test(path);

function listing(folder: string, out: string): string {
  const entries = entriesOf(folder).filter((it) => !it.name.startsWith('.') && (!it.isFile() || matters(it.name)));
  const names = entries.map((it) => it.name).filter((name) => join(folder, name) !== out);
  return names.sort().join('/');
}

/** The answer as it is now. `out` is the compile's own file, whose coming into a folder is no news. */
export function answer({ asks, path }: Omit<Look, 'seen'>, out: string): string {
  if (asks === 'content') return stateOf(path);
  if (asks === 'listing') return listing(path, out);
  const found = stat(path);
  if (!found) return MISSING;
  return found.isDirectory() ? 'folder' : 'file';
}

export const anyChanged = (looks: readonly Look[], out: string): boolean =>
  looks.some((it) => answer(it, out) !== it.seen);
