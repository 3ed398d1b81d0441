import { referencesOfCases } from '../../model/merging/cases.js';
import { reach } from '../../model/plan/components.js';
import { memberTokens, stepsOfService, targetOf, targetsOf, type Plan } from '../../model/plan/plan.js';

/**
 * The lazy tokens that the cases of selects refer to, directly or through other lazy tokens. Their case may not be the
 * selected one, so their variables are not required until something needs them.
 */
export function wantedByCases(plan: Plan): string[] {
  const { services } = plan;
  const all = [...services.values()];
  if (!all.some(({ lazy }) => lazy)) return [];

  const lazyAmong = (ids: string[]): string[] =>
    ids.flatMap((id) => memberTokens(id, plan) ?? id).filter((token) => services.get(token)?.lazy);
  const ofCases = all.flatMap((it) => [...referencesOfCases(it.binding), ...(it.autowiredInCases ?? [])].map(targetOf));
  return [...reach(lazyAmong(ofCases), (token) => lazyAmong(targetsOf(stepsOfService(services.get(token)!)))).keys()];
}
