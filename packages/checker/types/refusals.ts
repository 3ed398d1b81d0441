import type { Value } from '../../model/definitions.js';
import type { Survey } from '../../planner/survey.js';
import type { Problem } from '../../runtime/problem.js';
import type { Amendments } from './proof.js';

/** A problem that the compiler found in one environment. */
export interface Finding {
  survey: Survey;
  problem: Problem;
  /** It is about the number of arguments. */
  count?: boolean;
}

/** A config cannot give a generic factory its type arguments, which the compiler then takes as unknown. */
const isOpenGeneric = (text: string): boolean =>
  /^(Argument of t|T)ype '[^']*<[^']*\bunknown\b/.test(text) &&
  /Type 'unknown' is not assignable to type [^\n]*$/.test(text);

/**
 * The values that the compiler has refused. It names one bad argument of a call at a time, so each is written
 * differently in the next pass, to let it go on: a text first as the member of an enum, and failing that as any.
 */
export class Refusals {
  readonly #next = new Map<Value, 'member' | 'any'>();
  /** Those that the pass in hand was run with. */
  #current: Amendments = new Map();
  /** The first refusal of each value, for each of its users. */
  readonly #findings = new Map<Value, Finding[]>();
  readonly #openGenerics = new Set<Value>();
  /** The first lines of diagnostics about open generics, since older compilers give their reasons only once. */
  readonly #excused = new Set<string>();

  /** Gives the amendments for a new pass. */
  begin(): Amendments {
    return (this.#current = new Map(this.#next));
  }

  /** Whether another pass would differ from the last. */
  get unsettled(): boolean {
    return [...this.#next].some(([value, amendment]) => this.#current.get(value) !== amendment);
  }

  add(value: Value, text: string, finding: Finding): void {
    const first = !this.#current.has(value);
    this.#next.set(value, first && value.kind === 'literal' && typeof value.value === 'string' ? 'member' : 'any');
    const head = text.split('\n')[0]!;
    if (isOpenGeneric(text)) this.#excused.add(head);
    if (this.#excused.has(head)) this.#openGenerics.add(value);
    else if (first) this.#findings.set(value, [...(this.#findings.get(value) ?? []), finding]);
  }

  /** The values that are right after all, though TypeScript does not take them as written. */
  get casts(): Set<Value> {
    const members = [...this.#current.keys()].filter((value) => this.#next.get(value) === 'member');
    return new Set([...this.#openGenerics, ...members]);
  }

  get findings(): Finding[] {
    const { casts } = this;
    return [...this.#findings].flatMap(([value, findings]) => (casts.has(value) ? [] : findings));
  }
}
