import { DiskView } from '../project/disk-view.js';
import type { SourceReader } from '../sources/source-reader.js';
import type { Sources } from '../sources/sources.js';

/** The application's sources as they are at one time. No parser is loaded, and no file read, until a plan asks. */
export class SourceView {
  readonly #kept: Sources | undefined;
  #reader: Promise<SourceReader> | undefined;

  /** A caller that plans repeatedly passes the same `kept` each time, so that only changed files are parsed again. */
  constructor(
    kept?: Sources,
    readonly disk = new DiskView(),
  ) {
    this.#kept = kept;
  }

  reader(): Promise<SourceReader> {
    return (this.#reader ??= this.#open());
  }

  async #open(): Promise<SourceReader> {
    const sources = this.#kept ?? (await (await import('../sources/sources.js')).Sources.open());
    return sources.reader(this.disk);
  }
}
