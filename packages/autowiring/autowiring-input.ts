import type { Finder } from '../loader/finding/finder.js';
import type { Request } from '../loader/finding/locate-all.js';
import type { Loading } from '../loader/load-all.js';
import type { Binding, Layer } from '../model/definitions.js';
import type { Choice } from '../model/merging/cases.js';
import type { Report } from '../model/report.js';
import type { DiskView } from '../project/disk-view.js';
import type { Files } from '../providers/files.js';
import type { inheritedRoots } from '../providers/layers/roots.js';
import type { Reading } from '../providers/read.js';
import type { SourceReader } from '../sources/source-reader.js';

/** The planner's stages from merged bindings to imported classes. Autowiring may run them more than once. */
export interface Stages {
  /** Chooses the case of each select. */
  choose(bindings: Map<string, Binding>, report: Report): Map<string, Choice[]>;
  /** Lists the classes, factories and exports that the chosen cases name. */
  requests(bindings: Map<string, Binding>, choices: Map<string, Choice[]>): Request[];
  isLazy(binding: Binding): boolean;
  load(requests: Request[]): Promise<Loading>;
}

/** All that the planner hands to autowiring. */
export interface AutowiringInput extends Stages {
  layers: readonly Layer[];
  reading: Pick<Reading, 'env' | 'environments' | 'layersIn'>;
  overrides: object;
  /** With the option `only`: the tokens that it names, and those that have a bearing on the part so far. */
  selection: { readonly entries: readonly string[]; includes(token: string): boolean };
  /** The plan is for a tool such as `check`, and not for a container. */
  isForTool: boolean;
  files: Files;
  sources: { disk: DiskView; reader(): Promise<SourceReader> };
  finder: Finder;
  /** Passed in and not imported, because under tsx a module that is imported late gets its own copy of this one's state. */
  inheritedRoots: typeof inheritedRoots;
}
