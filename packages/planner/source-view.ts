import type { SourceReader } from '../sources/source-reader.js';
import type { Sources } from '../sources/sources.js';

const NOTHING: ReadonlySet<string> = new Set();

/** The application's sources as they are at one time. No parser is loaded, and no file read, until a plan asks. */
export class SourceView {
  readonly #kept: Sources | undefined;
  #opening: Promise<SourceReader> | undefined;
  #reader: SourceReader | undefined;

  /** Whoever plans again and again gives `kept`, so that only what has changed is parsed again. */
  constructor(kept?: Sources) {
    this.#kept = kept;
  }

  reader(): Promise<SourceReader> {
    return (this.#opening ??= this.#open());
  }

  /** The absolute paths of the files that have been read. */
  get files(): ReadonlySet<string> {
    return this.#reader?.files ?? NOTHING;
  }

  /** The paths where a file was looked for in vain. */
  get missing(): ReadonlySet<string> {
    return this.#reader?.missing ?? NOTHING;
  }

  async #open(): Promise<SourceReader> {
    const sources = this.#kept ?? (await (await import('../sources/sources.js')).Sources.open());
    return (this.#reader = sources.reader());
  }
}
