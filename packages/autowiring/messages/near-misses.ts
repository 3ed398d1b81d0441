import { some } from '../../runtime/nearest.js';
import { where } from '../../runtime/problem.js';
import type { Binding } from '../../model/definitions.js';
import { append } from '../../model/groups.js';
import type { BindingTypes } from '../matching/binding-types.js';
import type { Candidate, Candidates } from '../matching/candidates.js';
import type { NamedType } from '../matching/match-type.js';

const MOST_LINES = 6;

function ofNamesake({ binding: { token }, type }: Candidate, wanted: NamedType): string {
  const { declaration, at } = type.named!;
  if (type.id === wanted.id) return `${token} has that type itself, but never gets its own token.`;
  if (declaration === wanted.named.declaration) return `${token} has ${type.text}, which is another type.`;
  return `${token} has another type of that name${at ? `, from ${where(at)}` : ''}.`;
}

/** Writes the lines of an `unwired` hint about the bindings that nearly have the wanted type, and why they do not. */
export class NearMisses {
  /** The bindings of which no type is known. */
  readonly untyped: Binding[] = [];
  readonly #candidates: Candidates;
  /** By the id of a type, the tokens that had it before an overlay or a wrapper changed their source. */
  readonly #former = new Map<string, string[]>();
  /** The lines about bindings whose types are not known, which every hint ends with. */
  readonly #unknown: string[] = [];

  constructor(bindings: Iterable<Binding>, types: BindingTypes, candidates: Candidates) {
    this.#candidates = candidates;
    for (const binding of bindings) {
      const { token, history } = binding;
      const now = new Set(types.of(token).map(({ id }) => id));
      const before = new Set(history.flatMap(({ source }) => types.ofSource(source)).map(({ id }) => id));
      for (const id of before) if (!now.has(id)) append(this.#former, id, token);
      const [unread] = types.unreadOf(binding);
      if (unread)
        this.#unknown.push(`Not all types of ${token} are known: ${unread.reason}. ${unread.cure ?? ''}`.trim());
      else if (!now.size) this.untyped.push(binding);
    }
    this.#unknown.splice(MOST_LINES);
    const untyped = this.untyped.map(({ token }) => token);
    if (untyped.length) this.#unknown.push(`No type is known of ${some(untyped)}.`);
  }

  of(type: NamedType): string[] {
    const namesakes = this.#candidates.named(type.named.name).slice(0, MOST_LINES);
    const former = (this.#former.get(type.id) ?? []).slice(0, MOST_LINES);
    return [
      ...namesakes.map((it) => ofNamesake(it, type)),
      ...former.map((token) => `${token} had that type, but what replaces or wraps its source does not declare it.`),
      ...this.#unknown,
    ];
  }
}
