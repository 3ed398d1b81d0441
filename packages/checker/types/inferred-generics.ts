import { once } from '../../model/groups.js';
import { reach } from '../../model/plan/components.js';
import { Dependencies } from '../../model/plan/dependencies.js';
import { inputsOf, targetOf, type Step } from '../../model/plan/plan.js';
import { referencesIn } from '../../model/values.js';
import type { Survey } from '../../planner/survey.js';
import type { StepClaim } from './proof-claims.js';

const isAboutUnknown = (text: string): boolean =>
  /^(Argument of t|T)ype '[^']*\bunknown\b/.test(text) && /[tT]ype 'unknown' is not assignable to [^\n]*$/.test(text);

/** Whether a claim is about the call of a step's class or factory, or about an argument of that. */
const isAboutCall = ({ kind, call }: StepClaim): boolean => (kind === 'call' || kind === 'argument') && !call;

/** Whether a factory is given a token that nothing binds, which has a problem of its own. */
const lacksInput = (step: Step): boolean =>
  step.source.kind !== 'class' && referencesIn(inputsOf(step)).some((it) => it.absent && it.mode !== 'optional');

/**
 * A config cannot pass type arguments to a generic factory, so the compiler infers them from the call. It infers
 * `unknown` where it has nothing to go by, and anything at all if the call is wrong. This class recognises the errors
 * that only follow from that, at the factory's users.
 */
export class InferredGenerics {
  /** The steps whose type arguments the compiler has inferred. */
  readonly steps = new Set<Step>();
  /** The generic factories whose call the compiler has rejected. */
  readonly #failed = new Set<Step>();
  readonly #graphs = new Map<Survey, Dependencies>();
  /** The first line of each error about `unknown`. Older compilers omit the details when the same error comes again. */
  readonly #aboutUnknown = new Set<string>();

  /** Whether a claim is about the call from which a factory's type arguments are inferred. */
  isInferredFrom(claim: StepClaim): boolean {
    return isAboutCall(claim) && claim.step.source.kind !== 'class' && this.steps.has(claim.step);
  }

  /** Records that a claim was rejected. Do so for all of a run's claims before asking `explains` about any. */
  reject(claim: StepClaim): void {
    if (this.isInferredFrom(claim)) this.#failed.add(claim.step);
  }

  /** Whether the error `text` only follows from how a generic factory's type arguments were inferred. */
  explains(claim: StepClaim, text: string): boolean {
    const head = text.split('\n')[0]!;
    if (isAboutUnknown(text)) this.#aboutUnknown.add(head);
    return this.#behind(claim).some((it) => this.#aboutUnknown.has(head) || this.#failed.has(it) || lacksInput(it));
  }

  /**
   * The generic factories whose results compiled wiring should type as `any`. It writes some arguments, such as a
   * `@lookup`, without their types, so it could not infer what the proof did. A factory whose result is at fault in
   * one of the `mistakes` is left out, so that the compiler rejects the compiled file too.
   */
  untypedResults(mistakes: readonly StepClaim[]): Step[] {
    const atFault = new Set(mistakes.flatMap((claim) => this.#behind(claim)));
    return [...this.steps].filter((step) => step.source.kind !== 'class' && !atFault.has(step));
  }

  /** The generic steps that the types in a claim come from. A class's type does not depend on its arguments. */
  #behind(claim: StepClaim): Step[] {
    if (!this.steps.size) return [];
    const { survey, step, value } = claim;
    const graph = once(this.#graphs, survey, () => new Dependencies(survey.plan));
    const receiver = step.source.kind === 'method' ? [step.source.service] : [];
    const ids = value || isAboutCall(claim) ? referencesIn(value ? [value] : receiver).map(targetOf) : [step.id];
    const classes = new Set(graph.steps.filter(({ source }) => source.kind === 'class').map(({ id }) => id));
    const reached = reach(ids, (id) => (classes.has(id) ? [] : graph.from(id).map(({ to }) => to)));
    return graph.steps.filter((it) => this.steps.has(it) && reached.has(it.id));
  }
}
