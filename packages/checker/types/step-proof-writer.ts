import { member } from '../../emit/code.js';
import { making, type Dialect } from '../../emit/expressions.js';
import type { Imports } from '../../emit/imports.js';
import { VARIABLE_TYPES, type TypeOfName, type StepTypeWriter } from '../../emit/step-type-writer.js';
import type { Reference, Value } from '../../model/definitions.js';
import type { Step } from '../../model/plan/plan.js';
import type { Claims, Query, StepClaim, StepInEnvironment } from './proof-claims.js';

/** How each rejected value is written in the next run: as an enum member, or as `any`. */
export type Substitutions = ReadonlyMap<Value, 'member' | 'any'>;

/** The command that the proof is for. `compile` only needs to know where to cast, and so makes fewer queries. */
export type Purpose = 'check' | 'compile';

/** What the steps of one proof share. */
export interface ProofContext {
  claims: Claims;
  imports: Imports;
  types: StepTypeWriter;
  substitutions: Substitutions;
  purpose: Purpose;
}

/** Writes the expressions, claims and queries for one step of a proof. */
export class StepProofWriter {
  readonly step: Step;
  /** The type in `implements`. */
  readonly declared: string | undefined;
  #queries = 0;

  constructor(
    readonly target: StepInEnvironment,
    /** The constant that has the type which the step's users get. It is also the prefix of the step's other names. */
    readonly name: string,
    readonly named: TypeOfName,
    readonly context: ProofContext,
  ) {
    this.step = target.step;
    this.declared = context.types.declared(target.service);
  }

  /** Whether the step calls a class, function or method whose type the compiler can see. */
  get builds(): boolean {
    return this.step.source.kind === 'method' || !!this.step.loaded?.module;
  }

  /** The code for the class or function of a step. */
  callee({ loaded }: Step = this.step): string {
    const { imports } = this.context;
    return imports.use(imports.target(loaded!), true);
  }

  typeOf(value: Value): string {
    return this.context.types.value(value, this.named);
  }

  claim(kind: StepClaim['kind'], more: Partial<StepClaim> = {}): StepClaim {
    return { ...this.target, kind, at: this.step.source.at, ...more };
  }

  mark(claim: StepClaim): string {
    return this.context.claims.mark(claim);
  }

  /** Writes a query: a statement whose error prints `type`, unless that is `never`. */
  ask(asks: Query['asks'], about: StepClaim, type: string): string {
    const { claims, purpose } = this.context;
    if (purpose === 'compile' && asks !== 'generic') return '';
    return `${claims.mark({ kind: 'query', asks, about })}type $Q${this.#queries++} = $Print<${type}>;`;
  }

  /** The call that makes the object. Given `argument`, each argument gets its own line, with a copy of that claim. */
  making(argument?: StepClaim): string {
    return making(this.step, () => this.callee(), this.dialect(argument));
  }

  /** How the proof writes config values. Given `claim`, each nested value gets its own line and a copy of it. */
  dialect(claim?: StepClaim): Dialect {
    return {
      reference: (it) => this.#reference(it),
      imported: (it) => `$get<${this.typeOf(it)}>()`,
      variable: ({ type }) => `$get<${VARIABLE_TYPES[type]}>()`,
      opaque: () => '$get<any>()',
      amend: (code, value) => {
        const substitution = this.context.substitutions.get(value);
        // A reference that nothing binds has been reported already.
        if (substitution === 'any' || (value.kind === 'reference' && value.absent && value.mode !== 'optional'))
          return '$get<any>()';
        return substitution ? `$member(${code})` : code;
      },
      mark: claim && ((value, path, entry) => this.mark({ ...claim, value, path, at: entry?.at ?? value.at })),
    };
  }

  /** Writes `@token#a.b` as property accesses, so that a missing or private member is an error. */
  #reference({ members = [], ...reference }: Reference): string {
    const service = `$get<${this.typeOf(reference)}>()`;
    // An index gets `!`, since noUncheckedIndexedAccess would otherwise add `undefined` to its type.
    return service + members.map((key) => (/^\d+$/.test(key) ? `[${Number(key)}]!` : member(key))).join('');
  }
}
