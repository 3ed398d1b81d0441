import { TransientResolver } from '../inversify/engine/transient-resolver.js';
import { containerClassOf } from '../inversify/facade/container-class.js';
import { Report, showNote } from '../model/report.js';
import { makePlan, type PlanOptions } from '../planner/make-plan.js';
import { settle, type Settings, type WiringOptions } from '../planner/wiring-options.js';
import { wantedByCases } from '../planner/variables/on-demand.js';
import { maskSecrets, readVariables } from '../planner/variables/variable-values.js';
import type { VerifyReading } from '../project/poll.js';
import type { Probe } from '../project/read-log.js';
import { Files } from '../providers/files.js';
import { defaultConfig } from '../providers/layers/environments.js';
import { configFile } from '../providers/providers.js';
import type { ContainerLifecycle } from '../runtime/lifecycle/container-lifecycle.js';
import { failOn, type Problem } from '../runtime/problem.js';
import type { AnyServices, ContainerInputs, Names } from '../runtime/services.js';
import { Variables, type VariableSource } from '../runtime/variables/variables.js';
import { warn } from '../runtime/warning.js';
import type { Inputs } from '../runtime/wiring.js';
import { Generation } from './generation.js';
import { LiveWiring } from './live-wiring.js';

/** The options of `createContainer`. */
export interface ContainerOptions<S = AnyServices> extends WiringOptions {
  /** Ready values that take the place of tokens' sources, for tests. */
  overrides?: { readonly [K in Names<S>]?: unknown };
  /** What `${...}` reads. Default: `process.env`. */
  variables?: VariableSource;
  /** The values of the bindings with `input: true` and `scope: singleton`. */
  inputs?: ContainerInputs<S>;
}

/** Reads a container's config, at first and for each reload, into a wiring that is ready to use. */
export class ConfigReader {
  /** What the last reading looked at, whether or not it succeeded. */
  probes: Probe[] = [];
  readonly #settings: Settings;
  readonly #inputs: Inputs;
  readonly #lifecycle: ContainerLifecycle;
  readonly #onImport: PlanOptions['onImport'];
  /** The warnings given so far, by file and message. A reload does not repeat one, even if its line has moved. */
  readonly #warned = new Set<string>();

  constructor(options: ContainerOptions, lifecycle: ContainerLifecycle, onImport?: PlanOptions['onImport']) {
    this.#onImport = onImport;
    this.#settings = settle(options);
    this.#settings.providers ??= [configFile(defaultConfig(new Files()))];
    this.#inputs = { ...options.inputs };
    this.#lifecycle = lifecycle;
    Object.values(this.#settings.overrides).forEach((override) => lifecycle.borrow(override));
  }

  /** `verify` is called once the files are read, and may throw to discard this reading. */
  async read(previous?: Generation, verify?: VerifyReading): Promise<Generation> {
    const files = new Files();
    const report = new Report();
    const variables = new Variables(this.#settings.variables);
    const options = { files, variables, eager: previous?.loaded, onImport: this.#onImport };
    const planned = await makePlan(this.#settings, options, report).finally(() => {
      const probes = [...files.log.probes.values()];
      verify?.(probes);
      this.probes = probes;
    });
    const values = readVariables(planned.plan, variables);
    const onDemand = wantedByCases(planned.plan);
    const refuse = (more: Problem[]): void => {
      report.include(more);
      failOn(report.problems.map((it) => maskSecrets(it, variables.secrets)));
    };
    this.#warnOf(report);
    if (report.problems.length) refuse(variables.problems((token) => !onDemand.includes(token)));

    const wiring = new LiveWiring(this.#lifecycle, variables.secrets, this.#inputs);
    const resolver = new TransientResolver(wiring);
    const generation = new Generation(planned, values, wiring, resolver);
    refuse(wiring.problemsOf(variables, onDemand));
    // Not checked at a reload: that may remove an input which the running program has already passed.
    if (!previous) wiring.checkInputs();

    await resolver.prepare();
    generation.containerClass = await containerClassOf(this.#settings, planned.parent, planned.reading.folder);
    return generation;
  }

  #warnOf(report: Report): void {
    for (const note of report.enforceStrict()) {
      const key = `${note.at.file} ${note.message}`;
      if (!this.#warned.has(key)) warn(showNote(note));
      this.#warned.add(key);
    }
  }
}
