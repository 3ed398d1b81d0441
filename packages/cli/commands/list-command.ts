import { describeAll } from '../../inspect/data/describe.js';
import { listText } from '../../inspect/output/list.js';
import { printFindings, survey } from '../inspection.js';
import type { ExitStatus, Flags } from '../flags.js';

export async function list(flags: Flags): Promise<ExitStatus> {
  const it = await survey(flags);
  const bindings = describeAll(it);
  return printFindings(flags, { env: it.name, bindings }, listText(bindings), it.report.problems);
}
