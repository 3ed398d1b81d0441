import type { Problem } from '../../runtime/problem.js';
import type { Parameter, Signature } from '../../model/declared.js';
import type { Injection } from '../../model/injection.js';
import type { Decorations } from '../../model/injection.js';
import type { Reference, Value } from '../../model/definitions.js';
import type { Note } from '../../model/report.js';
import { isAutowired, nameOf, type Consumer } from '../consumer.js';
import type { BindingTypes } from '../matching/binding-types.js';
import { countOf, type Candidates } from '../matching/candidates.js';
import type { Faults } from '../messages/parameter-problems.js';
import { innerParameters } from './wrapped-parameter.js';
import { isEmpty, isNamed, matchType, reasonFor, type Match } from '../matching/match-type.js';
import type { NearMisses } from '../messages/near-misses.js';

/** A list by type is written out, one reference for each count. */
const MOST_BY_TYPE = 10_000;

/** What one parameter gets. With neither `values` nor `decorator`, it is left out. */
export interface Slot {
  parameter: string;
  why: string;
  /** One, but for a rest parameter. */
  values?: Value[];
  /** Its decorator is to say. */
  decorator?: boolean;
  /** It cannot be filled. Wording that takes a search, so it is done only if someone asks. */
  problem?: () => Problem;
  /** The problem is that no binding has its type. */
  lacking?: boolean;
  /** What it gets might be otherwise, if a type could be read. */
  doubt?: Note | undefined;
}

/** What the decorators of a class have to say. Before it is imported, only the declaration tells which have any. */
export interface Decorators {
  decorations?: Decorations | undefined;
  isLoaded: boolean;
  parentBinds?: (injection: Injection) => boolean;
}

/** What is known of all the bindings. */
export interface Facts {
  types: BindingTypes;
  catalogue: Candidates;
  nearMisses: NearMisses;
}

/** Fills the parameters of one signature: by name, else by decorator, else by type. */
export class SlotFiller {
  readonly #consumer: Consumer;
  readonly #facts: Facts;
  readonly #decorators: Decorators;
  readonly #faults: Faults;

  constructor(consumer: Consumer, facts: Facts, decorators: Decorators, faults: Faults) {
    this.#consumer = consumer;
    this.#facts = facts;
    this.#decorators = decorators;
    this.#faults = faults;
  }

  fill(signature: Signature): Slot[] {
    const { parameters } = signature;
    const given = parameters.map((it, index) => this.#named(it, index) ?? this.#decorated(it, index));
    const open = parameters.filter((_, index) => !given[index]);
    const inner = innerParameters(this.#consumer, signature, open, this.#facts);
    return parameters.map((it, index): Slot => {
      if (!inner.includes(it)) return given[index] ?? this.#open(it, index);
      const slot = { parameter: nameOf(it, index), why: 'it is what is wrapped', values: [this.#to('inner')] };
      return inner.length > 1 ? { ...slot, problem: () => this.#faults.severalInner(inner) } : slot;
    });
  }

  #named(parameter: Parameter, index: number): Slot | undefined {
    const entry = this.#consumer.piece.args?.named?.find(({ key }) => key === parameter.name);
    if (!entry) return undefined;
    const slot = { parameter: nameOf(parameter, index), why: 'given by name' };
    if (!parameter.rest) return { ...slot, values: [entry.value] };
    if (entry.value.kind === 'list') return { ...slot, values: entry.value.items };
    return { ...slot, problem: () => this.#faults.restIsNoList(entry) };
  }

  #decorated(parameter: Parameter, index: number): Slot | undefined {
    const { decorations, isLoaded } = this.#decorators;
    const it = decorations?.args[index];
    const isStated = typeof it === 'object' && (!it.byType || !!it.constraints || !isAutowired(this.#consumer.binding));
    const wins = isLoaded ? isStated || it === 'unmanaged' : parameter.decorated;
    return wins ? { parameter: nameOf(parameter, index), why: 'its decorator says so', decorator: true } : undefined;
  }

  #open(parameter: Parameter, index: number): Slot {
    const { binding } = this.#consumer;
    const name = nameOf(parameter, index);
    if (!isAutowired(binding)) {
      return (
        this.#leftOut(parameter, index, 'it is not given') ?? {
          parameter: name,
          why: 'it is not given',
          problem: () => this.#faults.notGiven(parameter, index),
        }
      );
    }
    const match = matchType(parameter.type, binding.token, this.#facts.catalogue);
    const slot: Slot = { parameter: name, why: reasonFor(match) };
    const injection = this.#decorators.decorations?.args[index];
    if (match.kind === 'none' && typeof injection === 'object' && this.#decorators.parentBinds?.(injection)) {
      return { parameter: name, why: 'the parent container binds its class', decorator: true };
    }
    const leftOut = isEmpty(match) && this.#leftOut(parameter, index, slot.why);
    const filled = leftOut || Object.assign(slot, this.#outcome(match, parameter, index));
    filled.doubt = this.#faults.doubt(parameter, index, match, this.#facts.catalogue);
    return filled;
  }

  /** A declaration file spells a default before a required parameter as `| undefined`, so that is optional too. */
  #leftOut(parameter: Parameter, index: number, why: string): Slot | undefined {
    const slot = { parameter: nameOf(parameter, index), why };
    // A rest parameter whose type is a tuple may well need arguments.
    if (parameter.optional || (parameter.rest && parameter.type.kind !== 'object')) return slot;
    const injection = this.#decorators.decorations?.args[index];
    if (!parameter.takesUndefined && !(typeof injection === 'object' && injection.optional)) return undefined;
    return { ...slot, values: [{ kind: 'literal', value: undefined, at: this.#consumer.piece.source.at }] };
  }

  #outcome(match: Match, parameter: Parameter, index: number): Partial<Slot> {
    const faults = this.#faults;
    if (match.kind === 'none')
      return {
        problem: () => faults.unmatched(parameter, index, match, this.#facts.nearMisses),
        lacking: isNamed(match.type),
      };
    if (match.kind === 'several') return { problem: () => faults.ambiguous(parameter, index, match) };
    if (match.kind === 'one') {
      // One list that a factory makes cannot be spread.
      return parameter.rest ? {} : { values: [this.#to(match.chosen.binding.token, match.mode)] };
    }
    const bindings = match.members.map(({ binding }) => binding);
    if (bindings.reduce((sum, it) => sum + countOf(it), 0) > MOST_BY_TYPE) {
      return { problem: () => faults.tooMany(parameter, index, MOST_BY_TYPE) };
    }
    const items = bindings.flatMap((it) => Array.from({ length: countOf(it) }, () => this.#to(it.token)));
    return { values: parameter.rest ? items : [{ kind: 'list', items, at: this.#consumer.piece.source.at }] };
  }

  #to(name: string, mode: Reference['mode'] = 'get'): Reference {
    return { kind: 'reference', mode, name, at: this.#consumer.piece.source.at };
  }
}
