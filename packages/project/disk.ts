import { readdirSync, readFileSync, realpathSync, statSync, type Dirent, type Stats } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isSamePath } from './paths.js';

// All that a plan reads from disk passes through here, so that a watcher can learn what the plan depends on.

/** What was read of a path: a file's content, whether it is a file or a folder or neither, or a folder's entries. */
export type Aspect = 'content' | 'kind' | 'listing';

let listener: ((aspect: Aspect, path: string) => void) | undefined;

/** Has `listen` called before each read from now on. This is for a process that makes one plan and ends. */
export function onEveryRead(listen: typeof listener): void {
  listener = listen;
}

/** Tells the listener of a read. Call it for what a library reads by itself. */
export const noteRead = (aspect: Aspect, path: string): void => listener?.(aspect, path);

/** Undefined for a path that holds nothing, that leads through a file, or that we may not see. */
export function stat(path: string): Stats | undefined {
  noteRead('kind', path);
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** A folder that cannot be listed has no entries. */
export function entriesOf(folder: string): Dirent[] {
  noteRead('listing', folder);
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Throws if the file cannot be read. */
export function readBytes(path: string): Buffer {
  noteRead('content', path);
  return readFileSync(path);
}

export const withoutByteOrderMark = (text: string): string => text.replace(/^\uFEFF/, '');

/** The text of a UTF-8 file. Throws if the file cannot be read. */
export const readText = (path: string): string => withoutByteOrderMark(readBytes(path).toString());

/** The disk's own spelling of a path, as far as the path exists: links followed, and letter case as it is stored. */
export function real(path: string): string {
  try {
    // Only Yarn's version of the function sees into its archives.
    return (process.versions.pnp ? realpathSync : realpathSync.native)(path);
  } catch {
    return dirname(path) === path ? path : realInFolder(path);
  }
}

/** The same for the folders of a path alone, so that a link to a file stays itself. */
export const realInFolder = (path: string): string => join(real(dirname(path)), basename(path));

/** A path in the letter case that the disk stores. One that leads through a link is left as it is. */
export function inStoredCase(path: string): string {
  const stored = process.platform === 'win32' ? real(path) : path;
  return isSamePath(stored, path) ? stored : path;
}

/** The state of a file that is not there, as may happen in the middle of a save. */
export const MISSING = ':missing';
/** Ends the state of a file that holds nothing, or just blanks and a byte-order mark. */
export const BLANK = ':blank';

/** A longer file is taken to have content, so that polling need not read it. */
const LONGEST_BLANK = 64;

const isBlank = (path: string): boolean =>
  /^(\xEF\xBB\xBF|\xFF\xFE|\xFE\xFF)?[\s\0]*$/.test(readFileSync(path, 'latin1'));

/** A text that changes whenever a file does. It follows links, so that a swapped link shows as a change. */
export function stateOf(path: string): string {
  let state = MISSING;
  try {
    const it = statSync(path);
    state = [it.ino, it.mtimeMs, it.ctimeMs, it.size].join();
    return it.isFile() && it.size <= LONGEST_BLANK && isBlank(path) ? state + BLANK : state;
  } catch {
    return state;
  }
}
