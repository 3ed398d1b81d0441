import type { Value } from '../../model/definitions.js';
import { append } from '../../model/groups.js';
import type { Survey } from '../../planner/survey.js';
import type { Problem } from '../../runtime/problem.js';
import type { Substitutions } from './step-proof-writer.js';

/** A problem that the compiler found in one environment. */
export interface TypeProblem {
  survey: Survey;
  problem: Problem;
  /** It is about the number of arguments. */
  count?: boolean;
}

/**
 * The values that the compiler has refused. It names one bad argument of a call at a time, so each is written
 * differently in the next pass, to let it go on: a text first as the member of an enum, and failing that as any.
 */
export class RejectedValues {
  readonly #next = new Map<Value, 'member' | 'any'>();
  /** Those that the pass in hand was run with. */
  #current: Substitutions = new Map();
  /** The first refusal of each value, for each of its users. */
  readonly #findings = new Map<Value, TypeProblem[]>();
  readonly #accepted = new Set<Value>();

  /** Gives the amendments for a new pass. */
  begin(): Substitutions {
    return (this.#current = new Map(this.#next));
  }

  /** Whether another pass would differ from the last. A value changes at most twice, so the passes come to an end. */
  get needsAnotherRun(): boolean {
    return [...this.#next].some(([value, substitution]) => this.#current.get(value) !== substitution);
  }

  /** With no `finding`, the value is right after all. */
  add(value: Value, finding: TypeProblem | undefined): void {
    const first = !this.#current.has(value);
    this.#next.set(value, first && value.kind === 'literal' && typeof value.value === 'string' ? 'member' : 'any');
    if (!finding) this.#accepted.add(value);
    else if (first) append(this.#findings, value, finding);
  }

  /** The values that are right after all, though TypeScript does not take them as written. */
  get casts(): Set<Value> {
    return new Set([...this.#accepted, ...[...this.#current.keys()].filter((value) => this.#isMember(value))]);
  }

  get findings(): TypeProblem[] {
    return [...this.#findings].flatMap(([value, findings]) => (this.#isMember(value) ? [] : findings));
  }

  #isMember(value: Value): boolean {
    return this.#next.get(value) === 'member';
  }
}
