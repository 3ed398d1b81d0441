import { loadAll, type Loading, type Request } from '../loader/load-all.js';
import { Loader } from '../loader/loader.js';
import { choicesOf, type Choice } from '../model/merging/cases.js';
import { checkGraph } from '../model/plan/check-graph.js';
import type { Binding } from '../model/definitions.js';
import { Linker } from '../model/linking/link.js';
import { merge } from '../model/merging/merge.js';
import type { Plan } from '../model/plan/plan.js';
import type { Parent } from '../model/linking/references.js';
import type { Report } from '../model/report.js';
import type { Files } from '../providers/files.js';
import { readSources, type Reading } from '../providers/read.js';
import type { Variables } from '../runtime/variables.js';
import type { Settings } from './options.js';

export interface PlanOptions {
  files: Files;
  /** These choose each select's case. Without them the plan has every case, and lazy bindings are loaded too. */
  variables?: Variables;
  /** Lazy tokens to load at once. */
  eager?: ReadonlySet<string>;
  parent?: Parent | undefined;
  /** Resolve packages as an ES module would, whatever the application is. */
  asModule?: boolean | undefined;
}

export interface Planned {
  plan: Plan;
  reading: Reading;
  linker: Linker;
  lazy: Loading['lazy'];
}

function requestsOf(binding: Binding, choices: Choice[], lazy: boolean): Request[] {
  const { token, traits } = binding;
  return [...choices, ...(traits.wrap ?? [])].flatMap(({ source }) =>
    'name' in source ? { token, source, lazy } : [],
  );
}

/** The one road: providers, definitions, merged layers, loaded classes, checked plan. Problems go to `report`. */
export async function makePlan(settings: Settings, options: PlanOptions, report: Report): Promise<Planned> {
  const { files, variables, eager, parent, asModule } = options;
  const reading = await readSources(settings, files, report);
  const bindings = merge(reading.layers, settings.overrides, report);

  const choices = new Map<string, Choice[]>();
  const requests = [...bindings].flatMap(([token, binding]) => {
    choices.set(token, choicesOf(binding, variables, report));
    return requestsOf(binding, choices.get(token)!, !!variables && !!binding.traits.lazy && !eager?.has(token));
  });
  const { allow, importer, caller, roots } = settings;
  const loader = new Loader({ allow, importer, caller, asModule, anchors: roots ?? [reading.folder] });
  const preloads = reading.layers.flatMap((layer) => layer.preload);
  // A module may use decorator metadata as it loads, and need not import this itself.
  await import('reflect-metadata/lite');
  const { loaded, preload, lazy } = await loadAll(requests, preloads, loader, report);

  const linker = new Linker(bindings, { choices, loaded, parent }, report);
  const { plan } = linker;
  plan.preload = preload;
  checkGraph(plan, report);
  return { plan, reading, linker, lazy };
}
