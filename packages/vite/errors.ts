import { resolve } from 'node:path';
import { slashes } from '../project/paths.js';
import { describe, type Problem } from '../runtime/problem.js';
import type { ViteError } from './api.js';

/** Problems as Vite shows an error: all of them as its message, at the place of the first that has one. */
export function viteError(problems: readonly Problem[], root: string): ViteError {
  const placed = problems.find((it) => it.file);
  const file = placed && slashes(resolve(root, placed.file!));
  // Vite prints the frame itself.
  const message = problems.map((it) => describe(it === placed ? { ...it, excerpt: undefined } : it)).join('\n\n');
  const loc = file && placed.line ? { file, line: placed.line, column: placed.column ?? 1 } : undefined;
  // A stack would lead into castlist, and away from the config.
  return { message, stack: '', plugin: 'castlist', id: file, loc, frame: placed?.excerpt };
}

export function throwOn(problems: readonly Problem[], root: string): void {
  if (!problems.length) return;
  const error = viteError(problems, root);
  throw Object.assign(new Error(), error, { name: 'CastlistError', stack: `CastlistError: ${error.message}` });
}
