import type { WiringOptions } from '../../planner/wiring-options.js';
import { SourceView } from '../../planner/source-view.js';
import type { Survey } from '../../planner/survey.js';
import { DiskView } from '../../project/disk-view.js';
import { ReadLog } from '../../project/read-log.js';
import { formatOf } from '../../providers/formats/formats.js';
import type { Sources } from '../../sources/sources.js';
import type { ConfigDocument, Span } from '../text/config-document.js';
import type { ConfigContents } from './config-contents.js';
import { ConfigSnapshot } from './config-snapshot.js';

/** Whether `now` is `before` but for one line, which may be new. */
function differOnlyIn(line: Span, now: string, before: string): boolean {
  const [head, tail] = [now.slice(0, line.start), now.slice(line.end)];
  if (before === head + tail.slice(1)) return true;
  const between = before.slice(head.length, before.length - tail.length);
  return before === head + between + tail && !between.includes('\n');
}

/** An entry config with its imports and overlays. It caches a snapshot of them, and drops that when a file changes. */
export class WatchedConfig {
  readonly #begin: () => ConfigSnapshot;
  /** The sources, kept across edits of the config, and what was read of them. Not every editor reports changes on disk. */
  #sources: { view: SourceView; log: ReadLog } | undefined;
  #sourcesAreStale = false;
  #snapshot: ConfigSnapshot | undefined;
  /** The last contents and plans, which may be stale. */
  #contents: ConfigContents | undefined;
  #surveys: Survey[] | undefined;
  /** The files that have been edited since `#contents` was read. */
  readonly #edited = new Set<string>();

  constructor(
    readonly path: string,
    options: WiringOptions,
    texts: ReadonlyMap<string, string>,
    sources: Sources,
  ) {
    this.#begin = () => {
      if (!this.#sources || this.#sourcesAreStale || this.#sources.log.hasChanged()) {
        const log = new ReadLog();
        this.#sources = { view: new SourceView(sources, new DiskView(texts, log)), log };
      }
      this.#sourcesAreStale = false;
      return new ConfigSnapshot({ ...options, config: path }, texts, this.#sources.view);
    };
  }

  get now(): ConfigSnapshot {
    return (this.#snapshot ??= this.#begin());
  }

  async contents(): Promise<ConfigContents> {
    const { now } = this;
    const contents = await now.contents();
    if (now === this.#snapshot) {
      this.#contents = contents;
      this.#edited.clear();
    }
    return contents;
  }

  async surveys(): Promise<Survey[]> {
    return (this.#surveys = await this.now.surveys());
  }

  /** The last plans even if they are stale, for completion, which must not wait for new ones. */
  async recentSurveys(): Promise<Survey[]> {
    return this.#surveys ?? this.surveys();
  }

  /** Whether a file was part of this config when that was last read. */
  includesFile(path: string): boolean {
    return !!this.#contents?.files.has(path);
  }

  /** The last contents, if all that has changed since is the line that is being typed. */
  contentsIgnoringLine(document: ConfigDocument, line: Span): ConfigContents | undefined {
    const before = this.#contents?.files.get(document.path)?.document;
    if (!before || [...this.#edited].some((it) => it !== document.path)) return undefined;
    return differOnlyIn(line, document.text, before.text) ? this.#contents : undefined;
  }

  /** Takes note that the editor's text of a file has changed. */
  edited(path: string): void {
    // Until the config has been read again, any config file might have become part of it.
    const isSettled = this.#contents && !this.#edited.size;
    const isOwn = this.includesFile(path) || (!isSettled && !!formatOf(path));
    const isRead = this.#sources?.log.has(path);
    const isSource = isRead || (!isOwn && !formatOf(path));
    if (isOwn) this.#edited.add(path);
    // A source view holds copies of all unsaved sources, so any edit of one makes it stale.
    if (isSource) this.#sourcesAreStale = true;
    if (isOwn || isRead || (isSource && !this.#snapshot?.isPlanned)) this.#snapshot = undefined;
  }

  /** Drops what has been read if the disk has changed, and says whether it has. */
  refresh(): boolean {
    const changed = !!(this.#snapshot?.hasChanged() || this.#sources?.log.hasChanged());
    if (changed) this.forget();
    return changed;
  }

  forget(): void {
    this.#snapshot = this.#contents = this.#sources = undefined;
  }
}
