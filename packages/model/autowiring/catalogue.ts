import type { Binding } from '../definitions.js';
import { sourceOf, type BindingTypes, type KnownType } from './binding-types.js';
import type { Scanned } from './declarations.js';

/** A binding that has a type, and how strong its claim to it is. */
export interface Candidate {
  binding: Binding;
  type: KnownType;
  rank: (typeof RANKS)[number];
  scanned: Scanned | undefined;
}

/** It says `implements` of that very type; it is in the config; it was scanned. */
const RANKS = ['stated', 'bound', 'scanned'] as const;

/** Finds the bindings that have a type, among those of the config and the classes on offer. */
export class Catalogue {
  readonly #byId = new Map<string, Candidate[]>();
  readonly #byName = new Map<string, Candidate[]>();

  constructor(bindings: ReadonlyMap<string, Binding>, offers: ReadonlyMap<string, Scanned>, types: BindingTypes) {
    const add = (index: Map<string, Candidate[]>, key: string, it: Candidate): void => {
      if (!index.get(key)?.push(it)) index.set(key, [it]);
    };
    for (const [token, binding] of bindings) {
      const offer = offers.get(token);
      const scanned = offer?.source === sourceOf(binding) ? offer : undefined;
      const stated = types.stated(binding);
      for (const type of types.of(token)) {
        const isStated = !!stated && 'id' in stated && stated.id === type.id;
        const candidate: Candidate = {
          binding,
          type,
          scanned,
          rank: isStated ? 'stated' : scanned ? 'scanned' : 'bound',
        };
        add(this.#byId, type.id, candidate);
        if (type.named) add(this.#byName, type.named.name, candidate);
      }
    }
  }

  /** All that have the type, in the order declared. The asker is never among them. */
  all({ id, named }: KnownType, asker: string): Candidate[] {
    const others = (list: readonly Candidate[]): Candidate[] => list.filter(({ binding }) => binding.token !== asker);
    const exact = others(this.#byId.get(id) ?? []);
    if (exact.length || named?.kind !== 'external') return exact;
    // A class with no declarations is known by its module and export alone, so bull#Queue serves for Queue<Job>.
    const isOpen = ({ type }: Candidate): boolean =>
      type.named!.declaration === named.declaration && !type.named!.args.length;
    return others(this.named(named.name).filter(isOpen));
  }

  /** Those of the first rank that has any. */
  best(type: KnownType, asker: string): Candidate[] {
    return firstRank(this.all(type, asker));
  }

  /** Those with a type of that name, whichever declaration it is. No argument is ever chosen by this. */
  named(name: string): readonly Candidate[] {
    return this.#byName.get(name) ?? [];
  }
}

export function firstRank(candidates: readonly Candidate[]): Candidate[] {
  const rank = RANKS.find((it) => candidates.some((candidate) => candidate.rank === it));
  return candidates.filter((it) => it.rank === rank);
}
