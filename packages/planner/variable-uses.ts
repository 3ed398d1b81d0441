import type { Variable } from '../model/definitions.js';
import { partsOf } from '../model/merging/cases.js';
import { edgesOf, memberEdges, variablesOf, type Edge, type Plan, type Service } from '../model/plan/plan.js';

/** One place where a plan reads a variable. */
export interface VariableUse {
  variable: Variable;
  token: string;
  /** It is read only if a case is selected, a lazy binding is asked for, or the variable before it is unset. */
  conditional: boolean;
  /** It stands in the default of another variable. */
  nested: boolean;
}

const neededAtOnce = (edges: Edge[]): string[] => edges.flatMap(({ to, deferred }) => (deferred ? [] : to));

/** What a service is built from, whichever of its cases is selected. */
function alwaysNeeds({ variants }: Service): string[] {
  const [first, ...others] = variants.map(({ steps }) => new Set(neededAtOnce(steps.flatMap(edgesOf))));
  return [...(first ?? [])].filter((id) => others.every((it) => it.has(id)));
}

/** The ids of the services that are not lazy, and of all that those always need. */
function eagerIn({ services, tags }: Plan): Set<string> {
  const eager = new Set([...services.values()].flatMap(({ token, lazy }) => (lazy ? [] : token)));
  if (eager.size === services.size) return eager;
  for (const id of eager) {
    const service = services.get(id);
    const members = id.startsWith('@') ? tags.get(id.slice(1)) : undefined;
    for (const needed of service ? alwaysNeeds(service) : neededAtOnce(memberEdges(members ?? []))) eager.add(needed);
  }
  return eager;
}

function usesOf(part: string | Variable, token: string, conditional: boolean, nested = false): VariableUse[] {
  if (typeof part === 'string') return [];
  const within = (part.nested ?? []).flatMap((it) => usesOf(it, token, true, true));
  return [{ variable: part, token, conditional, nested }, ...within];
}

export function variableUses(plan: Plan): VariableUse[] {
  const eager = eagerIn(plan);
  return [...plan.services.values()].flatMap(({ token, variants }) =>
    variants.flatMap(({ when, steps }) => {
      // A case is chosen at the start, even for a lazy binding.
      const selectors = when.flatMap(({ select }, depth) =>
        partsOf(select.on).flatMap((it) => usesOf(it, token, depth > 0)),
      );
      const others = steps.flatMap((step, index) => {
        // A wrapper is there whichever case is selected.
        const conditional = !eager.has(token) || (when.length > 0 && index === 0);
        return variablesOf(step).flatMap((it) => usesOf(it, token, conditional));
      });
      return [...selectors, ...others];
    }),
  );
}
