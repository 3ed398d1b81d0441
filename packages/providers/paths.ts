import { basename, dirname, extname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fail, reason, type Place } from '../runtime/problem.js';

export const slashes = (path: string): string => path.replaceAll('\\', '/');

export const stemOf = (path: string): string => basename(path, extname(path));

// node:path goes through a path letter by letter, which shows in a start with hundreds of modules. These do not.

/** `join`, for a folder whose path is normal and the name of something in it. */
export const childOf = (folder: string, name: string): string => (folder.endsWith(sep) ? folder : folder + sep) + name;

/** `dirname` and `basename`, for a path that is normal. */
export function cutPath(path: string): { folder: string; name: string } {
  const cut = path.lastIndexOf(sep);
  // Roots are left to the library, and Windows has many kinds.
  if (cut <= 0 || sep !== '/') return { folder: dirname(path), name: basename(path) };
  return { folder: path.slice(0, cut), name: path.slice(cut + 1) };
}

/** It is absolute, and no segment is empty, `.` or `..`. Windows has other spellings of one path, so there none is. */
const isNormal = (path: string): boolean => sep === '/' && path.startsWith('/') && !/\/\.{0,2}(\/|$)/.test(path);

/** `join`, for a path that usually leads straight down from the folder. */
export function below(folder: string, path: string): string {
  const plain = childOf(folder, path.startsWith('./') ? path.slice(2) : path);
  return isNormal(plain) ? plain : join(folder, path);
}

/** The path of `file` from `folder`, with forward slashes, if it is inside. */
export function inside(folder: string, file: string): string | undefined {
  // Most paths are normal, and `relative` is slow.
  if (isNormal(folder) && isNormal(file) && folder !== file) {
    return file.startsWith(`${folder}/`) ? file.slice(folder.length + 1) : undefined;
  }
  const path = relative(folder, file);
  return path === '..' || path.startsWith(`..${sep}`) || isAbsolute(path) ? undefined : path.replaceAll(sep, '/');
}

/** A path as messages show it: from the working folder, if it is inside that. */
export const display = (file: string): string => inside(process.cwd(), file) || file;

/** The absolute path for a path, with either kind of slash, or for a file URL. */
export function toPath(given: string | URL, what: string, from = process.cwd(), at: Place = {}): string {
  const text: unknown = typeof given === 'object' ? given?.href : given;
  try {
    if (typeof text !== 'string' || !text || text.includes('\0')) throw new TypeError('it is empty or not text');
    return /^file:/i.test(text) ? fileURLToPath(text) : resolve(from, slashes(text));
  } catch (cause) {
    return fail('invalid-value', `${what} must be a path or a file URL: ${reason(cause)}`, at, { cause });
  }
}
