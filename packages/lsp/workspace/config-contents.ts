import type { Binding, Layer } from '../../model/definitions.js';
import { merge } from '../../model/merging/merge.js';
import { Report } from '../../model/report.js';
import type { Settings } from '../../planner/options.js';
import { BASE } from '../../providers/layers/environments.js';
import { readSources } from '../../providers/read.js';
import type { Place } from '../../runtime/problem.js';
import { canonical } from './buffers.js';
import type { ParsedFile, TolerantFiles } from './tolerant-files.js';

/** What the files of one environment say. */
export class Environment {
  #bindings: Map<string, Binding> | undefined;

  constructor(
    readonly name: string,
    readonly layers: readonly Layer[],
    readonly paths: ReadonlySet<string>,
    /** What was wrong in reading it. */
    readonly report: Report,
  ) {}

  get bindings(): Map<string, Binding> {
    return (this.#bindings ??= merge(this.layers, {}, new Report()));
  }
}

/** A config with its imports and overlays, read but not planned. It takes no look at the sources, so it is quick. */
export class ConfigContents {
  /** By path. */
  readonly files = new Map<string, ParsedFile>();
  /** The base first. */
  readonly environments: Environment[] = [];
  readonly #paths = new Map<string, string>();

  static async read(settings: Settings, files: TolerantFiles): Promise<ConfigContents> {
    const contents = new ConfigContents();
    const named = await contents.#add(settings, files, BASE);
    const known = new Set(named);
    for (const name of named) for (const it of await contents.#add(settings, files, name)) known.add(it);
    // What an overlay imports may have overlays for other environments, which only the two together reach.
    if (known.size > 1) await contents.#addCombined(settings, files, [...known]);
    return contents;
  }

  fileAt({ file }: Place): ParsedFile | undefined {
    if (file === undefined) return undefined;
    if (!this.#paths.has(file)) this.#paths.set(file, canonical(file));
    return this.files.get(this.#paths.get(file)!);
  }

  /** The environments that a file counts in. */
  environmentsOf(path: string): Environment[] {
    return this.environments.filter(({ paths }) => paths.has(path));
  }

  /** One layer for each file, the base's first. */
  get layers(): Map<ParsedFile, Layer> {
    const layers = new Map<ParsedFile, Layer>();
    for (const layer of this.environments.flatMap((it) => it.layers)) {
      const file = layer.origin && this.fileAt(layer.origin.at);
      if (file && !layers.has(file)) layers.set(file, layer);
    }
    return layers;
  }

  /** Where the names in a file are looked up. */
  rootsOf(path: string): readonly string[] {
    return this.layers.get(this.files.get(path)!)?.origin!.roots ?? [];
  }

  /** Gives the names of the environments that it came across. */
  async #add(settings: Settings, files: TolerantFiles, env: string): Promise<string[]> {
    const report = new Report();
    files.asked.clear();
    const { layers, environments } = await readSources({ ...settings, env }, files, report);
    const paths = new Set<string>();
    for (const it of files.asked) {
      paths.add(it.document.path);
      if (!this.files.has(it.document.path)) this.files.set(it.document.path, it);
    }
    this.environments.push(new Environment(env, layers, paths, report));
    return environments;
  }

  async #addCombined(settings: Settings, files: TolerantFiles, names: string[]): Promise<void> {
    const before = this.files.size;
    await this.#add(settings, files, names.join());
    if (this.files.size === before) this.environments.pop();
  }
}
