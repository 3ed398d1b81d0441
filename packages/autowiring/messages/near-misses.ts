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

/** Tells of the bindings that look as if they should have had a type, and why they have not. */
export class NearMisses {
  readonly #catalogue: Candidates;
  /** By the id of a type, the tokens that have lost it. */
  readonly #former = new Map<string, string[]>();
  readonly #unknown: string[] = [];

  constructor(bindings: Iterable<Binding>, types: BindingTypes, catalogue: Candidates) {
    this.#catalogue = catalogue;
    const untyped: string[] = [];
    for (const binding of bindings) {
      const { token, history } = binding;
      const now = new Set(types.of(token).map(({ id }) => id));
      const before = new Set(history.flatMap(({ source }) => types.ofSource(source)).map(({ id }) => id));
      for (const id of before) if (!now.has(id)) append(this.#former, id, token);
      const [gap] = types.gaps(binding);
      if (gap) this.#unknown.push(`Not all types of ${token} are known: ${gap.reason}. ${gap.cure ?? ''}`.trim());
      else if (!now.size) untyped.push(token);
    }
    this.#unknown.splice(MOST_LINES);
    if (untyped.length) this.#unknown.push(`No type is known of ${some(untyped)}.`);
  }

  of(type: NamedType): string[] {
    const namesakes = this.#catalogue.named(type.named.name).slice(0, MOST_LINES);
    const former = (this.#former.get(type.id) ?? []).slice(0, MOST_LINES);
    return [
      ...namesakes.map((it) => ofNamesake(it, type)),
      ...former.map((token) => `${token} had that type, but what replaces or wraps its source does not declare it.`),
      ...this.#unknown,
    ];
  }
}
