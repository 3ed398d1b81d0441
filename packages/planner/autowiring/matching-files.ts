import type * as Tinyglobby from 'tinyglobby';
import { hostRequire } from '../../loader/host/caller.js';
import { entriesOf } from '../../providers/disk.js';
import { childOf } from '../../providers/paths.js';

// To import CommonJS, Node must first load a lexer, so requiring takes half the time.
const tinyglobby = (): typeof Tinyglobby => hostRequire()('tinyglobby');

/** A glob that asks only how a name ends, in one folder or at any depth: `*`, `*.ts`, `*.service.{ts,js}`. */
const BY_ENDING = /^(\*\*\/)?\*([\w.-]*)(?:\{(\w+(?:,\w+)+)\})?$/;

/** Undefined if there is a link on the way, which may lead in a circle. */
function filesEnding(endings: readonly string[], top: string, isDeep: boolean): string[] | undefined {
  const files: string[] = [];
  const folders = [''];
  for (const folder of folders) {
    for (const entry of entriesOf(childOf(top, folder))) {
      const { name } = entry;
      if (name.startsWith('.') || name === 'node_modules') continue;
      if (entry.isSymbolicLink()) return undefined;
      if (isDeep && entry.isDirectory()) folders.push(`${folder}${name}/`);
      if (entry.isFile() && endings.some((it) => name.endsWith(it))) files.push(folder + name);
    }
  }
  return files;
}

function withoutLibrary(glob: string, folder: string): string[] | undefined {
  const [, deep, ending, options = ''] = BY_ENDING.exec(glob) ?? [];
  if (ending === undefined) return undefined;
  const endings = options.split(',').map((it) => ending + it);
  return filesEnding(endings, folder, !!deep);
}

/**
 * The paths from `folder` of the files that `glob` matches, outside `node_modules`. The library takes longer to load than
 * hundreds of files take to list, so it is left for the globs and the folders that need it.
 */
export function matchingFiles(glob: string, folder: string): string[] {
  return (
    withoutLibrary(glob, folder) ??
    tinyglobby().globSync(glob, { cwd: folder, expandDirectories: false, ignore: ['**/node_modules/**'] })
  );
}
