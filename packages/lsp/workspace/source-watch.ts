import type { Stats } from 'node:fs';
import { dirname, join } from 'node:path';
import { Folders } from '../../loader/folders.js';
import type { Name } from '../../model/definitions.js';
import { importsOf, stepsOf } from '../../model/plan/plan.js';
import { isPath } from '../../model/reading/names.js';
import { SourceView } from '../../planner/source-view.js';
import type { Survey } from '../../planner/survey.js';
import { upFrom, stat } from '../../project/disk.js';
import type { Sources } from '../../sources/sources.js';

/** The clock of a file system may be behind the process's by up to this, in ms. */
const TICK = 20;

const stateOf = (it: Stats | undefined): string => (it ? `${it.ino} ${it.mtimeMs} ${it.ctimeMs} ${it.size}` : '');

const namesIn = ({ plan, layers }: Survey): Name[] => [
  ...stepsOf(plan).flatMap((step) => [step.source, ...importsOf(step)].flatMap((it) => ('name' in it ? it.name : []))),
  ...[...plan.services.values()].flatMap((it) => it.implements ?? []),
  ...plan.identifiers.flatMap(({ value }) => (value.kind === 'import' ? value.name : [])),
  ...layers.flatMap(({ preload }) => preload),
];

/** The folders in which a new file or package could change what a name resolves to. */
function foldersOfNames(surveys: readonly Survey[]): string[] {
  const folders = new Folders(true);
  const packages = new Set<string>();
  const names = new Map(surveys.flatMap(namesIn).map((it) => [`${it.module ?? it.text} ${it.roots}`, it]));
  for (const { module, members, roots } of names.values()) {
    for (const root of roots) folders.module(root, module ?? members.join('/'));
    const first = module === undefined ? members[0]! : !isPath(module) && module.split('/')[0]!;
    if (first) for (const folder of upFrom(roots[0]!)) packages.add(join(folder, 'node_modules', first));
  }
  return [...folders.listed, ...packages];
}

/**
 * A cached view of the application's sources, kept across edits of the config. It polls the disk to learn when it is
 * stale, since not every editor reports changes there.
 */
export class SourceWatch {
  readonly view: SourceView;
  readonly #began = Date.now();
  readonly #states = new Map<string, string>();
  /** The plans made since the last poll, whose files are not yet in `#states`. */
  #planned: Survey[] = [];
  #changed = false;

  constructor(sources: Sources) {
    this.view = new SourceView(sources);
  }

  planned(surveys: readonly Survey[]): void {
    this.#planned.push(...surveys);
  }

  /** Whether a plan has read a file, or has looked for it. */
  dependsOn(path: string): boolean {
    return this.view.files.has(path) || this.view.missing.has(path);
  }

  hasChanged(): boolean {
    for (const [path, state] of this.#states) this.#changed ||= stateOf(stat(path)) !== state;
    if (this.#planned.length) {
      const { files, missing } = this.view;
      const folders = [...[...files].map(dirname), ...foldersOfNames(this.#planned)];
      for (const path of [...files, ...missing, ...folders]) if (!this.#states.has(path)) this.#add(path);
      this.#planned = [];
    }
    return this.#changed;
  }

  /** Starts polling a path. If it changed since the view was made, the plan may have read the old version. */
  #add(path: string): void {
    const found = stat(path);
    this.#states.set(path, stateOf(found));
    this.#changed ||= !!found && found.ctimeMs > this.#began - TICK && found.ctimeMs <= Date.now();
  }
}
