import { Disk } from './modules/disk.js';
import { Reader } from './reader.js';
import type { SourceFile } from './syntax/file.js';

/** Keeps parsed files from one plan to the next. Import this file only when it is needed, since it loads the parser. */
export class Sources {
  readonly #parsed = new Map<string, SourceFile>();
  readonly #unsaved: ReadonlyMap<string, string>;

  /** `unsaved` has the texts that stand in for files, by absolute path. It may change between readers. */
  constructor(unsaved: ReadonlyMap<string, string> = new Map()) {
    this.#unsaved = unsaved;
  }

  /** A view of the files as they are now. It never looks twice, so make a new one for each plan. */
  reader(): Reader {
    return new Reader(new Disk(this.#unsaved), this.#parsed);
  }
}
