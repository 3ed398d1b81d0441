import { dirname, relative } from 'node:path';
import { withoutExtension } from '../project/file-kinds.js';
import { inside, pathFrom, slashes } from '../project/paths.js';

/** The deepest folder that holds all of `folders`. */
export function commonFolder(folders: readonly string[]): string | undefined {
  let [common] = folders;
  while (common && dirname(common) !== common && folders.some((it) => inside(common!, it) === undefined)) {
    common = dirname(common);
  }
  return common;
}

/** A module as a config names it, such as `./mail/smtp`. */
export const modulePath = (root: string, file: string): string => withoutExtension(pathFrom(root, file));

/** The `roots` of the config at `path` whose names start from `root`. Its own folder need not be said. */
export const rootsFor = (path: string, root: string): string[] =>
  [slashes(relative(dirname(path), root))].filter(Boolean);
