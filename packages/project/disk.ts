import { realpathSync, statSync, readdirSync, readFileSync, type Stats, type Dirent } from 'node:fs';
import { dirname } from 'node:path';

/** Undefined for a path that holds nothing, that leads through a file, or that we may not see. */
export function stat(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export const real = (path: string): string => (stat(path) ? realpathSync.native(path) : path);

/** A folder that cannot be listed has none. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** A folder, and each one above it. */
export function* upFrom(folder: string): Generator<string> {
  for (let at = folder; ; at = dirname(at)) {
    yield at;
    if (dirname(at) === at) return;
  }
}

/** The state of a file that is not there, as one may not be in the middle of a save. */
export const MISSING = ':missing';
/** Ends the state of a file that holds nothing, or just blanks and a byte-order mark. */
export const BLANK = ':blank';

/** A longer file is not read at each look. */
const LONGEST_BLANK = 64;

const isBlank = (path: string): boolean =>
  /^(\xEF\xBB\xBF|\xFF\xFE|\xFE\xFF)?[\s\0]*$/.test(readFileSync(path, 'latin1'));

/** Follows links, so that a swapped link shows as another file. */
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
