import { referencesOfCases } from '../../model/merging/cases.js';
import { reach } from '../../model/plan/components.js';
import { edgesOf, targetOf, type Plan } from '../../model/plan/plan.js';

/**
 * The lazy tokens that the cases of selects refer to, directly or through other lazy tokens. Their case may not be the
 * selected one, so their variables are not required until something needs them.
 */
export function wantedByCases({ services, tags }: Plan): string[] {
  const all = [...services.values()];
  if (!all.some(({ lazy }) => lazy)) return [];

  const lazyAmong = (ids: string[]): string[] =>
    ids
      .flatMap((id) => (id.startsWith('@') ? (tags.get(id.slice(1)) ?? []).map(({ token }) => token) : id))
      .filter((token) => services.get(token)?.lazy);
  const targetsOf = (token: string): string[] =>
    services.get(token)!.variants.flatMap(({ steps }) => steps.flatMap(edgesOf).map(({ to }) => to));
  const ofCases = all.flatMap((it) => [...referencesOfCases(it.binding), ...(it.autowiredInCases ?? [])].map(targetOf));
  return [...reach(lazyAmong(ofCases), (token) => lazyAmong(targetsOf(token))).keys()];
}
