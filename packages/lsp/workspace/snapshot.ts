import { dirname, join } from 'node:path';
import { judge, type CheckResult } from '../../checker/check.js';
import { Folders } from '../../loader/folders.js';
import { isPath } from '../../model/reading/names.js';
import { settle, type WiringOptions } from '../../planner/options.js';
import { SourceView } from '../../planner/source-view.js';
import { Surveyor, type Survey } from '../../planner/survey.js';
import { Files } from '../../providers/files.js';
import { upFrom } from '../../sources/modules/disk.js';
import type { Sources } from '../../sources/sources.js';
import { Contents } from './contents.js';
import { Looks } from './looks.js';
import { mentionsIn } from './mentions.js';
import { TolerantFiles } from './tolerant-files.js';

/** The folders where a new file or package may give a name its module, or another one. */
function foldersOfNames(contents: Contents): string[] {
  const folders = new Folders(true);
  const packages = new Set<string>();
  for (const it of mentionsIn(contents)) {
    if (it.kind !== 'name') continue;
    const { module, members, roots } = it.name;
    for (const root of roots) folders.module(root, module ?? members.join('/'));
    const first = module === undefined ? members[0]! : !isPath(module) && module.split('/')[0]!;
    if (first) for (const folder of upFrom(roots[0]!)) packages.add(join(folder, 'node_modules', first));
  }
  return [...folders.listed, ...packages];
}

/** A config at one moment. Each stage is worked out when it is first asked for, and then kept. */
export class Snapshot {
  readonly #options: WiringOptions;
  readonly #texts: ReadonlyMap<string, string>;
  readonly #files: TolerantFiles;
  readonly #sources: SourceView;
  readonly #began = Date.now();
  /** The contents, once they have been planned. */
  #planned: Contents | undefined;
  #contents: Promise<Contents> | undefined;
  #surveys: Promise<Survey[]> | undefined;
  #findings: Promise<CheckResult> | undefined;
  #looks: Looks | undefined;

  constructor(options: WiringOptions, texts: ReadonlyMap<string, string>, sources: Sources) {
    this.#options = options;
    this.#texts = new Map(texts);
    this.#files = new TolerantFiles(this.#texts);
    this.#sources = new SourceView(sources);
  }

  contents(): Promise<Contents> {
    return (this.#contents ??= Contents.read(settle(this.#options), this.#files));
  }

  /** The plan of each environment, with as much of a broken file as can be made out. */
  surveys(): Promise<Survey[]> {
    return (this.#surveys ??= this.contents().then(() => this.#survey(this.#files)));
  }

  /** What `check --no-import` would say. A guess at a broken file has no part in that. */
  findings(): Promise<CheckResult> {
    return (this.#findings ??= this.contents().then(async ({ files }) => {
      const guessed = [...files.values()].some(({ broken }) => broken);
      return judge(await (guessed ? this.#survey(new Files(this.#texts)) : this.surveys()), this.#options);
    }));
  }

  /** Whether the plan has read a source, or has looked for it. */
  restsOn(path: string): boolean {
    return this.#sources.files.has(path) || this.#sources.missing.has(path);
  }

  /** Whether anything that it has read is now different on disk. */
  isStale(): boolean {
    for (const probe of this.#files.probes.values()) if (probe.look() !== probe.seen) return true;
    if (!this.#planned) return false;
    const { files, missing } = this.#sources;
    this.#looks ??= new Looks(
      new Set([...files, ...[...files].map(dirname), ...missing, ...foldersOfNames(this.#planned)]),
      this.#began,
    );
    return this.#looks.haveChanged();
  }

  async #survey(files: Files): Promise<Survey[]> {
    const surveys = await new Surveyor({ ...this.#options, noImport: true, files, sources: this.#sources }).all();
    this.#planned = await this.contents();
    this.#looks = undefined;
    return surveys;
  }
}
