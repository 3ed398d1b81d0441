import { commandLine } from '../loader/host/host.js';
import type { Layer } from '../model/definitions.js';
import { append } from '../model/groups.js';
import type { Plan } from '../model/plan/plan.js';
import { identity, Report, showNote } from '../model/report.js';
import { Files } from '../providers/files.js';
import { BASE } from '../providers/layers/environments.js';
import { fail, type Problem } from '../runtime/problem.js';
import { Variables } from '../runtime/variables/variables.js';
import { warn } from '../runtime/warning.js';
import { makePlan, type PlanOptions, type Planned } from './make-plan.js';
import { settle, type WiringOptions } from './wiring-options.js';
import { NamedParent } from '../inversify/parent/named-parent.js';
import { SourceView } from './source-view.js';
import { variableUses } from './variables/uses.js';
import { maskSecrets } from './variables/variable-values.js';

export interface SurveyOptions extends WiringOptions {
  /** Read the application's modules and run none, as `--no-import` does. */
  noImport?: boolean;
  /** @internal The config files are read through this, which logs each read. */
  files?: Files;
  /** @internal The same for the application's sources. */
  sources?: SourceView;
}

/** A survey is the plan of one environment as tools see it: with every case of every select and with no variable read. */
export interface Survey {
  /** `base`, the name of an overlay, or several with commas. */
  name: string;
  plan: Plan;
  /** What was merged, weakest first. A token that was removed is found only here. */
  layers: Layer[];
  /** The folder of the first config file, else the working folder. */
  folder: string;
  /** What the plan has read of the sources, for a tool that reads more. */
  sources: SourceView;
  report: Report;
}

/** On the command line, what a module prints as it loads goes to standard error, and not into a graph or JSON. */
export async function withOutputOnStderr<T>(work: () => Promise<T>): Promise<T> {
  if (!commandLine.prepare) return work();
  const { stdout, stderr } = process;
  const { write } = stdout;
  stdout.write = stderr.write.bind(stderr);
  return work().finally(() => (stdout.write = write));
}

/** Plans environments for tools. It builds nothing. */
export class Surveyor {
  readonly #options: WiringOptions;
  readonly #planning: PlanOptions & { sources: SourceView };
  #environments: string[] = [];

  /** With `asModule`, packages resolve as from an ES module, whatever the application is. */
  constructor(options: SurveyOptions, asModule = false) {
    const { noImport, files = new Files(), sources = new SourceView(), ...wiring } = options;
    if (noImport !== undefined && typeof noImport !== 'boolean')
      fail('invalid-value', 'noImport must be true or false');
    if (noImport && wiring.parent instanceof NamedParent) {
      fail('invalid-value', 'only running --parent would tell what it binds', {}, { hint: 'Leave --no-import out.' });
    }
    this.#options = wiring;
    this.#planning = { files, sources, asModule, noImport };
  }

  /** The environment `env`; by default, the one that a container would have. It prints the warnings, even under `strict`. */
  async one(env = this.#options.env): Promise<Survey> {
    const survey = await this.#survey(env);
    for (const note of survey.report.notes) if (note.warns) warn(showNote(note));
    return survey;
  }

  /** The environment that a container would have, with the warnings and the `doubtful` problems that it would have. */
  async asContainer(): Promise<Survey> {
    const survey = await this.#survey(this.#options.env);
    for (const note of survey.report.enforceStrict()) warn(showNote(note));
    return survey;
  }

  /** The environment in the options; without one, the base and every overlay. */
  async all(): Promise<Survey[]> {
    if (this.#options.env !== undefined) return [await this.#survey(this.#options.env)];
    const surveys = [await this.#survey(BASE)];
    for (const name of this.#environments.filter((it) => it !== BASE)) surveys.push(await this.#survey(name));
    return surveys;
  }

  async #survey(env: SurveyOptions['env']): Promise<Survey> {
    const report = new Report();
    const make = (): Promise<Planned> => makePlan({ ...settle(this.#options), env }, this.#planning, report);
    const { plan, reading } = await (this.#planning.noImport ? make() : withOutputOnStderr(make));
    // A module's error may quote the value of a variable. The variables are read here only to mask those values.
    if (report.problems.some((it) => 'cause' in it)) {
      const variables = new Variables();
      for (const { variable: it, token } of variableUses(plan)) variables.read(it, token);
      report.revise((it) => maskSecrets(it, variables.secrets));
    }
    this.#environments = reading.environments;
    const { sources } = this.#planning;
    return { name: reading.env.join() || BASE, plan, layers: reading.layers, folder: reading.folder, sources, report };
  }
}

/** The problems of several environments, each once, with the environments that it affects. */
export function problemsOf(surveys: readonly Survey[]): Problem[] {
  const affected = new Map<string, string[]>();
  const all = new Report();
  for (const { name, report } of surveys) {
    const { problems } = report;
    all.include(problems);
    for (const it of problems) append(affected, identity(it), name);
  }
  return all.problems.map((it) => ({ ...it, env: it.env ?? affected.get(identity(it))!.join() }));
}
