import type { Reference } from '../../model/definitions.js';
import { reach } from '../../model/plan/components.js';
import { Dependencies } from '../../model/plan/dependencies.js';
import { referencesOf, stepsOf, targetOf, type Step } from '../../model/plan/plan.js';
import { referencesIn } from '../../model/values.js';
import type { Survey } from '../../planner/survey.js';
import type { StepClaim } from './proof-claims.js';

const isAboutUnknown = (text: string): boolean =>
  /^(Argument of t|T)ype '[^']*<[^']*\bunknown\b/.test(text) &&
  /Type 'unknown' is not assignable to type [^\n]*$/.test(text);

/**
 * A config cannot pass type arguments to a generic factory, so the compiler may infer `unknown` for them. This class
 * recognises the errors that only come of that, which are not mistakes in the wiring.
 */
export class InferredGenerics {
  /** The steps whose type arguments the compiler has inferred. */
  readonly steps = new Set<Step>();
  readonly #reached = new Map<Survey, Set<string>>();
  /** The first line of each error about `unknown`. Older compilers omit the details when the same error comes again. */
  readonly #heads = new Set<string>();

  explains({ survey, step, value }: StepClaim, text: string): boolean {
    const head = text.split('\n')[0]!;
    if (isAboutUnknown(text)) this.#heads.add(head);
    if (!this.#heads.has(head)) return false;
    const ids = value ? referencesIn([value]).map(targetOf) : [step.id];
    return ids.some((id) => this.#open(survey).has(id));
  }

  /** Records the steps that a compiler run found to be generic. */
  add(steps: Iterable<Step>): void {
    for (const step of steps) this.steps.add(step);
    this.#reached.clear();
  }

  /** The references to generic factories whose type arguments come from `implements`. Compiled wiring must cast them. */
  bound({ plan }: Survey): Reference[] {
    const isBound = (step: Step): boolean =>
      step.source.kind !== 'class' && this.steps.has(step) && !!plan.services.get(step.token)?.implements;
    const steps = stepsOf(plan);
    if (!steps.some(isBound)) return [];
    const graph = new Dependencies(plan);
    const classes = new Set(steps.filter(({ source }) => source.kind === 'class').map(({ id }) => id));
    const users = (id: string): string[] => graph.to(id).flatMap(({ from }) => (classes.has(from) ? [] : from));
    const starts = steps.filter(isBound).map(({ id }) => id);
    const ids = reach(starts, users);
    return steps.flatMap(referencesOf).filter((it) => ids.has(targetOf(it)));
  }

  /** The ids of the generic steps and of all that depend on them, whose types may contain the inferred `unknown`. */
  #open(survey: Survey): Set<string> {
    if (!this.#reached.has(survey)) {
      const graph = new Dependencies(survey.plan);
      const generic = graph.steps.filter((step) => this.steps.has(step)).map(({ id }) => id);
      this.#reached.set(survey, new Set(reach(generic, (id) => graph.to(id).map(({ from }) => from)).keys()));
    }
    return this.#reached.get(survey)!;
  }
}
