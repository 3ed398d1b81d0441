import type { Identifier } from '../../model/definitions.js';
import type { Report } from '../../model/report.js';
import { kindOf } from '../../model/values.js';
import { descriptionOf, label, nameOf } from '../../model/injection.js';

/** A string and its `Symbol.for` are one identifier. */
const keyOf = (identifier: unknown): unknown => nameOf(identifier) ?? identifier;

/** Which token or tag an identifier of inversify stands for: by the config's `identifiers`, or by its description. */
export class Identifiers {
  readonly #mapped = new Map<unknown, Identifier>();
  readonly #byName = new Map<string, unknown[]>();
  /** The one symbol that each description stands for, and who first asked for it. */
  readonly #described = new Map<string, { symbol: unknown; asker: string }>();

  constructor(entries: readonly Identifier[], report: Report) {
    for (const entry of entries) {
      const { name, value, at } = entry;
      // An import that failed has been reported.
      if (value.kind === 'import' && !value.loaded) continue;
      const identifier = value.kind === 'import' ? value.loaded!.value : value.value;
      const earlier = this.#mapped.get(keyOf(identifier));
      if (!['string', 'symbol', 'function'].includes(typeof identifier)) {
        const hint = 'An identifier is a string, a symbol or a class. Name a member, as in @import(./types#TYPES.Db).';
        report.add('invalid-value', `the identifier of "${name}" is ${kindOf(identifier)}`, at, { hint });
      } else if (earlier && earlier.name !== name) {
        const message = `${label(identifier)} is the identifier of both "${earlier.name}" and "${name}"`;
        report.add('ambiguous-name', message, at, { hint: 'Keep one. For several, give them a tag and map that.' });
      } else if (!earlier) this.#add(identifier, entry);
    }
  }

  /** The token or tag that the config maps it to. */
  mapped(identifier: unknown): string | undefined {
    return this.#mapped.get(keyOf(identifier))?.name;
  }

  /** What the config maps to a token or tag. */
  of(name: string): readonly unknown[] {
    return this.#byName.get(name) ?? [];
  }

  /** Lets a symbol stand for its description. If another already does, this tells who asked for that one. */
  claim(symbol: unknown, asker: string): string | undefined {
    const description = descriptionOf(symbol)!;
    const first = this.#described.get(description) ?? { symbol, asker };
    this.#described.set(description, first);
    return first.symbol === symbol ? undefined : first.asker;
  }

  /** Whether it is the symbol that stands for its description. */
  isClaimed(symbol: unknown): boolean {
    return this.#described.get(descriptionOf(symbol)!)?.symbol === symbol;
  }

  /** Each identifier that is mapped or has been claimed, with the name that it stands for. */
  get known(): Map<unknown, string> {
    const known = new Map<unknown, string>();
    for (const [description, { symbol }] of this.#described) known.set(symbol, description);
    for (const [key, { name }] of this.#mapped) known.set(key, name);
    return known;
  }

  #add(identifier: unknown, entry: Identifier): void {
    this.#mapped.set(keyOf(identifier), entry);
    this.#byName.set(entry.name, [...this.of(entry.name), identifier]);
    // The name is this symbol's, so a namesake must not get it by accident.
    if (descriptionOf(identifier) === entry.name) this.claim(identifier, 'the one in identifiers');
  }
}
