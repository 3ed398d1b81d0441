import type { Plan } from '../../model/plan/plan.js';
import { GraphComparison, type FoundDifference } from './graph-comparison.js';
import { PlanGraph } from './plan-graph.js';

/** Where a plan differs from `expected`, in the tokens and tags that the latter has. */
export function comparePlans(expected: Plan, actual: Plan): FoundDifference[] {
  const [old, now] = [new PlanGraph(expected), new PlanGraph(actual)];
  const comparison = new GraphComparison();
  for (const token of expected.services.keys()) comparison.addRequest(token, old.get(token), now.get(token));
  for (const tag of expected.tags.keys()) comparison.addRequest(tag, old.members(tag), now.members(tag));
  return comparison.differences();
}
