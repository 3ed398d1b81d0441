import { basename, dirname, extname, isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fail, reason, type Place } from '../runtime/problem.js';

// How a path is spelt, worked out from its text alone. On Windows `c:\App` and `C:\app` are one folder, so paths are
// compared with `inside` and `isSamePath`, which know that. `real` in disk.ts asks the disk for its own spelling.

export const slashes = (path: string): string => path.replaceAll('\\', '/');

/** Whether this system usually takes `Admin` and `admin` for one file, so that a glob must too. */
export const ignoresCase = process.platform === 'win32' || process.platform === 'darwin';

/** The name of a file without its last extension. */
export const stemOf = (path: string): string => basename(path, extname(path));

/** A folder, and then each folder above it. */
export function* upFrom(folder: string): Generator<string> {
  for (let at = folder; ; at = dirname(at)) {
    yield at;
    if (dirname(at) === at) return;
  }
}

/** The path of `file` from `folder`, with forward slashes. Undefined if the file is outside, or on another drive. */
export function inside(folder: string, file: string): string | undefined {
  const path = relative(folder, file);
  return path === '..' || path.startsWith(`..${sep}`) || isAbsolute(path) ? undefined : path.replaceAll(sep, '/');
}

/** The path by which a file in `folder` names `file`: `./a`, `../a` or, for a file on another drive, `D:/a`. */
export function pathFrom(folder: string, file: string): string {
  const path = slashes(relative(folder, file));
  return isAbsolute(path) || path.startsWith('../') ? path : `./${path}`;
}

export const isSamePath = (one: string, other: string): boolean => relative(one, other) === '';

/**
 * `path`, with the drive and folders that it shares with `model` spelt as they are in `model`. Node keeps a module under
 * the spelling by which it was imported, so on Windows another spelling would load a second copy.
 */
export function speltLike(path: string, model: string): string {
  const shared = [...upFrom(model)].find((folder) => inside(folder, path) !== undefined);
  return shared === undefined ? path : resolve(shared, relative(shared, path));
}

/** A path as messages show it: from the working folder, if it is inside that. */
export const display = (file: string): string => inside(process.cwd(), file) || file;

/** The absolute path for a path, with either kind of slash, or for a file URL. `what` names it in the error. */
export function toPath(given: string | URL, what: string, from = process.cwd(), at: Place = {}): string {
  const text: unknown = typeof given === 'object' ? given?.href : given;
  try {
    if (typeof text !== 'string' || !text || text.includes('\0')) throw new TypeError('it is empty or not text');
    return /^file:/i.test(text) ? fileURLToPath(text) : resolve(from, slashes(text));
  } catch (cause) {
    return fail('invalid-value', `${what} must be a path or a file URL: ${reason(cause)}`, at, { cause });
  }
}
