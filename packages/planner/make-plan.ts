import type { ParentContainer } from '../inversify/parent/parent-container.js';
import type { Loading } from '../loader/load-all.js';
import { checkGraph } from '../model/plan/check-graph.js';
import type { Plan } from '../model/plan/plan.js';
import type { Report } from '../model/report.js';
import type { Reading } from '../providers/read.js';
import { draftPlan, EVERYTHING, type Draft, type DraftOptions, type MakeDraft } from './draft-plan.js';
import type { Linker } from './linking/link.js';
import type { Settings } from './wiring-options.js';
import { planPart } from './part/plan-part.js';
import { UnimportedClasses } from './part/unimported-classes.js';
import { readAndPreload } from './preload.js';
import { SourceView } from './source-view.js';

export interface PlanOptions extends Omit<DraftOptions, 'sources'> {
  /** Default: the sources as they are now. */
  sources?: SourceView | undefined;
}

export interface Planned {
  plan: Plan;
  reading: Reading;
  linker: Linker;
  lazy: Loading['lazy'];
  parent: ParentContainer | undefined;
  report: Report;
}

async function planWhole(makeDraft: MakeDraft, report: Report): Promise<{ draft: Draft; plan: Plan }> {
  const draft = await makeDraft(EVERYTHING, report);
  const { linker } = draft;
  for (const service of linker.plan.services.values()) linker.link(service, report);
  linker.review(linker.plan.services.values(), report);
  return { draft, plan: linker.plan };
}

/** Reads the config, merges its layers, loads the classes, links them and checks the graph. Problems go to `report`. */
export async function makePlan(settings: Settings, given: PlanOptions, report: Report): Promise<Planned> {
  const options = { ...given, sources: given.sources ?? new SourceView() };
  const preloaded = await readAndPreload(settings, options, report);
  const { reading, loader, preload } = preloaded;
  const makeDraft: MakeDraft = (selection, found) => draftPlan(settings, options, preloaded, selection, found);
  const { draft, plan } = settings.only
    ? await planPart(settings.only, makeDraft, new UnimportedClasses(loader.finder, options.sources), report)
    : await planWhole(makeDraft, report);

  const { linker, lazy, parent } = draft;
  if (!lazy.size) linker.releaseAutowiring();
  plan.preload = preload;
  checkGraph(plan, report);
  return { plan, reading, linker, lazy, parent, report };
}
