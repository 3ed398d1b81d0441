import { locateTypes, type NamedTypes } from '../emit/locate-types.js';
import { tagsOf } from '../model/definitions.js';
import { checkWhen } from '../model/plan/check-when.js';
import { namesTag, referencesOf, stepsOf } from '../model/plan/plan.js';
import { Suggester } from '../model/suggest.js';
import { problemsOf, Surveyor, type Survey, type SurveyOptions } from '../planner/survey.js';
import { variableUses } from '../planner/variables/uses.js';
import { environmentNames, noteUnknownCastlistEnv, warnOfMisspeltNodeEnv } from '../providers/layers/environments.js';
import type { Problem } from '../runtime/problem.js';
import type { VariableType } from '../runtime/variables/types.js';
import { Variables } from '../runtime/variables/variables.js';
import { notesOf, type CheckNote } from './check-notes.js';

/** The options of `check`. Without `env`, it covers the base and every overlay. */
export interface CheckOptions extends SurveyOptions {
  /** Also prove the wiring against the application's types, with the project's own TypeScript. */
  types?: boolean;
}

/** A variable that an environment reads. */
export interface CheckedVariable {
  name: string;
  type: VariableType;
  /** At least one use of the variable has no default, and is not inside another variable's default. */
  required: boolean;
  /** It is read only by certain cases, by lazy bindings that nothing else needs, or in another's default. */
  conditional: boolean;
}

/** What `check` found. The wiring is right if there are no problems. */
export interface CheckResult {
  problems: Problem[];
  notes: CheckNote[];
  environments: { name: string; variables: CheckedVariable[] }[];
  /** With `types`: the modules that have no types, whose classes could therefore not be checked. */
  untyped: string[];
}

function variablesOf({ plan }: Survey): CheckedVariable[] {
  const variables = new Map<string, CheckedVariable>();
  for (const { variable, conditional, nested } of variableUses(plan)) {
    const { name, type } = variable;
    const use = { name, type, required: variable.fallback === undefined && !nested, conditional };
    const known = variables.get(name);
    // Of several uses of one variable, report the strictest: required before optional, always before conditional.
    const weight = (it: CheckedVariable): number => (it.required ? 2 : 0) + (it.conditional ? 0 : 1);
    if (!known || weight(use) > weight(known)) variables.set(name, use);
  }
  return [...variables.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** A default that is not of its variable's type would fail wherever the variable is unset. */
function checkDefaults({ plan, report }: Survey): void {
  for (const { variable, token } of variableUses(plan)) {
    const { type, name, fallback } = variable;
    if (fallback === undefined || variable.nested || type === 'file') continue;
    const variables = new Variables({});
    variables.read(variable, token);
    const message = `the default of ${name} is not a valid ${type}`;
    report.include(variables.problems().map((it) => ({ ...it, message })));
  }
}

/** Reports a reference to a tag that no binding has, if its name resembles a tag in use. Otherwise it may be empty. */
function checkTags(surveys: readonly Survey[]): void {
  const given = new Set(
    surveys
      .flatMap(({ plan }) => [...plan.services.values()])
      .flatMap(({ binding }) => [binding, ...binding.history])
      .flatMap(tagsOf),
  );
  const tags = new Suggester(given);
  for (const { plan, report } of surveys) {
    for (const step of report.incomplete ? [] : stepsOf(plan)) {
      for (const { name, at } of referencesOf(step).filter((it) => namesTag(it) && !given.has(it.name))) {
        const near = tags.nearest(name);
        const message = `"${step.token}" asks for the tag ${name}, which nothing has`;
        if (near) report.add('unknown-token', message, at, { token: step.token, hint: `Did you mean ${near}?` });
      }
    }
  }
}

/**
 * The checks that `check`, `compile` and `types` share, and that a container skips. Problems go to the surveys'
 * reports. Returns the types that `implements` keys name.
 */
export function checkBeforeCodegen(surveys: readonly Survey[]): Promise<NamedTypes> {
  surveys.forEach(checkDefaults);
  for (const { plan, report } of surveys) checkWhen(plan, report);
  return locateTypes(surveys);
}

/** `check` covers every environment whatever the variables choose, but notes a choice that would go wrong at a start. */
function noteMisspeltEnvironment(surveys: readonly Survey[]): void {
  const { CASTLIST_ENV, NODE_ENV = '' } = process.env;
  const { layers, report } = surveys[0]!;
  if (report.incomplete) return;
  const overlays = surveys.slice(1).map(({ name }) => name);
  const at = layers.findLast(({ origin }) => origin)?.origin!.at ?? {};
  const note = CASTLIST_ENV ? noteUnknownCastlistEnv : warnOfMisspeltNodeEnv;
  for (const name of environmentNames(CASTLIST_ENV || NODE_ENV))
    if (!overlays.includes(name)) note(name, overlays, at, report);
}

export async function check({ types, ...options }: CheckOptions): Promise<CheckResult> {
  const surveys = await new Surveyor(options).all();
  if (options.env === undefined) noteMisspeltEnvironment(surveys);
  return checkSurveys(surveys, { ...options, types });
}

/** Runs `check` on environments that are already planned, as the language server's are. */
export async function checkSurveys(
  surveys: readonly Survey[],
  { types, ...options }: CheckOptions,
): Promise<CheckResult> {
  // With a single environment, a tag that only other environments use would look misspelt.
  if (options.env === undefined) checkTags(surveys);
  const named = await checkBeforeCodegen(surveys);
  const failed = (error: unknown): string[] => {
    for (const { report } of surveys) report.absorb(error);
    return [];
  };
  const untyped = types ? await (await import('./types/check-types.js')).checkTypes(surveys, named).catch(failed) : [];
  const environments = surveys.map((survey) => ({ name: survey.name, variables: variablesOf(survey) }));
  const notes = notesOf(surveys, options.env === undefined ? surveys[0] : undefined);
  return { problems: problemsOf(surveys), notes, environments, untyped };
}
