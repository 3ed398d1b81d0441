import type { Import } from '../../emit/imports.js';
import type { NamedType } from '../../emit/locate-types.js';
import type { Call, Name, Value } from '../../model/definitions.js';
import type { Service, Step, Unsettled } from '../../model/plan/plan.js';
import type { Position } from '../../model/position.js';
import type { Survey } from '../../planner/survey.js';

/** One step of a plan (a binding's source, or one of its wrappers), with its binding and its environment. */
export interface StepInEnvironment {
  survey: Survey;
  service: Service;
  step: Step;
}

/** A claim is what one line of the proof asserts, such as "this argument fits". This kind is about a step. */
export interface StepClaim extends StepInEnvironment {
  kind: 'call' | 'argument' | 'implements' | 'result' | 'props' | 'init' | 'stop' | 'dispose';
  at: Position;
  /** The item of `calls` that a call or argument belongs to. Without one, it belongs to the source. */
  call?: Call;
  /** The config value on that line, and the indexes and keys that lead to it from the argument list. */
  value?: Value;
  path?: (string | number)[];
}

/** A line that makes the compiler print a type in an error message. Its error is an answer, and not a mismatch. */
export interface Query {
  kind: 'query';
  /**
   * `unresolved`: the unresolved type that the claim depends on. `callee`: whether the class or function has no type at
   * all. `missing`: the parameters that get no argument. `generic`: whether the compiler inferred its type arguments.
   */
  asks: 'unresolved' | 'callee' | 'missing' | 'generic';
  about: StepClaim;
}

/** The claim that the name in an `implements` key is a type. Bindings that name the same type share one. */
export interface TypeClaim {
  kind: 'type';
  type: NamedType;
  import: Import;
  uses: { survey: Survey; name: Name }[];
}

/** A query of the audit. Its error prints the indexes in `candidates` of the classes that would fit a parameter. */
export interface AuditQuery {
  kind: 'audit';
  survey: Survey;
  unsettled: Unsettled;
  candidates: readonly { token: string }[];
}

export type Claim =
  | AuditQuery
  | StepClaim
  | Query
  | TypeClaim
  | { kind: 'import'; import: Import }
  /** A line that is always an error. If the compiler does not report it, it has checked nothing. */
  | { kind: 'canary' };

/** Gives each claim a line of its own, which begins with its number, so that an error leads back to the config. */
export class Claims {
  /** The claims that each number stands for. */
  readonly #numbered: Claim[][] = [];
  /** For each piece of code written so far, with its claim numbers blanked out, the first of those numbers. */
  readonly #written = new Map<string, number>();

  /** Registers a claim, and returns the line break and numbered comment that must start its line. */
  mark(claim: Claim): string {
    return `\n/*${this.#numbered.push([claim]) - 1}*/`;
  }

  on(line: string): readonly Claim[] {
    const index = /^ *\/\*(\d+)\*\//.exec(line)?.[1];
    return index === undefined ? [] : this.#numbered[Number(index)]!;
  }

  /**
   * Returns the code from `write`, or undefined if identical code was written before, as it often is for another
   * environment. The new claims are then attached to the earlier lines.
   */
  once(write: () => string): string | undefined {
    const start = this.#numbered.length;
    const text = write();
    const key = text.replace(/\n *\/\*\d+\*\//g, '\n/**/');
    const earlier = this.#written.get(key);
    if (earlier === undefined) {
      this.#written.set(key, start);
      return text;
    }
    this.#numbered.splice(start).forEach((claims, index) => this.#numbered[earlier + index]!.push(...claims));
    return undefined;
  }
}
