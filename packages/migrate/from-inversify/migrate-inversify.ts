import { dirname } from 'node:path';
import { ensurePolyfill } from '../../inversify/metadata/polyfill.js';
import { NamedParent } from '../../inversify/parent/named-parent.js';
import { Finder } from '../../loader/finding/finder.js';
import { Loader } from '../../loader/loader.js';
import { BASE } from '../../providers/layers/environments.js';
import { CastlistError, fail, failOn, reason } from '../../runtime/problem.js';
import { autowireDrafts } from '../autowire-drafts.js';
import { renderDraft, type Draft } from '../draft.js';
import type { Difference, Migration, MigrationRequest } from '../migration.js';
import { planConfig, problemsAsDifferences, type PlannedConfig } from '../plan-config.js';
import { applicationModules, loadedFiles, type ApplicationModule } from './application-modules.js';
import { InversifyComparer, type InversifyComparison } from './compare-inversify.js';
import { ConstantWriter } from './constant-writer.js';
import { ExportIndex } from './export-index.js';
import { InversifyDraft } from './inversify-draft.js';
import { explainDivision } from './inversify-notes.js';
import { InversifyTokens } from './inversify-tokens.js';
import { BUILD_FIRST, isSingletonService, lacksEmittedTypes, Obstacles, type InversifySource } from './obstacles.js';
import type { OldBinding } from './old-container.js';
import { OldWiring, type BindingSet } from './old-wiring.js';

/** What the source does as it loads, and the config has to do too once the source no longer runs. */
function preloadsOf(modules: readonly ApplicationModule[], exports: ExportIndex): string[] {
  const loadsVariables = modules.some(({ specifier }) => /^dotenv(\/config(\.js)?)?$/.test(specifier ?? ''));
  const decorating = modules.filter(
    ({ source, specifier }) => !specifier && /(?<!Reflect\.)\bdecorate\)?\(/.test(source?.text ?? ''),
  );
  return [...(loadsVariables ? ['dotenv/config'] : []), ...decorating.map((it) => exports.moduleName(it))];
}

/** inversify 7 and 8 refuse a class whose parameter has no type as soon as it is bound. */
function adviseBuilding(error: unknown): never {
  if (!(error instanceof CastlistError) || !lacksEmittedTypes(error.message)) throw error;
  throw new CastlistError(error.problems.map((it) => ({ ...it, hint: BUILD_FIRST })));
}

function readWiring(container: object, name: string): OldWiring {
  try {
    return new OldWiring(container);
  } catch (cause) {
    const message = `migrate was given ${name}, which cannot be read as a container of inversify 5 to 8: ${reason(cause)}`;
    return fail(
      'invalid-value',
      message,
      {},
      { cause, hint: 'Name the Container itself, and not an object that wraps it.' },
    );
  }
}

async function loadSource({ source, config, roots }: MigrationRequest): Promise<[InversifySource, preload: string[]]> {
  const folders = [...new Set([...roots, process.cwd(), dirname(config)])];
  const before = loadedFiles();
  ensurePolyfill();
  const loader = new Loader(new Finder({ anchors: folders }));
  const container = await new NamedParent(source, 'migrate was given').load(loader, folders).catch(adviseBuilding);
  const modules = await applicationModules(before);
  const wiring = readWiring(container, source);
  const bound = wiring.bindings
    .flatMap((it) => [it.identifier, ...Object.values(it.source)])
    .filter((it) => /^(object|function|symbol)$/.test(typeof it));
  const exports = new ExportIndex(modules, bound, dirname(config));
  const constants = new ConstantWriter(modules, exports);
  return [{ container, wiring, exports, constants }, preloadsOf(modules, exports)];
}

/** Moves the bindings of one inversify container, or checks a config against them. */
class InversifyMigration {
  readonly #request: MigrationRequest;
  readonly #source: InversifySource;
  readonly #preload: string[];
  readonly #tokens: InversifyTokens;
  readonly #obstacles: Obstacles;
  readonly #comparer: InversifyComparer;
  /** The sets that stay in the old container, each with the reason. */
  readonly #staying = new Map<BindingSet, string>();
  readonly #explicit = new Set<OldBinding>();
  readonly #statedScope = new Set<OldBinding>();

  constructor(request: MigrationRequest, source: InversifySource, preload: string[]) {
    this.#request = request;
    this.#source = source;
    this.#preload = preload;
    this.#tokens = new InversifyTokens(source.wiring, source.exports);
    this.#obstacles = new Obstacles(source);
    this.#comparer = new InversifyComparer(source);
    for (const set of source.wiring.sets) {
      const obstacle = this.#obstacles.of(set);
      if (obstacle) this.#staying.set(set, obstacle);
    }
  }

  async write(): Promise<Migration> {
    let draft = await this.#workingDraft();
    if (this.#request.autowire) [draft] = (await autowireDrafts([draft], (drafts) => this.#plans(drafts))) as [Draft];
    const [planned] = (await this.#plans([draft])) as [PlannedConfig];
    failOn(planned.problems);
    const migration = this.#outcome(planned, this.#comparer.compare(planned), this.#staying);

    const text = renderDraft(draft);
    const unused = [...this.#source.constants.variableNames].filter(
      (name) => !new RegExp(`\\$\\{(\\w+:)?${name}[:}]`).test(text),
    );
    if (unused.length) {
      migration.notes.push(
        `The application reads ${unused.join(', ')}, which the config does not. If a binding depends on one, the config has what it was this time: use select, when or an overlay.`,
      );
    }
    return { ...migration, drafts: [draft] };
  }

  async check(): Promise<Migration> {
    const { config, env, roots } = this.#request;
    await this.#workingDraft();
    // A config that has everything runs with no parent, and some decorators then find other bindings than with one.
    let planned = await planConfig(config, { env, roots });
    let comparison = this.#comparer.compare(planned);
    if (comparison.served.size < this.#source.wiring.sets.length) {
      planned = await planConfig(config, { env, roots, parent: this.#comparer.parent });
      comparison = this.#comparer.compare(planned);
    }
    const { served } = comparison;
    const absent = this.#source.wiring.sets.filter((it) => !served.has(it));
    const problems = problemsAsDifferences(planned);

    const staying = new Map(absent.map((it) => [it, this.#staying.get(it) ?? 'The config does not bind it.']));
    const migration = this.#outcome(planned, comparison, staying);
    const message = 'the source binds it and it can be moved, but the config does not have it';
    for (const set of absent)
      if (!this.#staying.has(set)) migration.differences.push({ token: this.#tokens.ofSet(set), message });
    migration.differences.push(...problems, ...this.#differencesOfDivision(comparison, absent));
    const unseen = [...served].filter(({ bindings }) =>
      bindings.some((it) => it.source.kind === 'closure' || it.handlers.length),
    );
    if (unseen.length) {
      migration.notes.push(
        `What a closure or a handler does cannot be compared without running it: ${unseen.map((it) => it.text).join(', ')}.`,
      );
    }
    return migration;
  }

  /**
   * Writes drafts until castlist plans one just as inversify does. A class whose decorators lead castlist elsewhere
   * first gets its dependencies listed. If that does not help, it stays. Each round settles a binding, so this ends.
   */
  async #workingDraft(): Promise<Draft> {
    for (;;) {
      this.#obstacles.keepNeededSingletons(this.#staying);
      const choices = { staying: this.#staying, explicit: this.#explicit, statedScope: this.#statedScope };
      const draft = new InversifyDraft(this.#source, this.#tokens, choices).write(this.#request.config, this.#preload);
      const [planned] = await this.#plans([draft]);
      if (!this.#learnFrom(planned!)) return draft;
    }
  }

  async #plans(drafts: Draft[]): Promise<PlannedConfig[]> {
    const parent = this.#staying.size ? this.#comparer.parent : undefined;
    return [await planConfig(this.#request.config, { drafts, env: BASE, parent })];
  }

  /** Changes the choices for each binding that a draft got wrong. It tells whether any was changed. */
  #learnFrom(planned: PlannedConfig): boolean {
    const { wiring } = this.#source;
    const { differences, served } = this.#comparer.compare(planned);
    const moving = wiring.bindings.filter((it) => !this.#staying.has(wiring.setOf(it)!));
    const unscoped = moving.filter(
      (it) => !this.#statedScope.has(it) && differences.some((found) => found.binding === it && found.isLifetime),
    );
    for (const binding of unscoped) this.#statedScope.add(binding);
    if (unscoped.length) return true;

    const faults = moving.flatMap((binding) => {
      const token = this.#tokens.ofBinding(binding);
      const found =
        planned.problems.find((it) => it.token === token) ?? differences.find((it) => it.binding === binding);
      const unfound = served.has(wiring.setOf(binding)!)
        ? undefined
        : 'its identifier or name would find no token, unless it is text or a module exports it';
      const message = found?.message ?? unfound;
      return message ? [{ binding, message }] : [];
    });
    const unlisted = faults.filter(({ binding }) => binding.source.kind === 'class' && !this.#explicit.has(binding));
    for (const { binding } of unlisted) this.#explicit.add(binding);
    if (unlisted.length) return true;
    for (const { binding, message } of faults) {
      this.#staying.set(
        wiring.setOf(binding)!,
        `castlist would not wire it the same way: ${message}. Bind it by hand.`,
      );
    }
    return faults.length > 0;
  }

  /** What goes wrong because some bindings are in the config and others are not. */
  *#differencesOfDivision({ served, tokenOf }: InversifyComparison, absent: BindingSet[]): Generator<Difference> {
    for (const binding of [...served].flatMap((it) => it.bindings)) {
      const token = tokenOf(binding);
      const user =
        isSingletonService(binding) &&
        absent.find((it) => this.#staying.has(it) && this.#obstacles.reachOf(it).bindings.has(binding));
      if (token && user)
        yield { token, message: `it would exist twice, since ${user.text} gets the singleton of the old container` };
      const context = absent.length && token && this.#obstacles.ofContext(binding);
      if (context) yield { token, message: `it cannot be wired as in the source. ${context}` };
    }
  }

  #outcome(planned: PlannedConfig, comparison: InversifyComparison, staying: Map<BindingSet, string>): Migration {
    const { wiring } = this.#source;
    const moved = new Map(
      wiring.bindings.flatMap((it): [OldBinding, string][] =>
        staying.has(wiring.setOf(it)!) ? [] : [[it, comparison.tokenOf(it) ?? this.#tokens.ofBinding(it)!]],
      ),
    );
    const inOrder = new Map(wiring.sets.flatMap((it) => (staying.has(it) ? [[it, staying.get(it)!] as const] : [])));
    return {
      drafts: [],
      moved: [...planned.plan.services.keys()],
      differences: comparison.differences.map(({ token, message }) => ({ token, message })),
      ...explainDivision({ staying: inOrder, moved }, this.#source, this.#obstacles, this.#request.source),
    };
  }
}

export async function migrateInversify(request: MigrationRequest): Promise<Migration> {
  const migration = new InversifyMigration(request, ...(await loadSource(request)));
  return request.check ? migration.check() : migration.write();
}
