import type { Binding, Layer } from '../../model/definitions.js';
import { once } from '../../model/groups.js';
import { merge } from '../../model/merging/merge.js';
import { Report } from '../../model/report.js';
import { classTest } from '../../planner/class-test.js';
import type { Settings } from '../../planner/wiring-options.js';
import { BASE } from '../../providers/layers/environments.js';
import { readSources } from '../../providers/read.js';
import type { Place } from '../../runtime/problem.js';
import { canonical } from './buffers.js';
import type { ConfigFile, TolerantFiles } from './tolerant-files.js';

/** The layers of one environment, and the files that they came from. */
export class Environment {
  #bindings: Map<string, Binding> | undefined;

  constructor(
    readonly name: string,
    readonly layers: readonly Layer[],
    readonly paths: ReadonlySet<string>,
    /** The problems found while reading the files. */
    readonly report: Report,
  ) {}

  get bindings(): Map<string, Binding> {
    return (this.#bindings ??= merge(this.layers, {}, new Report()));
  }
}

/** A config with its imports and overlays, parsed but not planned. It reads no source file, so it is quick. */
export class ConfigContents {
  /** By path. */
  readonly files = new Map<string, ConfigFile>();
  /** The base first. */
  readonly environments: Environment[] = [];
  readonly #paths = new Map<string, string>();

  static async read(settings: Settings, files: TolerantFiles): Promise<ConfigContents> {
    const contents = new ConfigContents();
    const named = await contents.#add(settings, files, BASE);
    const known = new Set(named);
    for (const name of named) for (const it of await contents.#add(settings, files, name)) known.add(it);
    // A file that one overlay imports may have an overlay for another environment, which only the combination loads.
    if (known.size > 1) {
      const before = contents.files.size;
      await contents.#add(settings, files, [...known].join());
      if (contents.files.size === before) contents.environments.pop();
    }
    return contents;
  }

  fileAt({ file }: Place): ConfigFile | undefined {
    return file === undefined ? undefined : this.files.get(once(this.#paths, file, () => canonical(file)));
  }

  /** The environments that a file is part of. */
  environmentsOf(path: string): Environment[] {
    return this.environments.filter(({ paths }) => paths.has(path));
  }

  /** One layer for each file, the base's first. */
  get layers(): Map<ConfigFile, Layer> {
    const layers = new Map<ConfigFile, Layer>();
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

  /** Reads one environment. Returns the names of all the environments that have overlays beside its files. */
  async #add(settings: Settings, files: TolerantFiles, env: string): Promise<string[]> {
    const report = new Report();
    files.asked.clear();
    const { layers, environments } = await readSources({ ...settings, env, namesClass: classTest() }, files, report);
    const paths = new Set<string>();
    for (const it of files.asked) {
      paths.add(it.document.path);
      if (!this.files.has(it.document.path)) this.files.set(it.document.path, it);
    }
    this.environments.push(new Environment(env, layers, paths, report));
    return environments;
  }
}
