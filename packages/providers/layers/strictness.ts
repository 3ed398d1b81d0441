import type { Place } from '../../runtime/problem.js';

/**
 * Where `strict: true` holds. One instance stands for a config with its overlays, of which the last to state the key
 * decides. A config is also strict if its importer is, but an import never makes its importer strict.
 */
export class Strictness {
  readonly #importer: Strictness | undefined;
  /** The instance that each config file belongs to, by its path as positions show it. All instances share this map. */
  readonly #byFile: Map<string | undefined, Strictness>;
  #stated = false;

  /** Without an `importer`, it stands for the configs of all the providers. */
  constructor(importer?: Strictness) {
    this.#importer = importer;
    this.#byFile = importer ? importer.#byFile : new Map();
  }

  /** Adds a file, with the value of its key `strict` if it has one. */
  add(file: string | undefined, stated: boolean | undefined): void {
    this.#stated = stated ?? this.#stated;
    this.#byFile.set(file, this);
  }

  /** Whether a place lies in a strict config. A place outside all config files is judged by this config. */
  holdsAt({ file }: Place): boolean {
    return (this.#byFile.get(file) ?? this).#holds();
  }

  #holds(): boolean {
    return this.#stated || (!!this.#importer && this.#importer.#holds());
  }
}
