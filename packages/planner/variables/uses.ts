import type { Variable } from '../../model/definitions.js';
import { partsOf } from '../../model/merging/cases.js';
import { reach } from '../../model/plan/components.js';
import { memberTokens, targetsOf, variablesOf, type Plan, type Service } from '../../model/plan/plan.js';
import { wantedByCases } from './on-demand.js';

/** One place where a plan reads a variable. */
export interface VariableUse {
  variable: Variable;
  token: string;
  /** It is read only if certain cases are selected or a `when` is on, or the variable before it is unset. */
  conditional: boolean;
  /** It stands in the default of another variable. */
  nested: boolean;
}

/** The ids that a service refers to, whichever of its cases is selected. */
function alwaysTargets({ variants }: Service): string[] {
  const [first, ...others] = variants.map(({ steps }) => new Set(targetsOf(steps)));
  return [...(first ?? [])].filter((id) => others.every((it) => it.has(id)));
}

/** The lazy tokens that only some cases lead to. A container asks for their variables when it needs them. */
function conditionalTokens(plan: Plan): Set<string> {
  const optional = new Set(wantedByCases(plan));
  if (!optional.size) return optional;
  const { services } = plan;
  const starts = [...services.keys()].filter((token) => !optional.has(token));
  const needed = reach(starts, (id) =>
    services.has(id) ? alwaysTargets(services.get(id)!) : (memberTokens(id, plan) ?? []),
  );
  return new Set([...optional].filter((token) => !needed.has(token)));
}

function usesOf(part: string | Variable, token: string, conditional: boolean, nested = false): VariableUse[] {
  if (typeof part === 'string') return [];
  const within = (part.nested ?? []).flatMap((it) => usesOf(it, token, true, true));
  return [{ variable: part, token, conditional, nested }, ...within];
}

export function variableUses(plan: Plan): VariableUse[] {
  const optional = conditionalTokens(plan);
  return [...plan.services.values()].flatMap(({ token, variants, when: enabler, onlyWhen }) => {
    const mayBeUnused = optional.has(token) || !!enabler || !!onlyWhen;
    const uses = variants.flatMap(({ when, steps }) => {
      const selectors = when.flatMap(({ select }, depth) =>
        partsOf(select.on).flatMap((it) => usesOf(it, token, mayBeUnused || depth > 0)),
      );
      const others = steps.flatMap((step, index) => {
        // A wrapper is there whichever case is selected.
        const conditional = mayBeUnused || (when.length > 0 && index === 0);
        return variablesOf(step).flatMap((it) => usesOf(it, token, conditional));
      });
      return [...selectors, ...others];
    });
    return enabler ? [...usesOf(enabler.variable, token, false), ...uses] : uses;
  });
}
