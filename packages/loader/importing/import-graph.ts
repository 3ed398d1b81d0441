import { dirname, isAbsolute, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { once } from '../../model/groups.js';
import { readText, real, stat } from '../../project/disk.js';
import { inNodeModules } from '../../project/file-kinds.js';
import { ownFolder } from '../host/caller.js';

// Finds where a module threw as it was imported, and whether that was within an import cycle.

export interface Frame {
  file: string;
  line: number;
}

/** The frames of an error's stack that are in the application's files, innermost first. */
export function framesOf(error: unknown): Frame[] {
  const frames: Frame[] = [];
  const stack = String((error as Error | undefined)?.stack);
  for (const [, place, line] of stack.matchAll(/^\s*at (?:async )?(?:(?!\/|file:).*? \()?(.+):(\d+):\d+\)?$/gm)) {
    const file = place!.startsWith('file:///') ? fileURLToPath(place!) : place!;
    // Beyond castlist's frames are those of its caller.
    if (file.startsWith(ownFolder() + sep)) break;
    if (isAbsolute(file) && stat(file)?.isFile()) frames.push({ file, line: Number(line) });
  }
  return frames;
}

/** Finds the file that a specifier means in a folder. */
export type Follow = (specifier: string, folder: string) => Promise<string | undefined>;

const COMMENT = /^\s*\/\*[^]*?\*\/|^\s*\/\/.*/gm;
const IMPORT =
  /(?:\b(?:import|export)(?!\s+type\b)\b(?:[\p{ID_Continue}$\s{},*]*?\bfrom)?|\brequire\s*\()\s*['"](.+?)['"]/gu;

/** The imports among the application's files. They are read off the text, which is enough for a hint. */
export class ImportGraph {
  readonly #follow: Follow;
  readonly #imports = new Map<string, Promise<string[]>>();

  constructor(follow: Follow) {
    this.#follow = follow;
  }

  /** The shortest chain of imports from a file back to itself, with that file at both ends. */
  async cycleThrough(file: string): Promise<string[] | undefined> {
    const start = real(file);
    const chains = new Map([[start, [start]]]);
    for (const [from, chain] of chains) {
      for (const next of await once(this.#imports, from, () => this.#read(from))) {
        if (next === start) return [...chain, start];
        if (!chains.has(next)) chains.set(next, [...chain, next]);
      }
    }
    return undefined;
  }

  async #read(file: string): Promise<string[]> {
    const files = [];
    for (const [, specifier] of readText(file).replace(COMMENT, '').matchAll(IMPORT)) {
      const found = await this.#follow(specifier!, dirname(file));
      // No installed package imports the application.
      if (found && (specifier!.startsWith('.') || !inNodeModules(found))) files.push(real(found));
    }
    return files;
  }
}
