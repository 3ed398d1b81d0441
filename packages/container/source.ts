import type { Container as Inversify } from 'inversify';
import type { Parent } from '../model/linking/references.js';
import { Report } from '../model/report.js';
import { settle, type Settings, type WiringOptions } from '../planner/options.js';
import { parentOf } from '../planner/parent.js';
import { makePlan } from '../planner/make-plan.js';
import { hidden, readVariables } from '../planner/variables.js';
import { defaultConfig } from '../providers/environments.js';
import { Files, type Probe } from '../providers/files.js';
import { configFile } from '../providers/providers.js';
import { failOn } from '../runtime/problem.js';
import type { AnyServices, Names } from '../runtime/services.js';
import type { VariableSource } from '../runtime/variables.js';
import { Generation } from './generation.js';
import { InversifyHolder } from './inversify.js';
import { Resolver } from './resolver.js';
import { LiveWiring } from './wiring.js';

/** The options of `createContainer`. */
export interface ContainerOptions<S = AnyServices> extends WiringOptions {
  /** Ready values that take the place of tokens' sources, for tests. */
  overrides?: { readonly [K in Names<S>]?: unknown };
  /** What `${...}` reads. Default: `process.env`. */
  variables?: VariableSource;
  /** An inversify container whose bindings the config may refer to. */
  parent?: Inversify;
}

/** Reads a container's config, at first and for each reload, into a wiring that is ready to use. */
export class Source {
  /** What the last reading looked at, whether or not it succeeded. */
  probes: Probe[] = [];
  readonly #options: ContainerOptions;
  readonly #settings: Settings;
  readonly #parent: Parent | undefined;

  constructor(options: ContainerOptions) {
    this.#settings = settle(options);
    this.#settings.providers ??= [configFile(defaultConfig(new Files()))];
    this.#options = options;
    this.#parent = parentOf(options.parent);
  }

  /** `vet` may throw once the files are read, and the reading then counts for nothing. */
  async read(previous?: Generation, vet?: () => void): Promise<Generation> {
    const { parent } = this.#options;
    const files = new Files();
    const report = new Report();
    const wiring = new LiveWiring(this.#options, previous?.wiring.root_);
    const planOptions = { files, variables: wiring, eager: previous?.loaded, parent: this.#parent };
    const planned = await makePlan(this.#settings, planOptions, report).finally(() => {
      vet?.();
      this.probes = [...files.probes.values()];
    });

    const values = readVariables(planned.plan, wiring);
    report.include(Object.values(wiring.faults_));
    failOn(report.problems.map((it) => hidden(it, wiring)));

    const holder = new InversifyHolder(parent);
    const resolver = new Resolver(holder, wiring);
    const generation = new Generation(planned, values, wiring, resolver);
    await holder.prepare(resolver.usesInversify);
    return generation;
  }
}
