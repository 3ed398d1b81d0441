import { dirname, resolve } from 'node:path';
import type { Defaults, Layer } from '../../model/definitions.js';
import { limits } from '../../model/limits.js';
import { Position } from '../../model/position.js';
import { Document, type Path } from '../../model/reading/document.js';
import { Report } from '../../model/report.js';
import { real } from '../../project/disk.js';
import { isGlob } from '../../project/globs.js';
import { display } from '../../project/paths.js';
import { fail } from '../../runtime/problem.js';
import type { Files } from '../files.js';
import { formatOf, type Format } from '../formats/formats.js';
import { COST } from '../formats/memory-budget.js';
import { boundTokensOf, ImportConflicts, type BoundTokens } from './import-conflicts.js';
import { InheritedDefaults, type ImportSite } from './inherited-defaults.js';
import { baseVariantsOf, onlyFile, overlaysOf } from './environments.js';
import { importedFile, importedMatches, pathFrom } from './imported-configs.js';
import { importedRoots, joinRoots, type Roots } from './roots.js';
import { settleStopLines, type NamesClass } from './stop-lines.js';
import { Strictness } from './strictness.js';

/** A parsed config, with what is needed to turn it into a layer. */
interface PendingLayer {
  document: Document;
  folder: string;
  roots: Roots;
  /** The real paths of the files that led here, this one last. */
  chain: readonly string[];
  /** The files imported so far by the provider's config or its overlay. Each becomes a layer only once. */
  imported: Map<string, BoundTokens>;
  site?: ImportSite;
  /** Set for an imported config. The providers' own configs share the one in `Layers`. */
  strictness?: Strictness;
}

export interface LayerOptions {
  roots: readonly string[] | undefined;
  namesClass: NamesClass;
}

const NONE: BoundTokens = new Map();

/** Turns configs into layers, weakest first: a file's imports, the file, then its overlays. */
export class Layers {
  readonly list: Layer[] = [];
  /** The environments for which an overlay was seen. */
  readonly environments = new Set<string>();
  readonly defaults = new InheritedDefaults();
  readonly strictness = new Strictness();
  readonly #files: Files;
  readonly #env: readonly string[];
  readonly #given: readonly string[] | undefined;
  readonly #namesClass: NamesClass;
  readonly #report: Report;
  readonly #conflicts: ImportConflicts;
  /** Files that an import's glob never matches: the providers' own files, and all overlays. */
  readonly #hiddenFromGlobs = new Set<string>();
  readonly #opened = new Set<string>();
  /** Each file such as `a.base.yaml`, with the one beside it that it is named after. */
  readonly #baseVariants = new Map<string, string>();
  #bindings = 0;

  constructor(files: Files, env: readonly string[], { roots, namesClass }: LayerOptions, report: Report) {
    this.#files = files;
    this.#env = env;
    this.#given = roots;
    this.#namesClass = namesClass;
    this.#report = report;
    this.#conflicts = new ImportConflicts(report);
  }

  /** The roots of a provider's file or, without one, of the working folder. */
  async rootsOf(file: { path: string; format?: Format } | undefined): Promise<Roots> {
    const document = file && (await this.#open(file.path, file.format));
    return this.#rootsOr(document, file ? dirname(file.path) : process.cwd());
  }

  /** Adds a provider's file. */
  async addFile(path: string, format: Format | undefined): Promise<void> {
    this.#hiddenFromGlobs.add(real(path));
    const document = await this.#open(path, format);
    if (!document) return;
    const folder = dirname(path);
    const roots = this.#rootsOr(document, folder);
    await this.#addWithOverlays(path, format, { document, folder, roots, chain: [real(path)], imported: new Map() });
  }

  /** Adds a config from code. Without roots of its own it has `fallback`. */
  async addDocument(document: Document, fallback: Roots): Promise<void> {
    const folder = process.cwd();
    const roots = this.#roots(document, folder) ?? fallback;
    await this.#add({ document, folder, roots, chain: [], imported: new Map() }, {});
  }

  /** Warns of a file such as `a.base.yaml` that nothing imports. It looks like an overlay, but `base` has none. */
  async noteUnread(): Promise<void> {
    for (const [file, beside] of this.#baseVariants) {
      if (this.#opened.has(real(file)) || (await this.#someOverlayImports(file, beside))) continue;
      const message = `this file is not read, since base has no overlay. Add it to the imports of ${display(beside)}, or rename it.`;
      this.#report.note({ message, at: new Position(display(file)), warns: true });
    }
  }

  /** Asks the overlays of all environments. Their problems are ignored, since they may not be in force. */
  async #someOverlayImports(file: string, beside: string): Promise<boolean> {
    const ignored = new Report();
    for (const overlay of [...this.#overlays(beside).values()].flat()) {
      const tree = await this.#files.read(overlay, undefined, new Position(display(overlay)), ignored);
      const imports = tree ? new Document(tree, ignored).paths('imports') : [];
      if (imports.some(({ text }) => resolve(dirname(overlay), text) === file)) return true;
    }
    return false;
  }

  async #open(path: string, format?: Format, at = new Position(display(path))): Promise<Document | undefined> {
    this.#opened.add(real(path));
    const tree = await this.#files.read(path, format, at, this.#report);
    return tree && new Document(tree, this.#report);
  }

  #roots(document: Document, folder: string): Roots | undefined {
    const stated = document.paths('roots').flatMap((it) => this.#report.attempt(() => pathFrom(it, folder)) ?? []);
    return stated.length ? { stated, used: this.#given ?? stated } : undefined;
  }

  #rootsOr(document: Document | undefined, folder: string): Roots {
    return (document && this.#roots(document, folder)) ?? { stated: [folder], used: this.#given ?? [folder] };
  }

  #overlays(path: string): Map<string, string[]> {
    const overlays = overlaysOf(path, this.#files);
    for (const file of [...overlays.values()].flat()) this.#hiddenFromGlobs.add(real(file));
    return overlays;
  }

  async #addWithOverlays(path: string, format: Format | undefined, base: PendingLayer): Promise<BoundTokens> {
    const overlays = this.#overlays(path);
    for (const name of overlays.keys()) this.environments.add(name);
    for (const file of baseVariantsOf(path, this.#files)) this.#baseVariants.set(file, path);
    const defaults = base.document.defaults(base.roots.used);
    let bound = await this.#add(base, defaults);
    for (const name of this.#env.filter((it) => overlays.has(it))) {
      const file = this.#report.attempt(() => onlyFile(overlays.get(name)!, `the ${name} overlay`, 'Keep one.'));
      const document = file && (await this.#open(file, formatOf(file) ?? format));
      this.#report.incomplete ||= !document;
      if (!document) continue;
      const own = this.#roots(document, base.folder);
      const roots = own ? joinRoots(own, base.roots) : base.roots;
      const chain = [...base.chain, real(file)];
      const imported = base.chain.length > 1 ? base.imported : new Map();
      bound = this.#conflicts.merge([bound], await this.#add({ ...base, document, roots, chain, imported }, defaults));
    }
    return bound;
  }

  async #add(pending: PendingLayer, inherited: Defaults): Promise<BoundTokens> {
    const { document, roots, strictness = this.strictness } = pending;
    strictness.add(document.file, document.strict());
    const own = document.defaults(roots.used);
    const scope = own.scope ?? inherited.scope ?? pending.site?.scope;
    const siblings = new Set<BoundTokens>();
    for (const path of document.paths('imports')) {
      const site = { at: path.at, scope, isGlob: isGlob(path.text) };
      const files = await this.#matches(path, pending).catch((error) => this.#reportFailedImport(error));
      for (const file of files ?? []) {
        const bound = await this.#import(file, site, pending).catch((error) => this.#reportFailedImport(error));
        siblings.add(bound ?? NONE);
      }
    }
    const context = {
      roots: roots.used,
      scope: scope?.value,
      weaker: this.list,
      namesClass: this.#namesClass,
      report: this.#report,
    };
    const layer = document.layer(roots.used, own, await settleStopLines(document.bindings, context));
    this.#bindings += layer.definitions.length;
    const at = layer.definitions.at(-1)?.at;
    if (at) this.#files.budget.requireFree(this.#bindings * COST.binding, at);
    this.defaults.addLayer(layer, inherited, pending.site);
    this.list.push(layer);
    return this.#conflicts.merge([...siblings], boundTokensOf(layer.definitions));
  }

  #reportFailedImport(error: unknown): undefined {
    this.#report.absorb(error);
    this.#report.incomplete = true;
  }

  async #matches(path: Path, { folder, chain }: PendingLayer): Promise<string[]> {
    const file = importedFile(path, folder);
    if (file) return [file];
    const matches = await importedMatches(path, folder, this.#files, this.#report);
    for (const match of matches) this.#overlays(match);
    return matches.filter((it) => !this.#hiddenFromGlobs.has(real(it)) && real(it) !== chain.at(-1));
  }

  async #import(path: string, site: ImportSite, importer: PendingLayer): Promise<BoundTokens> {
    const { at } = site;
    const id = real(path);
    const { imported } = importer;
    const chain = [...importer.chain, id];
    if (importer.chain.includes(id)) {
      const loop = chain.slice(chain.indexOf(id)).map(display).join(' -> ');
      const hint = 'Take one of these imports out. An overlay has no need to import its base.';
      this.#report.add('cycle', `the imports form a loop: ${loop}`, at, { hint });
      return NONE;
    }
    if (chain.length > limits.nesting + 1) {
      fail('limit', `imports nest more than ${limits.nesting} deep`, at, { hint: 'Import them side by side.' });
    }
    if (imported.has(id)) return imported.get(id)!;
    const document = await this.#open(path, undefined, at);
    if (!document) return NONE;
    const folder = dirname(path);
    const roots = importedRoots(this.#rootsOr(document, folder).stated, importer.roots, this.#given);
    const strictness = new Strictness(importer.strictness ?? this.strictness);
    const pending = { document, folder, roots, chain, imported, site, strictness };
    const bound = await this.#addWithOverlays(path, undefined, pending);
    imported.set(id, bound);
    return bound;
  }
}
