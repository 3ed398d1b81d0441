import type { Stages } from '../autowiring/autowiring-input.js';
import { loadAll, type Loading } from '../loader/load-all.js';
import type { Binding } from '../model/definitions.js';
import { Linker } from './linking/link.js';
import { mergeIdentifiers } from '../model/merging/identifiers.js';
import { checkGraph } from '../model/plan/check-graph.js';
import type { Plan } from '../model/plan/plan.js';
import type { Report } from '../model/report.js';
import type { Reading } from '../providers/read.js';
import type { StubLoader } from '../sources/stubs/stub-loader.js';
import { assemble } from './assemble.js';
import { addDecorations } from '../inversify/decorations/add-decorations.js';
import type { Settings } from './options.js';
import { parentOf, type ParentContainer } from '../inversify/parent/parent-container.js';
import { loadParent } from '../inversify/parent/named-parent.js';
import { readAndPreload, type PreloadOptions } from './preload.js';
import { chooseAll, identifierRequests, requestsOf } from './requests.js';
import { SourceView } from './source-view.js';
import { noteLateVariables } from './variables/late.js';

export interface PlanOptions extends Omit<PreloadOptions, 'sources'> {
  /** Default: the sources as they are now. */
  sources?: SourceView | undefined;
  /** Lazy tokens to load at once. */
  eager?: ReadonlySet<string>;
}

export interface Planned {
  plan: Plan;
  reading: Reading;
  linker: Linker;
  lazy: Loading['lazy'];
  parent: ParentContainer | undefined;
  report: Report;
}

/** Reads the config, merges its layers, loads the classes, links them and checks the graph. Problems go to `report`. */
export async function makePlan(settings: Settings, options: PlanOptions, report: Report): Promise<Planned> {
  const { files, variables, eager, noImport, sources = new SourceView() } = options;
  const { reading, loader, preload } = await readAndPreload(settings, { ...options, sources }, report);
  const { layers } = reading;
  const identifiers = mergeIdentifiers(layers);
  const isLazy = ({ token, traits }: Binding): boolean => !!variables && !!traits.lazy && !eager?.has(token);
  let container: ParentContainer | undefined;
  const stages: Stages = {
    isLazy,
    choose: (bindings, found) => chooseAll(bindings, variables, found),
    requests: (bindings, choices) => [...requestsOf(bindings, choices, isLazy), ...identifierRequests(identifiers)],
    async load(requests) {
      const loading = await loadAll(requests, loader, report);
      // The parent comes before the decorators are read, since its module may decorate the classes of a library.
      container ??= await loadParent(settings, reading, requests, loader, report);
      await addDecorations(requests, loading, report, { loader, sources });
      return loading;
    },
  };
  const assembly = {
    layers,
    reading,
    overrides: settings.overrides,
    isForTool: !variables,
    files,
    sources,
    finder: loader.finder,
    ...stages,
  };
  const { bindings, choices, loaded, lazy, autowiring } = await assemble(assembly, report);
  if (noImport) {
    const { reportNoImportLimits } = await import('./no-import-limits.js');
    reportNoImportLimits({ bindings, choices, loaded, loader: loader as StubLoader, report });
  }
  if (variables) noteLateVariables(settings, reading, bindings, choices, report);

  const context = { choices, loaded, identifiers, autowiring, parent: parentOf(container), chained: settings.chained };
  const linker = new Linker(bindings, context, report);
  // Autowiring holds the parsed sources in memory, and is needed again only to link a lazy binding.
  if (!lazy.size) context.autowiring = undefined;
  const { plan } = linker;
  plan.preload = preload;
  checkGraph(plan, report);
  return { plan, reading, linker, lazy, parent: container, report };
}
