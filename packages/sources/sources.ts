import { Disk } from './modules/disk.js';
import { SourceReader } from './source-reader.js';
import { ParsedFile } from './syntax/parsed-file.js';
import { loadParser, type Parse } from './syntax/parser.js';
import type { SourceFile } from './syntax/lexical-scope.js';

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
  reader(): SourceReader {
    return new SourceReader(new Disk(this.#unsaved), (path, text) => this.#file(path, text));
  }

  /** Parses a file unless its text is unchanged. A modification time would miss a second edit within one tick. */
  #file(path: string, text: string): SourceFile {
    if (this.#parsed.get(path)?.text !== text) this.#parsed.set(path, new ParsedFile(path, text, this.#parse));
    return this.#parsed.get(path)!;
  }
}
