import type { Type, Unread } from '../../model/declared.js';
import type { Binding } from '../../model/definitions.js';
import { append } from '../../model/groups.js';
import { makersOf } from '../../model/merging/cases.js';
import { aliasedBy, sourceOf, type BindingTypes } from './binding-types.js';
import type { Scanned } from '../scan/scanned-class.js';
import { covers, isVariable } from './type-arguments.js';
import type { KnownType } from './factory-results.js';

/** A binding that has a type, and how strong its claim to it is. */
export interface Candidate {
  binding: Binding;
  type: KnownType;
  rank: (typeof RANKS)[number];
  scanned: Scanned | undefined;
}

/** It says `implements` of that very type; it is in the config; it was scanned. */
const RANKS = ['stated', 'bound', 'scanned'] as const;

/** A binding that says it extends or implements a type which cannot be read. */
export interface Claim {
  binding: Binding;
  gap: Unread;
}

export const countOf = ({ traits }: Binding): number => traits.count ?? 1;

const isAnything = (argument: Type, met: Type): boolean =>
  argument.kind === 'primitive' && /^(any|unknown)$/.test(argument.id) && !isVariable(met);

/** Finds the bindings that have a type, among those of the config and the classes on offer. */
export class Candidates {
  readonly #byId = new Map<string, Candidate[]>();
  readonly #byName = new Map<string, Candidate[]>();
  readonly #claims = new Map<string, Claim[]>();
  readonly #types: BindingTypes;

  constructor(bindings: ReadonlyMap<string, Binding>, offers: ReadonlyMap<string, Scanned>, types: BindingTypes) {
    this.#types = types;
    for (const [token, binding] of bindings) {
      const offer = offers.get(token);
      const scanned = offer?.source === sourceOf(binding) ? offer : undefined;
      const stated = types.stated(binding);
      for (const gap of types.gaps(binding)) {
        for (const name of gap.mayBe ?? []) append(this.#claims, name, { binding, gap });
      }
      for (const type of types.of(token)) {
        // A config cannot write type arguments, so `implements: Repo` speaks for the binding's Repo<User>.
        const isStated = !!stated && covers(stated, type);
        const unstated = scanned ? 'scanned' : 'bound';
        const candidate: Candidate = { binding, type, scanned, rank: isStated ? 'stated' : unstated };
        append(this.#byId, type.id, candidate);
        if (type.named) append(this.#byName, type.named.name, candidate);
      }
    }
  }

  /** All that have the type, in the order declared. Neither the consumer nor an alias of it is among them. */
  all({ id, named }: KnownType, consumer: string): Candidate[] {
    const others = (list: readonly Candidate[]): Candidate[] => this.#others(list, consumer);
    const exact = others(this.#byId.get(id) ?? []);
    if (exact.length || named?.kind !== 'external') return exact;
    // A class with no declarations is known by its module and export alone, so bull#Queue serves for Queue<Job>.
    const isOpen = ({ type }: Candidate): boolean =>
      type.named!.declaration === named.declaration && !type.named!.args.length;
    return others(this.named(named.name).filter(isOpen));
  }

  /** What a list of the type holds: each service once, and for `Handler<any>` every Handler. */
  members(type: KnownType, consumer: string): Candidate[] {
    const isWide = !!type.named?.args.some((it) => isAnything(it, it));
    const covered = isWide ? this.named(type.named!.name).filter((it) => covers(type, it.type, isAnything)) : [];
    const found = covered.length ? this.#others(covered, consumer) : this.all(type, consumer);
    const counted = found.filter(({ binding }) => countOf(binding) > 0);
    const byToken = new Map(counted.map((it) => [it.binding.token, it]));
    const repeats = ({ binding }: Candidate): boolean =>
      makersOf(binding.source).every((maker) => {
        const token = aliasedBy(binding, maker);
        return token !== undefined && (byToken.has(token) || byToken.has(this.#types.target(token)));
      });
    const byTarget = new Map<string, Candidate>();
    for (const it of byToken.values()) {
      const target = this.#types.target(it.binding.token);
      if (!repeats(it) && !byTarget.has(target)) byTarget.set(target, it);
    }
    return [...byTarget.values()];
  }

  /** The bindings that may have a type of that name, for all that can be read. */
  claims(name: string): readonly Claim[] {
    return this.#claims.get(name) ?? [];
  }

  /** Those of the first rank that has any. */
  best(type: KnownType, consumer: string): Candidate[] {
    return firstRank(this.all(type, consumer));
  }

  /** Those with a type of that name, whichever declaration it is. No argument is ever chosen by this. */
  named(name: string): readonly Candidate[] {
    return this.#byName.get(name) ?? [];
  }

  #others(list: readonly Candidate[], consumer: string): Candidate[] {
    return list.filter(({ binding: { token } }) => token !== consumer && this.#types.target(token) !== consumer);
  }
}

export function firstRank(candidates: Candidate[]): Candidate[] {
  if (candidates.length < 2) return candidates;
  const rank = RANKS.find((it) => candidates.some((candidate) => candidate.rank === it));
  return candidates.filter((it) => it.rank === rank);
}
