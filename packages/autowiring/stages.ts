import type { Finder } from '../loader/finding/finder.js';
import type { Request } from '../loader/finding/locate-all.js';
import type { Loading } from '../loader/load-all.js';
import type { Binding, Layer } from '../model/definitions.js';
import type { Autowired } from '../planner/linking/autowired.js';
import type { Choice } from '../model/merging/cases.js';
import type { Report } from '../model/report.js';
import type { Files } from '../providers/files.js';
import type { inheritedRoots } from '../providers/layers/roots.js';
import type { Reader } from '../sources/reader.js';

type Choices = Map<string, Choice[]>;

/** What leads from merged bindings to loaded classes. Autowiring may take these stages more than once. */
export interface Stages {
  choose(bindings: Map<string, Binding>, report: Report): Choices;
  requests(bindings: Map<string, Binding>, choices: Choices): Request[];
  isLazy(binding: Binding): boolean;
  load(requests: Request[]): Promise<Loading>;
}

export interface Assembly extends Stages {
  layers: readonly Layer[];
  overrides: object;
  files: Files;
  sources: { reader(): Promise<Reader> };
  finder: Finder;
  /** Handed over, since under tsx a module that is imported late may have its own copy of what this remembers. */
  inheritedRoots: typeof inheritedRoots;
}

export interface Assembled extends Loading {
  bindings: Map<string, Binding>;
  choices: Choices;
  autowiring?: Autowired;
}
