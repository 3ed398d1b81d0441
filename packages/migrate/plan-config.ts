import type { ParentContainer } from '../inversify/parent/parent-container.js';
import { Report, type Note } from '../model/report.js';
import { makePlan, type Planned } from '../planner/make-plan.js';
import { settle } from '../planner/wiring-options.js';
import { Files } from '../providers/files.js';
import { failOn, where, type Problem } from '../runtime/problem.js';
import { Variables } from '../runtime/variables/variables.js';
import { renderDraft, type Draft } from './draft.js';
import type { Difference } from './migration.js';

export interface PlanningOptions {
  /** These stand in for the files at their paths. */
  drafts?: readonly Draft[];
  env?: string | undefined;
  roots?: string[];
  parent?: ParentContainer | undefined;
}

export interface PlannedConfig extends Planned {
  problems: Problem[];
  /** What a container would warn of at its start. */
  warnings: Note[];
}

/** Plans a config as `createContainer` would, but with lazy bindings loaded too. It builds nothing. */
export async function planConfig(config: string, options: PlanningOptions): Promise<PlannedConfig> {
  const { drafts = [], env, roots, parent } = options;
  // The parent still has the members of each collection that was moved, so they must not be joined.
  const settings = settle({ config, env, roots, parent, chained: false });
  const texts = new Map(drafts.map((it) => [it.path, renderDraft(it)]));
  const plan = async (eager: Set<string>): Promise<PlannedConfig> => {
    const report = new Report();
    const planned = await makePlan(settings, { files: new Files(texts), variables: new Variables(), eager }, report);
    return { ...planned, problems: report.problems, warnings: report.notes.filter((it) => it.warns) };
  };
  const first = await plan(new Set());
  return first.lazy.size ? plan(new Set(first.lazy.keys())) : first;
}

/** A problem of one binding is a way in which the config differs from a source that works. Any other is thrown. */
export function problemsAsDifferences({ problems }: PlannedConfig): Difference[] {
  failOn(problems.filter(({ token, code }) => token === undefined || code === 'module-failed'));
  return problems.map((it) => ({ token: it.token!, message: `${it.message} (${it.code} at ${where(it)})` }));
}
