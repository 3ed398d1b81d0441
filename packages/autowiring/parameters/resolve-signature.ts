import type { Problem } from '../../runtime/problem.js';
import type { Signature, Unread } from '../../model/declared.js';
import type { Binding, Callable } from '../../model/definitions.js';
import { goesByParameters, type Consumer } from '../consumer.js';
import { BindingTypes } from '../matching/binding-types.js';
import { Candidates } from '../matching/candidates.js';
import type { Declarations, Scanned } from '../scan/scanned-class.js';
import { Faults } from '../messages/parameter-problems.js';
import { NearMisses } from '../messages/near-misses.js';
import { SlotFiller, type Decorators, type Facts, type Slot } from './resolve-parameter.js';

/** The arguments of a class or factory, or why its parameters are not known at all. */
export type Filling = { slots: Slot[] } | { problems: Problem[]; isUnread?: boolean };

const unread = (reason: string): Unread => ({ kind: 'unread', reason });

const takesArguments = (fn: Callable): boolean =>
  fn !== Function.prototype && typeof fn === 'function' && (fn.length > 0 || takesArguments(Object.getPrototypeOf(fn)));

/** Equal for two ways of filling that come to the same call. */
function callOf(slots: readonly Slot[]): string {
  const given = slots.slice(0, slots.findLastIndex((it) => it.values ?? it.decorator) + 1);
  return JSON.stringify(
    given.map((it) => (it.values ? [it.why, it.values[0]?.at.line, it.values[0]?.at.column] : null)),
  );
}

/** Works out arguments from declarations. It reads no file and runs no module. */
export class Matcher implements Facts {
  readonly bindings: ReadonlyMap<string, Binding>;
  readonly offers: ReadonlyMap<string, Scanned>;
  readonly types: BindingTypes;
  #catalogue: Candidates | undefined;
  #nearMisses: NearMisses | undefined;

  /** `bindings` has those of the config, and every class on offer. */
  constructor(
    bindings: ReadonlyMap<string, Binding>,
    offers: ReadonlyMap<string, Scanned>,
    declarations: Declarations,
  ) {
    this.bindings = bindings;
    this.offers = offers;
    this.types = new BindingTypes(bindings, declarations);
  }

  get catalogue(): Candidates {
    return (this.#catalogue ??= new Candidates(this.bindings, this.offers, this.types));
  }

  get nearMisses(): NearMisses {
    return (this.#nearMisses ??= new NearMisses(this.bindings.values(), this.types, this.catalogue));
  }

  /** Undefined if the consumer is given only what the config and its decorators say. */
  fill(consumer: Consumer, decorators: Decorators): Filling | undefined {
    if (!goesByParameters(consumer)) return undefined;
    const named = consumer.piece.args?.named ?? [];
    const faults = new Faults(consumer);
    const signatures = this.#signatures(consumer, named.length > 0);
    if (!signatures) return undefined;
    if ('kind' in signatures) {
      // Decorators that name every argument leave nothing to be read.
      if (!named.length && decorators.decorations?.args.length) return undefined;
      return { problems: [faults.unreadable(signatures)], isUnread: true };
    }

    const has = ({ parameters }: Signature, key: string): boolean => parameters.some(({ name }) => name === key);
    const strays = named.filter(({ key }) => !signatures.some((it) => has(it, key)));
    if (strays.length) return { problems: strays.map((it) => faults.unknownName(it, signatures)) };
    const filler = new SlotFiller(consumer, this, decorators, faults);
    const ways = signatures.filter((it) => named.every(({ key }) => has(it, key))).map((it) => filler.fill(it));
    if (ways.length === 1) return { slots: ways[0]! };
    const whole = ways.filter((slots) => slots.every(({ problem }) => !problem));
    return new Set(whole.map(callOf)).size === 1 ? { slots: whole[0]! } : { problems: [faults.overloaded(signatures)] };
  }

  /** Undefined where there are no parameters to fill. `byName` says that the config needs them to be known. */
  #signatures({ piece: { source }, binding, wrapper }: Consumer, byName: boolean): Signature[] | Unread | undefined {
    const unknown = (reason: string): Unread | undefined => (byName ? unread(reason) : undefined);
    if (source.kind === 'method') {
      return (
        this.types.method(source) ?? unknown(`no type of "${source.service.name}" is known that has ${source.method}`)
      );
    }
    if (!('name' in source)) return undefined;
    const { given, text } = source.name;
    if (given)
      return byName || takesArguments(given)
        ? unread(`${text} was handed over in code, not named by its module`)
        : undefined;
    const declared = this.types.declared(source, binding, wrapper);
    if (!declared || declared.kind === 'unread') return declared;
    if (declared.kind === 'external') return unknown(`${declared.name} has no declarations of its own`);
    if (declared.kind === 'value') return unread(`${text} is not declared as a class or a function`);
    const { signatures } = declared;
    if ('kind' in signatures || signatures.length) return signatures;
    return unknown(`${text} inherits a constructor that has no declaration`);
  }
}
