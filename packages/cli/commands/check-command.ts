import { check as checkWiring, type CheckedVariable } from '../../checker/check.js';
import { optionsOf, type ExitStatus, type Flags } from '../flags.js';
import { painter, plain, plural, printJson, printNotes, printProblems } from '../terminal.js';

function variableText({ name, type, required, conditional }: CheckedVariable): string {
  const notes = [type !== 'text' && type, !required && 'optional', conditional && 'for some cases'].filter(Boolean);
  return notes.length ? `${name} (${notes.join(', ')})` : name;
}

function summary(problems: number, failingNotes: number, rule: string): string {
  if (!failingNotes) return problems ? plural(problems, 'problem') : 'No problems';
  const notes = plural(failingNotes, 'note');
  return problems ? `${plural(problems, 'problem')} and ${notes}` : `${notes}, which ${rule} does not allow`;
}

export async function check(flags: Flags & { types?: boolean; strict?: boolean }): Promise<ExitStatus> {
  const result = await checkWiring({ ...optionsOf(flags), types: flags.types });
  const { problems, notes, environments, untyped } = result;
  const failingNotes = notes.filter((it) => flags.strict || it.strict).length;
  const status = problems.length || failingNotes ? 1 : 0;
  if (flags.json) {
    printJson({ ...result, problems: problems.map(plain) });
    return status;
  }
  const paint = painter(process.stdout);
  printProblems(problems, flags, process.stdout);
  printNotes(notes, failingNotes > 0, process.stdout);
  for (const { name, variables } of environments) {
    if (variables.length) console.log(`${paint('bold', name)} reads ${variables.map(variableText).join(', ')}`);
  }
  if (untyped.length) console.log(paint('yellow', `Not checked, since they have no types: ${untyped.join(', ')}`));
  const rule = flags.strict ? '--strict' : 'strict: true';
  const covered = `${environments.map(({ name }) => name).join(', ')}${flags.types ? ', with types' : ''}`;
  console.log(paint(status ? 'red' : 'green', `${summary(problems.length, failingNotes, rule)}. Checked ${covered}.`));
  return status;
}
