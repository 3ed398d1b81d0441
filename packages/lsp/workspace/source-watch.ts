import { statSync, type Stats } from 'node:fs';
import { dirname, join } from 'node:path';
import { Folders } from '../../loader/folders.js';
import { isPath } from '../../model/reading/names.js';
import { SourceView } from '../../planner/source-view.js';
import { upFrom } from '../../sources/modules/disk.js';
import type { Sources } from '../../sources/sources.js';
import type { Contents } from './contents.js';
import { mentionsIn } from './mentions.js';

/** The clock of a file system may be behind the process's by up to this, in ms. */
const TICK = 20;

function look(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

const stateOf = (it: Stats | undefined): string => (it ? `${it.ino} ${it.mtimeMs} ${it.ctimeMs} ${it.size}` : '');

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

/**
 * One view of the sources, which serves a config through any number of its own edits, and tells when it is out of date.
 * Not every editor reports changes on disk, so it looks for them.
 */
export class SourceWatch {
  readonly view: SourceView;
  readonly #began = Date.now();
  readonly #states = new Map<string, string>();
  /** What has been planned since the last look. */
  #planned: Contents | undefined;
  #changed = false;

  constructor(sources: Sources) {
    this.view = new SourceView(sources);
  }

  planned(contents: Contents): void {
    this.#planned = contents;
  }

  /** Whether a plan has read a file, or has looked for it. */
  restsOn(path: string): boolean {
    return this.view.files.has(path) || this.view.missing.has(path);
  }

  hasChanged(): boolean {
    for (const [path, state] of this.#states) this.#changed ||= stateOf(look(path)) !== state;
    if (this.#planned) {
      const { files, missing } = this.view;
      const folders = [...[...files].map(dirname), ...foldersOfNames(this.#planned)];
      for (const path of [...files, ...missing, ...folders]) if (!this.#states.has(path)) this.#add(path);
      this.#planned = undefined;
    }
    return this.#changed;
  }

  /** The first look comes after the plan, which may have read the file before a change. */
  #add(path: string): void {
    const found = look(path);
    this.#states.set(path, stateOf(found));
    this.#changed ||= !!found && found.ctimeMs > this.#began - TICK && found.ctimeMs <= Date.now();
  }
}
