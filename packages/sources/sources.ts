import { Disk } from './modules/disk.js';
import { Reader } from './reader.js';
import { ParsedFile } from './syntax/file.js';
import { loadParser, type Parse } from './syntax/parser.js';
import type { SourceFile } from './syntax/scope.js';

/** Keeps parsed files from one plan to the next. Import this file only when it is needed. */
export class Sources {
  readonly #parse: Parse;
  readonly #unsaved: ReadonlyMap<string, string>;
  readonly #parsed = new Map<string, SourceFile>();

  /** `unsaved` has the texts that stand in for files, by absolute path. It may change between readers. */
  static async open(unsaved: ReadonlyMap<string, string> = new Map()): Promise<Sources> {
    return new Sources(await loadParser(), unsaved);
  }

  private constructor(parse: Parse, unsaved: ReadonlyMap<string, string>) {
    this.#parse = parse;
    this.#unsaved = unsaved;
  }

  /** A view of the files as they are now. It never looks twice, so make a new one for each plan. */
  reader(): Reader {
    return new Reader(new Disk(this.#unsaved), (path, text) => this.#file(path, text));
  }

  /** The text is compared, and not the time, which a quick second edit may leave as it was. */
  #file(path: string, text: string): SourceFile {
    let file = this.#parsed.get(path);
    if (file?.text !== text) this.#parsed.set(path, (file = new ParsedFile(path, text, this.#parse)));
    return file;
  }
}
