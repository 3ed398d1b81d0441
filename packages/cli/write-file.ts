import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fail, reason } from '../runtime/problem.js';

/** Writes a file, and the folders above it. */
export function writeOut(file: string, text: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  } catch (cause) {
    fail('file-not-found', `${file} cannot be written: ${reason(cause)}`, {}, { cause });
  }
}
