import { describeAll } from '../../inspect/data/describe.js';
import { listText } from '../../inspect/output/list.js';
import { Report } from '../../model/report.js';
import { Surveyor } from '../../planner/survey.js';
import { optionsOf, type ExitStatus, type Flags } from '../flags.js';
import { printFindings, survey } from '../inspection.js';

/** Lists the bindings of the whole wiring that the part does not hold. */
async function listUnused(flags: Flags): Promise<ExitStatus> {
  const whole = await survey({ ...flags, only: undefined });
  const [part] = await new Surveyor({ ...optionsOf(flags), env: whole.name }).all();
  const bindings = describeAll(whole).filter(({ token }) => !part!.plan.services.has(token));
  const report = new Report();
  report.include([...whole.report.problems, ...part!.report.problems]);
  const text = bindings.length ? listText(bindings) : 'Every binding is in use.';
  return printFindings(flags, { env: whole.name, bindings }, text, report.problems);
}

export async function list(flags: Flags & { unused?: boolean }): Promise<ExitStatus> {
  if (flags.unused) return listUnused(flags);
  const it = await survey(flags);
  const bindings = describeAll(it);
  return printFindings(flags, { env: it.name, bindings }, listText(bindings), it.report.problems);
}
