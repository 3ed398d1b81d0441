import { explanationOf, unbound } from '../../inspect/data/explain.js';
import { explainText } from '../../inspect/output/explain-text.js';
import { printFindings, survey } from '../inspection.js';
import type { ExitStatus, Flags } from '../flags.js';

export async function explain(flags: Flags, word: string): Promise<ExitStatus> {
  // A config refers to a token as @token, so it may well be asked for that way.
  const token = word.normalize().replace(/^@/, '');
  const it = await survey(flags);
  const found = explanationOf(it, token);
  const known = found.history.length > 0 || found.usedBy.length > 0;
  // A file that could not be read may be the one that binds it.
  const missing = found.binding || it.report.incomplete ? [] : [unbound(it, token)];
  return printFindings(flags, found, known ? explainText(found) : '', [...missing, ...it.report.problems]);
}
