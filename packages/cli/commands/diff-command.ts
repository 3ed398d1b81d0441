import { diffOf } from '../../inspect/data/diff.js';
import { diffText } from '../../inspect/output/diff-text.js';
import { problemsOf, Surveyor } from '../../planner/survey.js';
import { printFindings, requireWiring } from '../inspection.js';
import { optionsOf, type ExitStatus, type Flags } from '../flags.js';
import { painter } from '../terminal.js';

export async function diff(flags: Flags, from: string, to: string): Promise<ExitStatus> {
  const surveyor = new Surveyor(optionsOf(flags));
  const before = requireWiring(await surveyor.one(from));
  const after = requireWiring(await surveyor.one(to));
  const found = diffOf(before, after);
  const partial = before.report.incomplete || after.report.incomplete;
  const text =
    diffText(found, painter(process.stdout)) + (partial ? '\n\nA file could not be read, and is left out.' : '');
  return printFindings(flags, found, text, problemsOf(before.name === after.name ? [after] : [before, after]));
}
