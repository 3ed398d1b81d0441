import { dirname, join, resolve } from 'node:path';
import { once } from '../../model/groups.js';
import type { DiskView } from '../../project/disk-view.js';
import { inNodeModules } from '../../project/file-kinds.js';
import { filesMatching } from '../../project/files-matching.js';
import { packageAround } from '../../project/packages.js';
import type { Tsconfig } from '../../project/tsconfig.js';
import { Tsconfigs } from '../../project/tsconfigs.js';

/** Lists the files that are compiled together with a file. Any of them may declare a global that it uses. */
export class ProjectSources {
  readonly #disk: DiskView;
  readonly #tsconfigs: Tsconfigs;
  readonly #lists = new Map<Tsconfig | string, string[]>();

  constructor(disk: DiskView) {
    this.#disk = disk;
    this.#tsconfigs = new Tsconfigs(disk);
  }

  /** The TypeScript files that the file's tsconfig includes. With no tsconfig, those of the package that it is in. */
  around(file: string): readonly string[] {
    const [tsconfig] = this.#tsconfigs.governing(file);
    const included = tsconfig ? once(this.#lists, tsconfig, () => this.#includedBy(tsconfig)) : [];
    // A deployed build may have kept its tsconfig, but not the sources that this includes.
    const start = inNodeModules(file) ? this.#disk.applicationFolders[0] : dirname(file);
    if (included.length || start === undefined) return included;
    const folder = packageAround(start, this.#disk)?.folder ?? start;
    return once(this.#lists, folder, () => this.#under(folder));
  }

  #includedBy(tsconfig: Tsconfig): string[] {
    const { files, include = files ? [] : ['.'] } = tsconfig.config;
    const starts = include.map((glob) => resolve(tsconfig.folder, glob.replace(/(^|\/)[^/]*[*?].*/, '')));
    const found = [...new Set(starts)].flatMap((it) => (this.#disk.isFile(it) ? [it] : this.#under(it)));
    const listed = (files ?? []).map((it) => resolve(tsconfig.folder, it));
    return [...new Set([...listed, ...found.filter((it) => tsconfig.includes(it))])];
  }

  #under(folder: string): string[] {
    const paths = filesMatching('**/*.{ts,tsx,mts,cts}', folder).sort();
    return paths.map((it) => join(folder, it));
  }
}
