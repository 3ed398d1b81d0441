import type { NamedTypes } from '../../emit/locate-types.js';
import type { Survey } from '../../planner/survey.js';
import { fail, where, type Problem } from '../../runtime/problem.js';
import { compilerOf } from './tsc.js';
import { projectOf } from './tsconfig.js';
import { prove } from './verdict.js';

/** Tells the mismatches that only follow from an earlier problem: at its place, or about arguments that it lost. */
function echoesOf(earlier: readonly Problem[]): (mismatch: Problem, count?: boolean) => boolean {
  const misread = earlier.filter(({ code }) =>
    /^(syntax|unknown-key|invalid-value|ambiguous-name|unknown-token)$/.test(code),
  );
  const places = new Set(misread.map((it) => `${it.token} ${where(it)}`));
  const tokens = new Set(misread.filter(({ code }) => code !== 'unknown-token').map(({ token }) => token));
  return (it, count) => places.has(`${it.token} ${where(it)}`) || (!!count && tokens.has(it.token));
}

/** Adds what the compiler refuses to the surveys' reports, and gives the modules that have no types. */
export async function checkTypes(surveys: readonly Survey[], named: NamedTypes): Promise<string[]> {
  const compiler = compilerOf(projectOf(surveys));
  if (!compiler) {
    fail(
      'module-not-found',
      'checking types needs the package typescript',
      {},
      { hint: 'Run: npm install --save-dev typescript' },
    );
  }
  const { findings, untyped } = prove(surveys, named, compiler);
  const echoes = new Map(surveys.map((survey) => [survey, echoesOf(survey.report.problems)]));
  for (const { survey, problem, count } of findings)
    if (!echoes.get(survey)!(problem, count)) survey.report.include([problem]);
  return untyped;
}
