import { checkGraph } from '../model/plan/check-graph.js';
import { edgesOf, type Service } from '../model/plan/plan.js';
import { Report, showNote } from '../model/report.js';
import type { Planned } from '../planner/make-plan.js';
import type { Problem } from '../runtime/problem.js';
import { warn } from '../runtime/warning.js';

const countEdges = ({ variants }: Service): number => variants[0]!.steps.flatMap(edgesOf).length;

/** Imports a lazy token's classes and plans it again, since their decorators may ask for more. */
export async function loadLazy({ plan, linker, lazy, report: atStart }: Planned, token: string): Promise<Problem[]> {
  const report = new Report();
  report.strictness = atStart.strictness;
  for (const load of lazy.get(token)!) await load().catch((error) => report.absorb(error, token));
  if (report.problems.length) return report.problems;

  const service = plan.services.get(token)!;
  const { variants } = service;
  const edges = countEdges(service);
  service.variants = linker.variants(service, report);
  if (countEdges(service) !== edges) checkGraph(plan, report);
  const given = new Set(atStart.notes.map(showNote));
  for (const text of report.enforceStrict().map(showNote)) if (!given.has(text)) warn(text);
  if (report.problems.length) service.variants = variants;
  return report.problems;
}
