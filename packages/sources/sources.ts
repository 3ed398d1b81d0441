import { Disk } from './modules/disk.js';
import { Reader } from './reader.js';
import { ParsedFile } from './syntax/file.js';
import { loadParser, type Parse } from './syntax/parser.js';
import type { SourceFile } from './syntax/scope.js';
import { treesOf, type FileText } from './syntax/trees.js';

/** Keeps parsed files from one plan to the next. Import this file only when it is needed. */
export class Sources {
  readonly #parse: Parse;
  readonly #unsaved: ReadonlyMap<string, string> | undefined;
  readonly #parsed = new Map<string, SourceFile>();

  /** An editor gives `unsaved`, the texts that stand in for files, by absolute path. It may change between readers. */
  static async open(unsaved?: ReadonlyMap<string, string>): Promise<Sources> {
    return new Sources(await loadParser(), unsaved);
  }

  private constructor(parse: Parse, unsaved: ReadonlyMap<string, string> | undefined) {
    this.#parse = parse;
    this.#unsaved = unsaved;
  }

  /** A view of the files as they are now. It never looks twice, so make a new one for each plan. */
  reader(): Reader {
    return new Reader(new Disk(this.#unsaved), (files, inFull) => this.#files(files, inFull));
  }

  /** The text is compared, and not the time, which a quick second edit may leave as it was. */
  #files(files: readonly FileText[], inFull: boolean): SourceFile[] {
    const changed = files.filter(({ path, text }) => this.#parsed.get(path)?.text !== text);
    for (const it of treesOf(changed, this.#parse, inFull)) this.#parsed.set(it.file.path, new ParsedFile(it));
    return files.map(({ path }) => this.#parsed.get(path)!);
  }
}
