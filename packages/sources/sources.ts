import { DiskView } from '../project/disk-view.js';
import { SourceReader } from './source-reader.js';
import { ParsedFile } from './syntax/parsed-file.js';
import { loadParser, type Parse } from './syntax/parser.js';
import type { SourceFile } from './syntax/lexical-scope.js';

/** Keeps parsed files from one plan to the next. Import this file dynamically: most starts need no parser. */
export class Sources {
  readonly #parse: Parse;
  readonly #parsed = new Map<string, SourceFile>();

  static async open(): Promise<Sources> {
    return new Sources(await loadParser());
  }

  private constructor(parse: Parse) {
    this.#parse = parse;
  }

  /** A reader keeps what it has read, so make a new one for each plan. */
  reader(disk = new DiskView()): SourceReader {
    return new SourceReader(disk, (path, text) => this.#file(path, text));
  }

  /** Parses a file unless its text is unchanged. A modification time would miss a second edit within one tick. */
  #file(path: string, text: string): SourceFile {
    if (this.#parsed.get(path)?.text !== text) this.#parsed.set(path, new ParsedFile(path, text, this.#parse));
    return this.#parsed.get(path)!;
  }
}
