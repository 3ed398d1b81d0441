import type { Variable } from '../model/definitions.js';
import { stepsOf, variablesOf, type Plan, type Step } from '../model/plan/plan.js';
import type { Problem } from '../runtime/problem.js';
import type { Variables } from '../runtime/variables.js';

export type VariableValues = ReadonlyMap<Variable, unknown>;

/** Reads the variables that a plan uses. Their problems are left with `variables`. */
export function readVariables(plan: Plan, variables: Variables): VariableValues {
  const read = (it: Variable, { token }: Step): unknown => variables.read(it.type, it.name, token, it.at, it.fallback);
  return new Map(stepsOf(plan).flatMap((step) => variablesOf(step).map((it) => [it, read(it, step)] as const)));
}

/** A problem without the values of variables, which a module that throws may have quoted. */
export function hidden(it: Problem, variables: Variables): Problem {
  return 'cause' in it ? { ...it, message: variables.hide_(it.message), cause: variables.hide_(it.cause) } : it;
}
