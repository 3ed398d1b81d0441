import { resolve } from 'node:path';
import { BASE } from '../../providers/layers/environments.js';
import { fail } from '../../runtime/problem.js';
import { autowireDrafts } from '../autowire-drafts.js';
import { comparePlans } from '../comparison/compare-plans.js';
import type { Draft } from '../draft.js';
import type { Difference, Migration, MigrationRequest } from '../migration.js';
import { planConfig, problemsAsDifferences, type PlannedConfig } from '../plan-config.js';
import { ClassFinder } from './class-finder.js';
import { compareWithLibrary } from './compare-yaml.js';
import { LibraryUnavailable } from './library-graph.js';
import { loadEnvironments } from './service-registry.js';
import { ServiceTranslator, YamlTokens } from './service-translator.js';
import { YamlDrafts, type YamlEnvironment } from './yaml-drafts.js';

/** Moves the services of a YAML file of node-dependency-injection, or checks a config against them. */
class YamlMigration {
  readonly #request: MigrationRequest;
  readonly #environments: YamlEnvironment[];
  readonly #tokens: YamlTokens;
  readonly #notes = new Set<string>();
  #isUnproven = false;

  constructor(request: MigrationRequest, environments: YamlEnvironment[], tokens: YamlTokens) {
    this.#request = request;
    this.#environments = environments;
    this.#tokens = tokens;
  }

  async run(): Promise<Migration> {
    const { check, autowire, config, roots, env } = this.#request;
    let drafts = await this.#bindScannedClasses(new YamlDrafts(config, this.#environments).write());
    if (autowire && !check) drafts = await autowireDrafts(drafts, (it) => this.#plans(it));
    const translated = await this.#plans(drafts);

    const differences = new Map<string, Difference>();
    const moved = new Set<string>();
    for (const [index, environment] of this.#environments.entries()) {
      const { name } = environment.registry;
      if (check && env !== undefined && env !== name) continue;
      const planned = check ? await planConfig(config, { env: name, roots }) : translated[index]!;
      for (const token of planned.plan.services.keys()) moved.add(token);
      const found = [
        ...problemsAsDifferences(planned),
        ...(await this.#compare(environment, planned, translated[index]!)),
      ];
      // What differs in the base is not said again for each environment.
      for (const { token, message } of found) {
        if (!differences.has(token + message))
          differences.set(token + message, { token, message: name === BASE ? message : `in ${name}, ${message}` });
      }
    }

    const all = this.#environments.flatMap((it) => it.left);
    const isInput = (id: string): boolean => all.some((it) => this.#tokens.service(it.id) === id || it.id === id);
    const withAttributes = new Set(this.#environments.flatMap((it) => it.withAttributes));
    if (withAttributes.size) {
      this.#notes.add(
        `Tags have no attributes in castlist, so those of ${[...withAttributes].join(', ')} are left out. Only a compiler pass could read them.`,
      );
    }
    return {
      drafts: check ? [] : drafts,
      moved: [...moved].filter((it) => !isInput(it)),
      left: [...new Map(all.map((it) => [it.id, it])).values()],
      differences: [...differences.values()],
      notes: [...this.#notes],
      isUnproven: this.#isUnproven,
    };
  }

  async #plans(drafts: Draft[]): Promise<PlannedConfig[]> {
    const plans = [];
    for (const { registry } of this.#environments)
      plans.push(await planConfig(this.#request.config, { drafts, env: registry.name }));
    return plans;
  }

  /** The library has a service for the default export of each file that it scans. castlist binds one only if something needs it. */
  async #bindScannedClasses(drafts: Draft[]): Promise<Draft[]> {
    const [main, ...rest] = drafts as [Draft];
    if (!this.#environments[0]!.registry.scans.length) return drafts;
    const { plan } = await planConfig(main.path, { drafts, env: BASE });
    const unbound = [...(plan.unneeded ?? [])].filter(
      (token) => plan.scannedClasses?.get(token)?.members.join() === 'default',
    );
    const group = 'Scanned classes that no other needs';
    return [
      { ...main, bindings: [...main.bindings, ...unbound.map((token) => ({ token, keys: {}, group }))] },
      ...rest,
    ];
  }

  async #compare(
    environment: YamlEnvironment,
    planned: PlannedConfig,
    translated: PlannedConfig,
  ): Promise<Difference[]> {
    const { roots, check } = this.#request;
    try {
      return await compareWithLibrary(environment, planned.plan, { tokens: this.#tokens, classFolder: roots[0] });
    } catch (error) {
      if (!(error instanceof LibraryUnavailable)) throw error;
      const instead = check
        ? 'The config was compared with a new translation instead.'
        : 'So the translation is not proven.';
      this.#notes.add(
        `node-dependency-injection could not be asked what it would inject, since ${error.message}. ${instead}`,
      );
      this.#isUnproven ||= !check;
      return check ? comparePlans(translated.plan, planned.plan) : [];
    }
  }
}

export async function migrateYaml(request: MigrationRequest): Promise<Migration> {
  const registries = loadEnvironments(resolve(request.source), request.roots[0]);
  if (!registries.some((it) => it.services.size || it.parameters.size || it.scans.length)) {
    fail(
      'invalid-value',
      `${request.source} has no services`,
      {},
      { hint: 'Name the file that the application loads.' },
    );
  }
  const tokens = new YamlTokens(registries);
  const finder = new ClassFinder();
  const environments: YamlEnvironment[] = [];
  for (const registry of registries) {
    environments.push({ registry, ...(await new ServiceTranslator(registry, tokens, finder).translate()) });
  }
  return new YamlMigration(request, environments, tokens).run();
}
