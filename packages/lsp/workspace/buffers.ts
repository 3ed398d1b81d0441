import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Location } from 'vscode-languageserver';
import { realInFolder } from '../../project/disk.js';
import { inside } from '../../project/paths.js';
import type { Place } from '../../runtime/problem.js';

/** Resolves the links in a path's folder. A link to a file is kept, since its overlays and roots lie beside it. */
export const canonical = (path: string): string => realInFolder(resolve(path));

/** Undefined for what is no file, such as an editor's scratch buffer or its view of an old commit. */
export function pathOf(uri: string): string | undefined {
  try {
    return canonical(fileURLToPath(uri));
  } catch {
    return undefined;
  }
}

/** The texts of the files that are open in the editor, and the URIs by which it knows files. */
export class Buffers {
  /** By path. */
  readonly texts = new Map<string, string>();
  /** The workspace's folders with links followed, each with the editor's own path for it. */
  readonly folders = new Map<string, string>();
  readonly #opened = new Map<string, { uri: string; version: number }>();

  set(path: string, uri: string, version: number, text: string): void {
    this.texts.set(path, text);
    this.#opened.set(path, { uri, version });
  }

  close(path: string): void {
    this.texts.delete(path);
    this.#opened.delete(path);
  }

  versionOf(path: string): number | undefined {
    return this.#opened.get(path)?.version;
  }

  /** The URI as the editor would spell it. It takes the same file under another symbolic link for a different file. */
  uriOf(path: string): string {
    const opened = this.#opened.get(path);
    if (opened) return opened.uri;
    for (const [folder, shown] of this.folders) {
      const within = inside(folder, path);
      if (within !== undefined) return pathToFileURL(join(shown, within)).href;
    }
    return pathToFileURL(path).href;
  }

  /** The start of a declaration in a source. */
  locationOf({ file, line = 1, column = 1 }: Place): Location {
    const path = canonical(file!);
    const mark = line === 1 && this.texts.get(path)?.startsWith('\uFEFF') ? 1 : 0;
    const start = { line: line - 1, character: column - 1 + mark };
    return { uri: this.uriOf(path), range: { start, end: start } };
  }
}
