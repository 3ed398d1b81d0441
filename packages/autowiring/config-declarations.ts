import { scriptMayDecorate } from '../inversify/decorations/decorated-scripts.js';
import type { Finder, Located } from '../loader/finding/finder.js';
import { callSignatures, type Declared, type Type } from '../model/declared.js';
import type { Layer, Maker, Name } from '../model/definitions.js';
import { once } from '../model/groups.js';
import { makersOfLayers } from '../model/merging/cases.js';
import { isSource } from '../project/file-kinds.js';
import type { SourceReader } from '../sources/source-reader.js';
import type { ScannedClass } from './scan/scan-classes.js';

/** A class or factory that a config gives by its name. */
export type NamedSource = Extract<Maker, { name: Name }>;

/** What the classes, factories and types that a config names declare. Each is read from its source when it is first asked for. */
export class ConfigDeclarations {
  readonly #reader: SourceReader;
  readonly #located = new Map<Name, Located>();
  readonly #declared = new Map<Name, Declared>();
  readonly #types = new Map<Name, Type>();
  readonly #decorated = new Map<Name, boolean>();

  static async read(
    layers: readonly Layer[],
    scanned: readonly ScannedClass[],
    reader: SourceReader,
    finder: Finder,
  ): Promise<ConfigDeclarations> {
    const declarations = new ConfigDeclarations(reader);
    for (const { source, declared } of scanned) declarations.#declared.set(source.name, declared);
    await declarations.#locate(layers, finder);
    return declarations;
  }

  private constructor(reader: SourceReader) {
    this.#reader = reader;
  }

  /** Finds the module of every name, even of one that a stronger layer replaces, since an override has that one's types. */
  async #locate(layers: readonly Layer[], finder: Finder): Promise<void> {
    for (const maker of makersOfLayers(layers)) {
      if (!('name' in maker) || maker.name.given) continue;
      // The loader reports a name that is in use and leads nowhere.
      const located = await finder.locate(maker.name, '').catch(() => undefined);
      if (located) this.#located.set(maker.name, located);
    }
    for (const { traits, defaults } of layers.flatMap((layer) => [...layer.definitions, ...layer.scan])) {
      for (const name of [traits.implements, defaults.implements]) {
        if (name && !name.given && !this.#types.has(name))
          this.#types.set(name, await this.#reader.typeFinder.find(name));
      }
    }
  }

  /** Undefined if the name leads to no module, which the loader reports. */
  of({ name, kind }: NamedSource): Declared | undefined {
    const located = this.#located.get(name);
    if (located && !this.#declared.has(name)) this.#declared.set(name, this.#reader.choose(located.groups, kind));
    return this.#declared.get(name);
  }

  /** The type that an `implements` names. */
  typeNamed(name: Name): Type | undefined {
    return this.#types.get(name);
  }

  /** Whether a class may have decorators on its parameters, which only importing it would reveal. */
  mayBeDecorated(source: NamedSource): boolean {
    return once(this.#decorated, source.name, () => this.#looksDecorated(source));
  }

  #looksDecorated(source: NamedSource): boolean {
    const declared = source.kind === 'class' ? this.of(source) : undefined;
    if (declared?.kind !== 'class') return declared?.kind === 'unread';
    const [first] = callSignatures(declared);
    if (!first?.parameters.length) return false;
    const file = first.at.file!;
    return isSource(file) ? declared.decorated : scriptMayDecorate(file);
  }
}
