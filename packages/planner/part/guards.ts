import type { Guard } from '../../model/merging/cases.js';
import { memberTokens, targetsOf, type Plan, type Service } from '../../model/plan/plan.js';

// A plan for a tool has every case of each select, and so reaches more than any one start does. This file works out
// which cases and which `when` keys lead to each token, so that compiled wiring holds what a live container would.

/** A token with more ways to it than this is always bound, since its condition would be too long to write out. */
const MOST_WAYS = 64;

/** An edge that is followed only if its guards hold. */
type GuardedEdge = [to: string, guards: Guard[]];

function edgesOfService({ variants, when }: Service): GuardedEdge[] {
  const own = when ? [when] : [];
  const targets = variants.map(({ steps }) => new Set(targetsOf(steps)));
  const isInEveryCase = (to: string): boolean => targets.every((it) => it.has(to));
  return variants.flatMap((variant, index) =>
    [...targets[index]!].map((to): GuardedEdge => [to, isInEveryCase(to) ? own : [...own, ...variant.when]]),
  );
}

function edgesFrom(id: string, plan: Plan): GuardedEdge[] {
  const { services, externals } = plan;
  if (services.has(id)) return edgesOfService(services.get(id)!);
  return (externals.has(id) ? targetsOf([externals.get(id)!]) : (memberTokens(id, plan) ?? [])).map((to) => [to, []]);
}

const implies = (stronger: Guard[], weaker: Guard[]): boolean => weaker.every((it) => stronger.includes(it));

/**
 * For each id that `starts` reach only in some cases, the ways to it. A way lists its guards in the order in which a
 * start meets them, so none is read unless those before it hold.
 */
export function guardsOf(starts: readonly string[], plan: Plan): Map<string, Guard[][]> {
  const ways = new Map<string, Guard[][]>();
  const queue = starts.map((id): GuardedEdge => [id, []]);
  for (const [id, found] of queue) {
    const known = ways.get(id) ?? [];
    if (known.some((it) => implies(found, it))) continue;
    const way = known.length < MOST_WAYS ? found : [];
    ways.set(id, [...known.filter((it) => !implies(it, way)), way]);
    for (const [to, guards] of edgesFrom(id, plan)) queue.push([to, [...new Set([...way, ...guards])]]);
  }
  return new Map([...ways].filter(([, all]) => all[0]!.length));
}
