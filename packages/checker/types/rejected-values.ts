import type { Value } from '../../model/definitions.js';
import { append } from '../../model/groups.js';
import type { Survey } from '../../planner/survey.js';
import type { Problem } from '../../runtime/problem.js';
import type { StepClaim } from './proof-claims.js';
import type { Substitutions } from './step-proof-writer.js';

/** A problem that the compiler found in one environment. */
export interface TypeProblem {
  survey: Survey;
  problem: Problem;
  /** Missing if the problem is with the name in an `implements`. */
  claim?: StepClaim;
  /** The problem is a wrong number of arguments. */
  count?: boolean;
}

/**
 * The config values that the compiler has rejected. It reports only one bad argument of a call, so the next run
 * substitutes each rejected value to reveal the others. A string is first retried as an enum member, and then as `any`.
 */
export class RejectedValues {
  readonly #next = new Map<Value, 'member' | 'any'>();
  /** The substitutions of the current run. */
  #current: Substitutions = new Map();
  /** The problems from the first time that each value was rejected: one for each environment that uses it. */
  readonly #findings = new Map<Value, TypeProblem[]>();
  readonly #accepted = new Set<Value>();

  /** Returns the substitutions for a new run. */
  begin(): Substitutions {
    return (this.#current = new Map(this.#next));
  }

  /** Whether the next run would differ from the last. A value is substituted at most twice, so the runs end. */
  get needsAnotherRun(): boolean {
    return [...this.#next].some(([value, substitution]) => this.#current.get(value) !== substitution);
  }

  /** Whether a value that has just been rejected is a string that is yet to be tried as an enum member. */
  mayBeEnumMember(value: Value | undefined): boolean {
    return value?.kind === 'literal' && typeof value.value === 'string' && !this.#current.has(value);
  }

  /** Records a rejected value. Without a `finding` the error was no mistake, and the value only needs a cast. */
  add(value: Value, finding: TypeProblem | undefined): void {
    const first = !this.#current.has(value);
    this.#next.set(value, this.mayBeEnumMember(value) ? 'member' : 'any');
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
