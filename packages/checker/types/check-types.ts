import type { NamedTypes } from '../../emit/locate-types.js';
import type { Reason } from '../../model/plan/plan.js';
import type { Survey } from '../../planner/survey.js';
import { where, type Problem } from '../../runtime/problem.js';
import { prove } from './prove.js';
import type { TypeProblem } from './rejected-values.js';

/**
 * Makes a test for type mismatches that merely follow from an `earlier` problem: those at the same position, and a
 * wrong argument count in a binding that could not be read in full.
 */
function followUpTest(earlier: readonly Problem[]): (mismatch: Problem, count?: boolean) => boolean {
  const misread = earlier.filter(({ code }) =>
    /^(syntax|unknown-key|invalid-value|ambiguous-name|unknown-token)$/.test(code),
  );
  const places = new Set(misread.map((it) => `${it.token} ${where(it)}`));
  const tokens = new Set(misread.filter(({ code }) => code !== 'unknown-token').map(({ token }) => token));
  return (it, count) => places.has(`${it.token} ${where(it)}`) || (!!count && tokens.has(it.token));
}

/** Whether the argument at `path` is left out, or is an object of dependencies that lacks a member. */
function isMissing(reasons: readonly Reason[], [index, ...keys]: readonly (string | number)[]): boolean {
  let reason = reasons[Number(index)];
  for (const key of keys) reason = reason?.members?.find(({ parameter }) => parameter === key);
  return !!reason && [reason, ...(reason.members ?? [])].some(({ values }) => !values);
}

/** Whether a type mismatch only repeats that autowiring could not fill a parameter. */
function repeatsUnfilled({ claim, count }: TypeProblem): boolean {
  if (!claim?.step.hasUnfilled || claim.call) return false;
  if (claim.kind === 'argument') return !!count || isMissing(claim.step.reasons ?? [], claim.path ?? []);
  return !!count && (claim.kind === 'call' || claim.kind === 'implements');
}

/** Adds the compiler's problems and notes to the surveys' reports. Returns the modules that have no types. */
export async function checkTypes(surveys: readonly Survey[], named: NamedTypes): Promise<string[]> {
  const { findings, unchecked, doubts, untyped } = prove(surveys, named, 'check');
  const isFollowUp = new Map(surveys.map((survey) => [survey, followUpTest(survey.report.problems)]));
  for (const { survey, problem, count } of findings.filter((it) => !repeatsUnfilled(it)))
    if (!isFollowUp.get(survey)!(problem, count)) survey.report.include([problem]);
  // A missing member or type also counts as unresolved. It already has a problem, so it needs no note.
  const faulty = new Map(surveys.map((survey) => [survey, new Set(survey.report.problems.map(where))]));
  for (const { survey, note, dependsOn } of unchecked)
    if (!dependsOn.some((at) => faulty.get(survey)!.has(where(at)))) survey.report.note(note);
  for (const { survey, note } of doubts) survey.report.note(note);
  return untyped;
}
