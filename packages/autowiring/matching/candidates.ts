import type { HiddenBases, Type, Unread } from '../../model/declared.js';
import type { Binding } from '../../model/definitions.js';
import { append } from '../../model/groups.js';
import type { ScannedClass } from '../scan/scan-classes.js';
import { implementsOf, sourceOf, type BindingTypes } from './binding-types.js';
import type { KnownType } from './factory-results.js';
import { covers, isVariable } from './type-arguments.js';

/**
 * Strongest first. A binding has a rank for each of its types, and `bestRanked` keeps only the strongest candidates.
 * - `stated`: the binding's `implements` key in the config names that very type. A class's `implements` clause does not count.
 * - `bound`: any other binding in the config.
 * - `scanned`: a class that a scan found.
 */
export const RANKS = ['stated', 'bound', 'scanned'] as const;

/** A binding that could serve a parameter, since it has `type`. */
export interface Candidate {
  binding: Binding;
  type: KnownType;
  rank: (typeof RANKS)[number];
  scanned: ScannedClass | undefined;
}

/** A binding that might be a candidate, if one of its types could be read. */
export interface UnreadCandidate extends Pick<Candidate, 'binding' | 'rank'> {
  unread: Unread;
  /** The unreadable type is written with the wanted name. Otherwise the name is a guess from a factory's body. */
  isByName: boolean;
}

/** How many times a binding appears in a list. */
export const countOf = ({ traits }: Binding): number => traits.count ?? 1;

/** The candidates of the strongest rank that has any. */
export function bestRanked(candidates: Candidate[]): Candidate[] {
  const rank = RANKS.find((it) => candidates.some((candidate) => candidate.rank === it));
  return candidates.filter((it) => it.rank === rank);
}

const isAnything = (argument: Type, met: Type): boolean =>
  argument.kind === 'primitive' && /^(any|unknown)$/.test(argument.id) && !isVariable(met);

/**
 * Finds the bindings that have a type, among those of the config and the scanned classes. `ownToken` is the token whose
 * parameter is being filled: neither it nor an alias of it is ever a candidate.
 */
export class Candidates {
  /** The bindings that may have more types than can be seen, each with one of its own types. They never make a match. */
  readonly withHiddenBases: (Candidate & { hiddenBases: HiddenBases })[] = [];
  readonly #byId = new Map<string, Candidate[]>();
  readonly #byName = new Map<string, Candidate[]>();
  readonly #unreadByName = new Map<string, UnreadCandidate[]>();
  readonly #types: BindingTypes;

  constructor(bindings: ReadonlyMap<string, Binding>, classes: ReadonlyMap<string, ScannedClass>, types: BindingTypes) {
    this.#types = types;
    for (const [token, binding] of bindings) {
      const scanned = classes.get(token)?.source === sourceOf(binding) ? classes.get(token) : undefined;
      const rank = scanned ? 'scanned' : 'bound';
      const stated = types.stated(binding);
      for (const type of types.of(token)) {
        // A config cannot write type arguments, so `implements: Repo` speaks for the binding's Repo<User>.
        const candidate: Candidate = { binding, type, scanned, rank: stated && covers(stated, type) ? 'stated' : rank };
        append(this.#byId, type.id, candidate);
        if (type.named) append(this.#byName, type.named.name, candidate);
        if (type.kind === 'object' && type.hiddenBases)
          this.withHiddenBases.push({ ...candidate, hiddenBases: type.hiddenBases });
      }
      if (stated?.kind === 'unread') {
        const name = implementsOf(binding)!.members.at(-1) ?? '';
        append(this.#unreadByName, name, { binding, rank: 'stated', unread: stated, isByName: true });
      }
      for (const unread of types.unreadOf(binding)) {
        const [type] = types.of(token);
        const { hiddenBases } = unread;
        if (type && hiddenBases) this.withHiddenBases.push({ binding, type, scanned, rank, hiddenBases });
        for (const name of unread.mayBe ?? []) {
          append(this.#unreadByName, name, { binding, rank, unread, isByName: !unread.isGuess });
        }
      }
    }
  }

  /** All that have exactly the type, in the order declared. */
  all({ id, named }: KnownType, ownToken: string): Candidate[] {
    const exact = this.#others(this.#byId.get(id) ?? [], ownToken);
    if (exact.length || named?.kind !== 'external') return exact;
    // A class with no declarations is known by its module and export alone, so bull#Queue serves for Queue<Job>.
    const isOpen = ({ type }: Candidate): boolean =>
      type.named!.declaration === named.declaration && !type.named!.args.length;
    return this.#others(this.named(named.name).filter(isOpen), ownToken);
  }

  /** The same as `all`, except that `Handler<any>` and `Handler<unknown>` cover every Handler. */
  covered(type: KnownType, ownToken: string): Candidate[] {
    const isWide = !!type.named?.args.some((it) => isAnything(it, it));
    const covered = isWide ? this.named(type.named!.name).filter((it) => covers(type, it.type, isAnything)) : [];
    return covered.length ? this.#others(covered, ownToken) : this.all(type, ownToken);
  }

  /** What a list of the type holds: each service once, whatever aliases it has. */
  members(type: KnownType, ownToken: string): Candidate[] {
    const counted = this.covered(type, ownToken).filter(({ binding }) => countOf(binding) > 0);
    const byToken = new Map(counted.map((it) => [it.binding.token, it]));
    const byTarget = new Map<string, Candidate>();
    for (const it of byToken.values()) {
      const target = this.#types.target(it.binding.token);
      if (!this.#types.isAliasOfAny(it.binding, byToken) && !byTarget.has(target)) byTarget.set(target, it);
    }
    return [...byTarget.values()];
  }

  /** Those with a type of that name, whichever declaration it is. This serves hints and doubts, and never a match. */
  named(name: string): readonly Candidate[] {
    return this.#byName.get(name) ?? [];
  }

  /** Every binding, once for each of its types that has a name. */
  allNamed(): Candidate[] {
    return [...this.#byName.values()].flat();
  }

  /** The bindings with an unreadable type that may have that name. */
  unreadNamed(name: string): readonly UnreadCandidate[] {
    return this.#unreadByName.get(name) ?? [];
  }

  #others(list: readonly Candidate[], ownToken: string): Candidate[] {
    return list.filter(({ binding: { token } }) => token !== ownToken && this.#types.target(token) !== ownToken);
  }
}
