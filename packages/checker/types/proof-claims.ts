import type { Import } from '../../emit/imports.js';
import type { NamedType } from '../../emit/locate-types.js';
import type { Call, Name, Value } from '../../model/definitions.js';
import type { Service, Step } from '../../model/plan/plan.js';
import type { Position } from '../../model/position.js';
import type { Survey } from '../../planner/survey.js';

/** A step, in one environment. */
export interface StepInEnvironment {
  survey: Survey;
  service: Service;
  step: Step;
}

/** What one line of the proof says of a binding. */
export interface StepClaim extends StepInEnvironment {
  kind: 'call' | 'argument' | 'implements' | 'result' | 'props' | 'init' | 'dispose';
  at: Position;
  /** The item of `calls` that a call or argument belongs to. Without one, it belongs to the source. */
  call?: Call;
  /** The value on that line, and the way to it. */
  value?: Value;
  path?: (string | number)[];
}

/** A line that is an error in order to tell something about a claim, and not because the wiring is wrong. */
export interface Query {
  kind: 'query';
  /**
   * `gap`: which unresolved type the claim rests on. `callee`: whether the class or function has no type at all.
   * `lacking`: the parameters that get no argument. `generic`: whether the compiler inferred its type arguments.
   */
  asks: 'unresolved' | 'callee' | 'missing' | 'generic';
  about: StepClaim;
}

/** That the name in one or more `implements` is a type. */
export interface TypeClaim {
  kind: 'type';
  type: NamedType;
  import: Import;
  uses: { survey: Survey; name: Name }[];
}

export type Claim =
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
  /** The first number in each text that has been written, by that text without its numbers. */
  readonly #written = new Map<string, number>();

  /** The text that begins the claim's line. */
  mark(claim: Claim): string {
    return `\n/*${this.#numbered.push([claim]) - 1}*/`;
  }

  on(line: string): readonly Claim[] {
    const index = /^ *\/\*(\d+)\*\//.exec(line)?.[1];
    return index === undefined ? [] : this.#numbered[Number(index)]!;
  }

  /** What `write` gives, unless the same has been written before: then the earlier lines stand for its claims too. */
  once(write: () => string): string | undefined {
    const start = this.#numbered.length;
    const text = write();
    const key = text.replace(/\n *\/\*\d+\*\//g, '\n/**/');
    const earlier = this.#written.get(key);
    if (earlier === undefined) {
      this.#written.set(key, start);
      return text;
    }
    for (const [index, claims] of this.#numbered.splice(start).entries())
      this.#numbered[earlier + index]!.push(...claims);
    return undefined;
  }
}
