import { append } from '../../model/groups.js';
import { nameOf } from '../../runtime/identifier-table.js';
import { isToken } from '../../model/keys.js';
import { asToken, lowerCamel, TokenNames } from '../token-names.js';
import type { ExportIndex } from './export-index.js';
import { identifierText, type OldBinding } from './old-container.js';
import type { BindingSet, OldWiring } from './old-wiring.js';

/** Chooses the names that the identifiers and bindings of an inversify container get in the config. */
export class InversifyTokens {
  readonly #names = new TokenNames();
  readonly #ofIdentifier = new Map<unknown, string>();
  readonly #ofBinding = new Map<OldBinding, string>();

  constructor(wiring: OldWiring, exports: ExportIndex) {
    const identifiers = [...new Set(wiring.sets.map((it) => it.identifier))];
    // What is a token already keeps its name, and so goes first.
    for (const identifier of identifiers) {
      const name = nameOf(identifier);
      if (name === undefined || !isToken(name)) continue;
      this.#names.reserve(name);
      this.#ofIdentifier.set(identifier, name);
    }
    // A decorator may ask for an optional service that nothing binds, and must not find another by accident.
    for (const { injection, nodes } of wiring.bindings.flatMap((it) => wiring.nodeOf(it)?.dependencies ?? [])) {
      const isUnbound = !nodes.length && !wiring.setsOf(injection.identifier).length;
      if (isUnbound) this.#names.reserve(identifierText(injection.identifier));
    }
    this.#nameOthers(
      identifiers.filter((it) => !this.#ofIdentifier.has(it)),
      exports,
    );
    for (const set of wiring.sets) if (set.name !== undefined) this.#names.reserve(this.ofSet(set));
    for (const set of wiring.sets) {
      for (const [index, binding] of set.bindings.entries()) {
        this.#ofBinding.set(
          binding,
          set.bindings.length === 1 ? this.ofSet(set) : this.#nameMember(binding, this.ofSet(set), index),
        );
      }
    }
  }

  /** The token of an identifier with one binding, and the tag of one with several. */
  ofIdentifier(identifier: unknown): string {
    return this.#ofIdentifier.get(identifier)!;
  }

  ofSet({ identifier, name }: BindingSet): string {
    return this.ofIdentifier(identifier) + (name === undefined ? '' : `.${asToken(identifierText(name))}`);
  }

  /** A token that nothing binds, for an optional dependency that inversify leaves out. */
  ofUnbound(identifier: unknown, name: PropertyKey | undefined): string {
    const text = asToken([identifier, name].flatMap((it) => (it === undefined ? [] : identifierText(it))).join('.'));
    return [...this.#ofBinding.values()].includes(text) ? `${text}.unbound` : text;
  }

  ofBinding(binding: OldBinding): string | undefined {
    return this.#ofBinding.get(binding);
  }

  #nameOthers(identifiers: unknown[], exports: ExportIndex): void {
    const byText = new Map<string, unknown[]>();
    // A symbol is found by its description, so it has the better claim to that name than a class has.
    for (const it of identifiers.toSorted((a, b) => +(typeof a === 'function') - +(typeof b === 'function'))) {
      append(byText, typeof it === 'function' ? lowerCamel(it.name) : identifierText(it), it);
    }
    for (const [text, namesakes] of byText) {
      // Two symbols with one description would both find a token of that name.
      if (namesakes.filter((it) => typeof it === 'symbol').length > 1) this.#names.reserve(text);
      for (const it of namesakes) {
        const exported = exports.nameOf(it)?.replace(/^.*\//, '').replace('#', '.');
        this.#ofIdentifier.set(it, this.#names.take(text, exported ?? text));
      }
    }
  }

  #nameMember({ source }: OldBinding, tag: string, index: number): string {
    const own =
      source.kind === 'class' ? source.type.name : source.kind === 'alias' ? identifierText(source.target) : '';
    return own
      ? this.#names.take(lowerCamel(own), `${tag}.${lowerCamel(own)}`)
      : this.#names.take(`${tag}.${index + 1}`);
  }
}
