import { Surveyor, type Survey } from '../planner/survey.js';
import { failOn, type Problem } from '../runtime/problem.js';
import { optionsOf, type ExitStatus, type Flags } from './flags.js';
import { plain, printJson, printProblems } from './terminal.js';

/** Throws if nothing could be read, or the environment is unknown. Wiring with other problems can still be shown. */
export function requireWiring(it: Survey): Survey {
  const { problems, incomplete } = it.report;
  const unread = incomplete && !it.plan.services.size;
  if (unread || problems.some(({ code }) => code === 'unknown-environment')) failOn(problems);
  return it;
}

/** The environment that a container would have, unless the flags name another. */
export const survey = async (flags: Flags): Promise<Survey> =>
  requireWiring(await new Surveyor(optionsOf(flags)).one());

export const withProblems = (data: object, problems: readonly Problem[]): object => ({
  ...data,
  problems: problems.map(plain),
});

/** Prints what a command found, as data or as text, and then the problems. */
export function printFindings(flags: Flags, data: object, text: string, problems: readonly Problem[]): ExitStatus {
  if (flags.json) printJson(withProblems(data, problems));
  else {
    if (text) console.log(text);
    if (text && problems.length) console.error();
    printProblems(problems, flags);
  }
  return problems.length ? 1 : 0;
}
