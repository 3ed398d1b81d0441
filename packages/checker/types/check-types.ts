import type { NamedTypes } from '../../emit/locate-types.js';
import type { Survey } from '../../planner/survey.js';
import { where, type Problem } from '../../runtime/problem.js';
import { prove } from './prove.js';

/** Tells the mismatches that only follow from an earlier problem: at its place, or about arguments that it lost. */
function followUpTest(earlier: readonly Problem[]): (mismatch: Problem, count?: boolean) => boolean {
  const misread = earlier.filter(({ code }) =>
    /^(syntax|unknown-key|invalid-value|ambiguous-name|unknown-token)$/.test(code),
  );
  const places = new Set(misread.map((it) => `${it.token} ${where(it)}`));
  const tokens = new Set(misread.filter(({ code }) => code !== 'unknown-token').map(({ token }) => token));
  return (it, count) => places.has(`${it.token} ${where(it)}`) || (!!count && tokens.has(it.token));
}

/** Adds to the surveys' reports what the compiler refuses or cannot check, and gives the modules that have no types. */
export async function checkTypes(surveys: readonly Survey[], named: NamedTypes): Promise<string[]> {
  const { findings, unchecked, untyped } = prove(surveys, named, 'check');
  const isFollowUp = new Map(surveys.map((survey) => [survey, followUpTest(survey.report.problems)]));
  for (const { survey, problem, count } of findings)
    if (!isFollowUp.get(survey)!(problem, count)) survey.report.include([problem]);
  // A member or a type that does not exist is unresolved too, and has been reported as what it is.
  const faulty = new Map(surveys.map((survey) => [survey, new Set(survey.report.problems.map(where))]));
  for (const { survey, note, dependsOn } of unchecked)
    if (!dependsOn.some((at) => faulty.get(survey)!.has(where(at)))) survey.report.note(note);
  return untyped;
}
