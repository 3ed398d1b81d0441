import { basename, extname, isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fail, reason, type Place } from '../runtime/problem.js';

export const slashes = (path: string): string => path.replaceAll('\\', '/');

export const stemOf = (path: string): string => basename(path, extname(path));

/** The path of `file` from `folder`, with forward slashes, if it is inside. */
export function inside(folder: string, file: string): string | undefined {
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
