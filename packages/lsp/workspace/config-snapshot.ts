import { checkSurveys, type CheckResult } from '../../checker/check.js';
import { settle, type WiringOptions } from '../../planner/wiring-options.js';
import type { SourceView } from '../../planner/source-view.js';
import { Surveyor, type Survey } from '../../planner/survey.js';
import { ConfigContents } from './config-contents.js';
import { TolerantFiles } from './tolerant-files.js';

/** A config at one moment. Each stage is worked out when it is first asked for, and then kept. */
export class ConfigSnapshot {
  /** True once the plans are made, after which no further source file is read. */
  isPlanned = false;
  readonly #options: WiringOptions;
  readonly #files: TolerantFiles;
  readonly #sources: SourceView;
  #contents: Promise<ConfigContents> | undefined;
  #surveys: Promise<Survey[]> | undefined;
  #checkResult: Promise<CheckResult> | undefined;

  constructor(options: WiringOptions, texts: ReadonlyMap<string, string>, sources: SourceView) {
    this.#options = options;
    this.#files = new TolerantFiles(new Map(texts));
    this.#sources = sources;
  }

  contents(): Promise<ConfigContents> {
    return (this.#contents ??= ConfigContents.read(settle(this.#options), this.#files));
  }

  /** The plan of each environment, using the best-effort tree of a file that does not parse. */
  surveys(): Promise<Survey[]> {
    return (this.#surveys ??= this.#survey(this.#files));
  }

  /** The result of `check --no-import`. It uses no best-effort tree, so that it reports just what the command would. */
  checkResult(): Promise<CheckResult> {
    return (this.#checkResult ??= this.contents().then(async ({ files }) => {
      const guessed = [...files.values()].some(({ broken }) => broken);
      return checkSurveys(await (guessed ? this.#survey(this.#files.strict()) : this.surveys()), this.#options);
    }));
  }

  /** Whether a config file, or the list of them in a folder or of a glob, is now different on disk. */
  hasChanged(): boolean {
    return this.#files.log.hasChanged();
  }

  async #survey(files: TolerantFiles): Promise<Survey[]> {
    // Read the contents first: they record which files are requested, and planning would add to that record.
    await this.contents();
    const surveys = await new Surveyor({ ...this.#options, noImport: true, files, sources: this.#sources }).all();
    this.isPlanned ||= files === this.#files;
    return surveys;
  }
}
