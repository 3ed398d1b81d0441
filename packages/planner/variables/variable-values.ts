import type { Variable } from '../../model/definitions.js';
import { stepsOf, variablesOf, type Plan } from '../../model/plan/plan.js';
import type { Problem } from '../../runtime/problem.js';
import type { Secrets } from '../../runtime/variables/secrets.js';
import type { Variables } from '../../runtime/variables/variables.js';

export type VariableValues = ReadonlyMap<Variable, unknown>;

/** Reads the variables that a plan uses. `variables` collects the problems, such as one that is unset. */
export function readVariables(plan: Plan, variables: Variables): VariableValues {
  const values = new Map<Variable, unknown>();
  for (const step of stepsOf(plan)) for (const it of variablesOf(step)) values.set(it, variables.read(it, step.token));
  return values;
}

/** The problem with the values of variables masked. An error from the application's code may quote a secret. */
export function maskSecrets(it: Problem, secrets: Secrets): Problem {
  return 'cause' in it ? { ...it, message: secrets.hide(it.message), cause: secrets.hide(it.cause) } : it;
}
