import { checkGraph } from '../model/plan/check-graph.js';
import { edgesOf, type Service } from '../model/plan/plan.js';
import { Report } from '../model/report.js';
import type { Planned } from '../planner/make-plan.js';
import type { Problem } from '../runtime/problem.js';

const countEdges = ({ variants }: Service): number => variants[0]!.steps.flatMap(edgesOf).length;

/** Imports a lazy token's classes and plans it again, since their decorators may ask for more. */
export async function loadLazy({ plan, linker, lazy }: Planned, token: string): Promise<Problem[]> {
  const report = new Report();
  for (const load of lazy.get(token)!) await load().catch((error) => report.absorb(error, token));
  if (report.problems.length) return report.problems;

  const service = plan.services.get(token)!;
  const { variants } = service;
  const edges = countEdges(service);
  service.variants = linker.variants(service, report);
  if (countEdges(service) !== edges) checkGraph(plan, report);
  if (report.problems.length) service.variants = variants;
  return report.problems;
}
