import type { WiringOptions } from '../../planner/options.js';
import type { Survey } from '../../planner/survey.js';
import { formatOf } from '../../providers/formats/formats.js';
import type { Sources } from '../../sources/sources.js';
import type { Page, Span } from '../text/page.js';
import type { Contents } from './contents.js';
import { Snapshot } from './snapshot.js';
import { SourceWatch } from './source-watch.js';

/** Whether `now` is `before` but for one line, which may be new. */
function differOnlyIn(line: Span, now: string, before: string): boolean {
  const [head, tail] = [now.slice(0, line.start), now.slice(line.end)];
  if (before === head + tail.slice(1)) return true;
  const between = before.slice(head.length, before.length - tail.length);
  return before === head + between + tail && !between.includes('\n');
}

/** A file that may be the top of a wiring, with all that it leads to, as it changes. */
export class Config {
  readonly #begin: () => Snapshot;
  #watch: SourceWatch | undefined;
  #watchIsSpent = false;
  #snapshot: Snapshot | undefined;
  /** What was last read and planned. It may be behind. */
  #contents: Contents | undefined;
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
      if (!this.#watch || this.#watchIsSpent || this.#watch.hasChanged()) this.#watch = new SourceWatch(sources);
      this.#watchIsSpent = false;
      return new Snapshot({ ...options, config: path }, texts, this.#watch);
    };
  }

  get now(): Snapshot {
    return (this.#snapshot ??= this.#begin());
  }

  async contents(): Promise<Contents> {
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

  /** The last plans, for what need not be up to the keystroke. */
  async recentSurveys(): Promise<Survey[]> {
    return this.#surveys ?? this.surveys();
  }

  /** Whether a file was a part of it when it was last read. */
  had(path: string): boolean {
    return !!this.#contents?.files.has(path);
  }

  /** The last contents, if all that has changed since is the line that is being typed. */
  contentsDespite(page: Page, line: Span): Contents | undefined {
    const before = this.#contents?.files.get(page.path)?.page;
    if (!before || [...this.#edited].some((it) => it !== page.path)) return undefined;
    return differOnlyIn(line, page.text, before.text) ? this.#contents : undefined;
  }

  /** Takes note that the editor's text of a file has changed. */
  edited(path: string): void {
    // While it is being read again, any config file may have become a part of it.
    const isSettled = this.#contents && !this.#edited.size;
    const isOwn = this.had(path) || (!isSettled && !!formatOf(path));
    const isRead = this.#watch?.restsOn(path);
    const isSource = isRead || (!isOwn && !formatOf(path));
    if (isOwn) this.#edited.add(path);
    // A view has its own copy of each unsaved source, so no later plan may use it, even if none has read that one.
    if (isSource) this.#watchIsSpent = true;
    if (isOwn || isRead || (isSource && !this.#snapshot?.isPlanned)) this.#snapshot = undefined;
  }

  /** Drops what has been read if the disk has changed, and says whether it has. */
  refresh(): boolean {
    const changed = !!(this.#snapshot?.hasChanged() || this.#watch?.hasChanged());
    if (changed) this.forget();
    return changed;
  }

  forget(): void {
    this.#snapshot = this.#contents = this.#watch = undefined;
  }
}
