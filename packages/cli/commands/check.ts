import { check as checkWiring, type CheckedVariable } from '../../checker/check.js';
import { where } from '../../runtime/problem.js';
import { optionsOf, type ExitStatus, type Flags } from '../flags.js';
import { painter, plain, plural, printJson, printProblems } from '../output.js';

function variableText({ name, type, required, conditional }: CheckedVariable): string {
  const notes = [type !== 'text' && type, !required && 'optional', conditional && 'for some cases'].filter(Boolean);
  return notes.length ? `${name} (${notes.join(', ')})` : name;
}

export async function check(flags: Flags & { types?: boolean }): Promise<ExitStatus> {
  const result = await checkWiring({ ...optionsOf(flags), types: flags.types });
  const { problems, notes, environments, untyped } = result;
  const status = problems.length ? 1 : 0;
  if (flags.json) {
    printJson({ ...result, problems: problems.map(plain) });
    return status;
  }
  const paint = painter(process.stdout);
  printProblems(problems, flags, process.stdout);
  for (const it of notes) console.log(`${paint('bold', where(it))} ${paint('yellow', 'note')}: ${it.message}\n`);
  for (const { name, variables } of environments) {
    if (variables.length) console.log(`${paint('bold', name)} reads ${variables.map(variableText).join(', ')}`);
  }
  if (untyped.length) console.log(paint('yellow', `Not checked, since they have no types: ${untyped.join(', ')}`));
  const covered = `${environments.map(({ name }) => name).join(', ')}${flags.types ? ', with types' : ''}`;
  console.log(
    status
      ? paint('red', `${plural(problems.length, 'problem')}. Checked ${covered}.`)
      : paint('green', `No problems. Checked ${covered}.`),
  );
  return status;
}
