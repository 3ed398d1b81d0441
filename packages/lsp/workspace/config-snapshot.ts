import { checkSurveys, type CheckResult } from '../../checker/check.js';
import { settle, type WiringOptions } from '../../planner/options.js';
import { Surveyor, type Survey } from '../../planner/survey.js';
import { ConfigContents } from './config-contents.js';
import type { SourceWatch } from './source-watch.js';
import { TolerantFiles } from './tolerant-files.js';

/** A config at one moment. Each stage is worked out when it is first asked for, and then kept. */
export class ConfigSnapshot {
  /** Its plans are made, so it will read no further source. */
  isPlanned = false;
  readonly #options: WiringOptions;
  readonly #files: TolerantFiles;
  readonly #sources: SourceWatch;
  #contents: Promise<ConfigContents> | undefined;
  #surveys: Promise<Survey[]> | undefined;
  #checkResult: Promise<CheckResult> | undefined;

  constructor(options: WiringOptions, texts: ReadonlyMap<string, string>, sources: SourceWatch) {
    this.#options = options;
    this.#files = new TolerantFiles(new Map(texts));
    this.#sources = sources;
  }

  contents(): Promise<ConfigContents> {
    return (this.#contents ??= ConfigContents.read(settle(this.#options), this.#files));
  }

  /** The plan of each environment, with as much of a broken file as can be made out. */
  surveys(): Promise<Survey[]> {
    return (this.#surveys ??= this.#survey(this.#files));
  }

  /** What `check --no-import` would say. A guess at a broken file has no part in that. */
  checkResult(): Promise<CheckResult> {
    return (this.#checkResult ??= this.contents().then(async ({ files }) => {
      const guessed = [...files.values()].some(({ broken }) => broken);
      return checkSurveys(await (guessed ? this.#survey(this.#files.strict()) : this.surveys()), this.#options);
    }));
  }

  /** Whether a config file, or the list of them in a folder or of a glob, is now different on disk. */
  hasChanged(): boolean {
    return [...this.#files.probes.values()].some((probe) => probe.look() !== probe.seen);
  }

  async #survey(files: TolerantFiles): Promise<Survey[]> {
    // The contents come first, since they count the files that are asked for.
    await this.contents();
    const surveys = await new Surveyor({ ...this.#options, noImport: true, files, sources: this.#sources.view }).all();
    this.#sources.planned(surveys);
    this.isPlanned ||= files === this.#files;
    return surveys;
  }
}
