import { setImmediate } from 'node:timers/promises';
import type { Connection, Diagnostic } from 'vscode-languageserver';
import { append } from '../model/groups.js';
import { diagnosticsOf } from './features/diagnostics.js';
import { distinct } from './lists.js';
import type { WatchedConfig } from './workspace/watched-config.js';
import type { ConfigSnapshot } from './workspace/config-snapshot.js';
import type { Workspace } from './workspace/workspace.js';

/** The delay before diagnostics are computed, in ms. It lets the completion request of a keystroke go first. */
const PAUSE = 25;
/** The least time between two polls of the disk, in ms. A slow poll waits 50 times as long as it took. */
const WATCH_PAUSE = 400;

type ByFile = Map<string, Diagnostic[]>;

/** Keeps the editor's diagnostics in step with its edits and with the disk. */
export class DiagnosticsPublisher {
  readonly #connection: Connection;
  readonly #workspace: Workspace;
  readonly #checked = new WeakMap<ConfigSnapshot, ByFile>();
  /** The last diagnostics sent for each file, as JSON. */
  readonly #sent = new Map<string, { uri: string; text: string }>();
  #timer: NodeJS.Timeout | undefined;
  /** Counts changes, so that a run can tell that its results are already stale. */
  #changes = 0;

  constructor(connection: Connection, workspace: Workspace) {
    this.#connection = connection;
    this.#workspace = workspace;
    workspace.onStale = () => this.schedule();
  }

  /** Publishes soon, unless another change comes first. */
  schedule(): void {
    const change = ++this.#changes;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#run(change).catch(this.#workspace.onError), PAUSE);
  }

  /** Forces a file's diagnostics to be sent again, since an editor may drop them when it closes the file. */
  repeat(path: string): void {
    const sent = this.#sent.get(path);
    if (sent) sent.text = '';
  }

  /** Cancels what is scheduled or under way, and publishes nothing more for changes on disk. */
  stop(): void {
    this.#changes++;
    this.#workspace.onStale = () => {};
  }

  watch(): void {
    const began = performance.now();
    try {
      this.#workspace.refresh();
    } catch (error) {
      this.#workspace.onError(error);
    }
    setTimeout(() => this.watch(), Math.max(WATCH_PAUSE, 50 * (performance.now() - began))).unref();
  }

  async #run(change: number): Promise<void> {
    const { texts } = this.#workspace.buffers;
    const entryConfigs = await this.#workspace.entryConfigs();
    // In a large workspace, the files that are open do not wait for the others.
    const watched = entryConfigs.filter((config) => [...texts.keys()].some((path) => config.includesFile(path)));
    for (const [path, found] of (await this.#gather(watched, change)) ?? [])
      if (texts.has(path)) this.#send(path, found);

    const all = await this.#gather(entryConfigs, change);
    if (!all) return;
    for (const [path, { uri }] of this.#sent) {
      if (all.has(path)) continue;
      this.#sent.delete(path);
      void this.#connection.sendDiagnostics({ uri, diagnostics: [] });
    }
    for (const [path, found] of all) this.#send(path, found);
  }

  /** The diagnostics of some configs, unless a further change overtakes this one. */
  async #gather(configs: readonly WatchedConfig[], change: number): Promise<ByFile | undefined> {
    const all: ByFile = new Map();
    for (const config of configs) {
      if (change !== this.#changes) return undefined;
      for (const [path, found] of await this.#check(config)) all.set(path, [...(all.get(path) ?? []), ...found]);
    }
    // Let pending edits be handled before the results count as current.
    await setImmediate();
    return change === this.#changes ? all : undefined;
  }

  async #check({ now, path }: WatchedConfig): Promise<ByFile> {
    if (this.#checked.has(now)) return this.#checked.get(now)!;
    const contents = await now.contents();
    const byFile: ByFile = new Map([...contents.files.keys()].map((it) => [it, []]));
    // An internal error in one config must not stop the diagnostics of the others.
    const result = await now.checkResult().catch(this.#workspace.onError);
    for (const it of result ? diagnosticsOf(result, contents, path) : [])
      append(byFile, it.document.path, it.diagnostic);
    this.#checked.set(now, byFile);
    return byFile;
  }

  #send(path: string, found: readonly Diagnostic[]): void {
    const diagnostics = distinct(found);
    const { buffers } = this.#workspace;
    const message = { uri: buffers.uriOf(path), version: buffers.versionOf(path), diagnostics };
    const text = JSON.stringify(message);
    const before = this.#sent.get(path);
    const hasChanged = before ? before.text !== text : diagnostics.length > 0 || message.version !== undefined;
    if (!hasChanged) return;
    this.#sent.set(path, { uri: message.uri, text });
    void this.#connection.sendDiagnostics(message);
  }
}
