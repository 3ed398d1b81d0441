import type { Finder } from '../loader/finder.js';
import type { Loading } from '../loader/load-all.js';
import type { Request } from '../loader/locate-all.js';
import type { Autowiring } from '../model/autowiring/autowiring.js';
import type { Binding, Definition, Layer, Made } from '../model/definitions.js';
import { merge } from '../model/merging/merge.js';
import type { Report } from '../model/report.js';
import type { Files } from '../providers/files.js';
import { inheritedRoots } from '../providers/roots.js';
import type { Choices } from './requests.js';
import type { SourceView } from './source-view.js';

/** What leads from merged bindings to loaded classes. Autowiring may take these steps more than once. */
export interface Steps {
  choose(bindings: Map<string, Binding>, report: Report): Choices;
  requests(bindings: Map<string, Binding>, choices: Choices): Request[];
  isLazy(binding: Binding): boolean;
  load(requests: Request[]): Promise<Loading>;
}

export interface Assembly extends Steps {
  layers: readonly Layer[];
  overrides: object;
  files: Files;
  sources: SourceView;
  finder: Finder;
  /** Handed over, since under tsx a module that is imported late may have its own copy of what this remembers. */
  inheritedRoots: typeof inheritedRoots;
}

export interface Assembled extends Loading {
  bindings: Map<string, Binding>;
  choices: Choices;
  autowiring?: Autowiring;
}

function hasNamedArgs({ source, args }: Partial<Made>): boolean {
  return !!args?.named || (source?.kind === 'select' && !!source.cases?.some(({ value }) => hasNamedArgs(value)));
}

const needsDeclarations = ({ source, parts, traits, defaults }: Definition): boolean =>
  !!(traits.autowire ?? defaults.autowire) || [{ source, ...parts }, ...(traits.wrap ?? [])].some(hasNamedArgs);

/** Merges the layers and loads what they name. Only a config that autowires, scans or names parameters pays for that. */
export async function assemble(assembly: Omit<Assembly, 'inheritedRoots'>, report: Report): Promise<Assembled> {
  const { layers, overrides, choose, requests, load } = assembly;
  if (layers.some(({ scan, definitions }) => scan.length || definitions.some(needsDeclarations))) {
    const { autowire } = await import('./autowiring/autowire.js');
    return autowire({ ...assembly, inheritedRoots }, report);
  }
  const bindings = merge(layers, overrides, report);
  const choices = choose(bindings, report);
  return { bindings, choices, ...(await load(requests(bindings, choices))) };
}
