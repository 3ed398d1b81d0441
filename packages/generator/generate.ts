import { dirname, extname } from 'node:path';
import { referencesOf, stepsOf } from '../model/plan/plan.js';
import { problemsOf, Surveyor, type Survey, type SurveyOptions } from '../planner/survey.js';
import { isTypeScript } from '../project/file-kinds.js';
import { isCommonJs, packageType } from '../project/packages.js';
import { display } from '../project/paths.js';
import { fail, failOn } from '../runtime/problem.js';
import { checkBeforeCodegen } from '../checker/check.js';
import { outputOf, type Extension } from '../emit/output.js';
import { typesModule, wiringModule, type Prepared } from './module-text.js';
import { prove } from '../checker/types/prove.js';

/**
 * Throws if the wiring has problems. For TypeScript output, it also asks the project's compiler which types are generic
 * and which values need a cast. Type mismatches are left for `check --types` to report.
 */
async function prepare(surveys: readonly Survey[], path: string, extension?: Extension): Promise<Prepared> {
  const named = await checkBeforeCodegen(surveys);
  failOn(problemsOf(surveys));
  const output = { ...outputOf(path, extension), portable: true };
  if (!isTypeScript(path)) return { output, named, casts: new Set() };
  const { findings, casts } = prove(surveys, named, 'compile');
  for (const { survey, problem } of findings) if (problem.code !== 'type-mismatch') survey.report.include([problem]);
  failOn(problemsOf(surveys));
  return { output, named, casts };
}

/** The text of a module at `path` with the `Services` interface of every environment, or of the one asked for. */
export async function generateTypes(options: SurveyOptions, path: string, extension?: Extension): Promise<string> {
  const surveys = await new Surveyor(options).all();
  const { output, named } = await prepare(surveys, path, extension);
  return typesModule(surveys, output, named);
}

/** Compiled wiring has no parent container, so it cannot get what only that binds. */
function refuseParent({ plan, report }: Survey): void {
  const hint = 'Bind it in the config. To hand it over, use { input: true, scope: singleton } and the option inputs.';
  for (const step of stepsOf(plan).filter(({ id }) => !plan.externals.has(id))) {
    for (const { name, at } of referencesOf(step).filter((it) => plan.externals.has(it.name))) {
      const message = `"${step.token}" needs ${name} from the parent container, which compiled wiring does not have`;
      report.add('unknown-token', message, at, { token: step.token, hint });
    }
  }
}

/** How compiled wiring is written. */
export interface WiringForm {
  /** `createContainer` returns the container itself. */
  sync?: boolean | undefined;
  /** By default, what the project's resolution needs. */
  extension?: Extension | undefined;
}

/** The text of a module at `path` that wires one environment. */
export async function generateWiring(
  options: SurveyOptions,
  path: string,
  { sync = false, extension }: WiringForm = {},
): Promise<string> {
  if (extname(path) === '.js' && packageType(dirname(path)) === 'commonjs') {
    const hint = 'Write it to a .mjs file.';
    fail('invalid-value', `${display(path)} would be an ES module in a CommonJS package`, {}, { hint });
  }
  const survey = await new Surveyor(options, !isTypeScript(path) || !isCommonJs(path)).asContainer();
  refuseParent(survey);
  return wiringModule(survey, await prepare([survey], path, extension), sync);
}
