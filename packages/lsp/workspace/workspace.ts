import { sep } from 'node:path';
import type { WiringOptions } from '../../planner/wiring-options.js';
import { DiskView } from '../../project/disk-view.js';
import { stat, real } from '../../project/disk.js';
import { inside } from '../../project/paths.js';
import { formatOf } from '../../providers/formats/formats.js';
import type { SourceReader } from '../../sources/source-reader.js';
import type { Sources } from '../../sources/sources.js';
import { canonical, type Buffers } from './buffers.js';
import { WatchedConfig } from './watched-config.js';
import { filesAbove, filesUnder, hasDefaultName, isConfig, mayBeConfig } from './discovery.js';
import { textOf } from './tolerant-files.js';

/** A larger file is taken for data, unless it is named castlist. */
const LARGEST_UNNAMED = 1024 * 1024;

/** A base comes before its overlays, and most importers before their imports. */
const outerFirst = (a: string, b: string): number =>
  a.split(sep).length - b.split(sep).length ||
  +hasDefaultName(b) - +hasDefaultName(a) ||
  a.length - b.length ||
  (a < b ? -1 : 1);

/** Finds and tracks the configs in the editor's folders and open files. */
export class Workspace {
  /** Called when a poll of the disk finds a change. */
  onStale = (): void => {};
  /** Called with an internal error. */
  onError: (error: unknown) => void = () => {};
  readonly #options: WiringOptions;
  /** The files that the user has said are configs. */
  readonly #named = new Set<string>();
  /** Files that may be configs, and have not been examined since they last changed. */
  readonly #candidates = new Set<string>();
  /** By path. An open file stays a config through any edit, so that a typo does not switch its diagnostics off. */
  readonly #configs = new Map<string, WatchedConfig>();
  #entryConfigs: WatchedConfig[] = [];
  #queue: Promise<unknown> = Promise.resolve();

  constructor(
    readonly buffers: Buffers,
    readonly sources: Sources,
    options: WiringOptions,
  ) {
    this.#options = options;
  }

  /** A new reader of the sources, which sees the editor's unsaved texts. */
  reader(): SourceReader {
    return this.sources.reader(new DiskView(this.buffers.texts));
  }

  name(path: string): void {
    this.#named.add(canonical(path));
    this.#candidates.add(canonical(path));
  }

  addFolder(folder: string): void {
    this.buffers.folders.set(real(folder), folder);
    void this.#enqueue(async () => (await filesUnder(real(folder))).forEach((it) => this.#candidates.add(it)));
  }

  removeFolder(folder: string): void {
    this.buffers.folders.delete(real(folder));
    for (const path of this.#configs.keys()) this.#reconsider(path);
  }

  opened(path: string): void {
    this.invalidate(path);
    if (!formatOf(path)) return;
    for (const it of filesAbove(path)) this.#candidates.add(it);
    // It may be an overlay, or a match of a glob, that has just been made.
    this.refresh([...this.#configs.values()].filter((it) => !it.includesFile(path)));
  }

  /** A file has been closed, made, changed or deleted. A config may have a new overlay or import in it. */
  invalidate(path: string): void {
    this.edited(path);
    if (!formatOf(path)) return;
    this.#reconsider(path);
    if (!stat(path)) for (const config of this.#configs.values()) config.forget();
  }

  edited(path: string): void {
    if (formatOf(path)) this.#candidates.add(path);
    for (const config of this.#configs.values()) config.edited(path);
  }

  /** Looks for changes on disk. */
  refresh(configs: Iterable<WatchedConfig> = this.#configs.values()): void {
    for (const config of configs) if (config.refresh()) this.onStale();
  }

  /** The last result of `entryConfigs`, without checking for changes. */
  get cachedEntryConfigs(): readonly WatchedConfig[] {
    return this.#entryConfigs.filter((it) => this.#configs.get(it.path) === it);
  }

  /** The configs that are neither an overlay nor an import of another. */
  entryConfigs(): Promise<WatchedConfig[]> {
    return this.#enqueue(async () => (this.#entryConfigs = await this.#findEntryConfigs()));
  }

  /** The entry configs that include a file, after checking the disk for changes. */
  async entryConfigsOf(path: string): Promise<WatchedConfig[]> {
    if (!formatOf(path)) return [];
    this.refresh(this.#entryConfigs.filter((it) => it.includesFile(path)));
    const found = [];
    for (const it of await this.entryConfigs()) if ((await it.contents()).files.has(path)) found.push(it);
    return found;
  }

  #enqueue<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => {});
    return result;
  }

  #isInWorkspace(path: string): boolean {
    const { texts, folders } = this.buffers;
    return texts.has(path) || this.#named.has(path) || [...folders.keys()].some((it) => inside(it, path) !== undefined);
  }

  /** Forgets that a closed file is a config. It becomes a candidate again if it is still in the workspace. */
  #reconsider(path: string): void {
    if (this.buffers.texts.has(path)) return;
    this.#configs.delete(path);
    if (this.#isInWorkspace(path)) this.#candidates.add(path);
    else this.#candidates.delete(path);
  }

  async #findEntryConfigs(): Promise<WatchedConfig[]> {
    const entryConfigs = new Set<WatchedConfig>();
    const covered = new Set<string>();
    for (const path of [...new Set([...this.#configs.keys(), ...this.#candidates])].sort(outerFirst)) {
      const named = this.#named.has(path);
      if (covered.has(path) && !named) continue;
      this.#candidates.delete(path);
      const config = this.#configs.get(path) ?? (await this.#try(path).catch(this.onError));
      const { files } = (config && (await config.contents().catch(this.onError))) || {};
      if (!config || !files?.has(path)) continue;
      // A config above the workspace matters only while it leads into it, or to an open file.
      if (![...files.keys()].some((it) => this.#isInWorkspace(it))) {
        this.#configs.delete(path);
        continue;
      }
      for (const it of entryConfigs) if (files.has(it.path) && !this.#named.has(it.path)) entryConfigs.delete(it);
      for (const it of files.keys()) covered.add(it);
      entryConfigs.add(config);
    }
    return [...entryConfigs];
  }

  async #try(path: string): Promise<WatchedConfig | undefined> {
    const { texts } = this.buffers;
    const certain = this.#named.has(path) || hasDefaultName(path);
    if (!certain && (stat(path)?.size ?? 0) > LARGEST_UNNAMED) return undefined;
    if (!certain && !mayBeConfig(path, (await textOf(path, texts)) ?? '')) return undefined;
    const config = new WatchedConfig(path, this.#options, texts, this.sources);
    // Register it before reading it, so that it is told of edits made meanwhile.
    this.#configs.set(path, config);
    if (certain || (await isConfig(path, await config.contents()))) return config;
    this.#configs.delete(path);
    return undefined;
  }
}
