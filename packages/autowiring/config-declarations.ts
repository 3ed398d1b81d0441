import { readFileSync } from 'node:fs';
import type { Finder, Located } from '../loader/finding/finder.js';
import { isDeclaration, isTypeScript } from '../loader/folders.js';
import type { Declarations, NamedSource, Scanned } from './scan/scanned-class.js';
import type { Declared, Type } from '../model/declared.js';
import type { Layer, Name } from '../model/definitions.js';
import { once } from '../model/groups.js';
import { makersWithWrappers } from '../model/merging/cases.js';
import type { Reader } from '../sources/reader.js';

/** A declaration file keeps no decorators, but every compiler leaves a helper for them in the script beside it. */
function scriptMayDecorate(file: string): boolean {
  try {
    return /decorate|_param\b/i.test(readFileSync(file.replace(/\.d\.([cm]?)ts$/, '.$1js'), 'utf8'));
  } catch {
    return true;
  }
}

/** What the names of a config declare, each read when it is first asked for. */
export class DeclaredNames implements Declarations {
  readonly #reader: Reader;
  readonly #located = new Map<Name, Located>();
  readonly #declared = new Map<Name, Declared>();
  readonly #types = new Map<Name, Type>();
  readonly #decorated = new Map<Name, boolean>();

  constructor(reader: Reader, scanned: readonly Scanned[]) {
    this.#reader = reader;
    for (const { source, declared } of scanned) this.#declared.set(source.name, declared);
  }

  /** Finds the module of every name, also of those that have lost: an override has the types of what it replaces. */
  async locate(layers: readonly Layer[], finder: Finder): Promise<void> {
    for (const definition of layers.flatMap((layer) => layer.definitions)) {
      for (const maker of makersWithWrappers(definition)) {
        if (!('name' in maker) || maker.name.given) continue;
        // The loader reports a name that is in use and leads nowhere.
        const located = await finder.locate(maker.name, '').catch(() => undefined);
        if (located) this.#located.set(maker.name, located);
      }
    }
    for (const { traits, defaults } of layers.flatMap((layer) => [...layer.definitions, ...layer.scan])) {
      for (const name of [traits.implements, defaults.implements]) {
        if (name && !name.given && !this.#types.has(name)) this.#types.set(name, await this.#reader.typeNamed(name));
      }
    }
  }

  /** For a config in which types are matched, and so those of all the bindings are read. */
  readAhead(): void {
    const modules = [...this.#located.values()].map(({ groups }) => groups[0]![0]!.module);
    this.#reader.readAhead(modules.filter(({ specifier }) => !specifier));
  }

  of({ name, kind }: NamedSource): Declared | undefined {
    const located = this.#located.get(name);
    if (located && !this.#declared.has(name)) this.#declared.set(name, this.#reader.choose(located.groups, kind));
    return this.#declared.get(name);
  }

  typeNamed(name: Name): Type | undefined {
    return this.#types.get(name);
  }

  mayBeDecorated(source: NamedSource): boolean {
    return once(this.#decorated, source.name, () => this.#looksDecorated(source));
  }

  #looksDecorated(source: NamedSource): boolean {
    const declared = source.kind === 'class' ? this.of(source) : undefined;
    if (declared?.kind !== 'class') return declared?.kind === 'unread';
    const { signatures } = declared;
    const [first] = 'kind' in signatures ? [] : signatures;
    if (!first?.parameters.length) return false;
    const file = first.at.file!;
    return isTypeScript(file) && !isDeclaration(file) ? declared.decorated : scriptMayDecorate(file);
  }
}
