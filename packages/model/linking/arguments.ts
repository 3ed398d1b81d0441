import type { Slot } from '../autowiring/slots.js';
import type { Injector } from '../decorators/inject.js';
import type { Value } from '../definitions.js';
import type { Step } from '../plan/plan.js';

/** Lays what the parameters get out as a list. One that is left out before another is given `undefined`. */
export function setArguments(
  step: Step,
  slots: readonly Slot[],
  link: (value: Value) => Value,
  injector: Injector | undefined,
): void {
  const lists = slots.map(({ values, decorator }, index) =>
    decorator && injector ? [injector.argument(index)] : values?.map(link),
  );
  const given = lists.slice(0, lists.findLastIndex((it) => it?.length) + 1);
  step.args = given.flatMap((it) => it ?? { kind: 'literal', value: undefined, at: step.source.at });
  step.reasons = slots.map(({ parameter, why }, index) => ({
    parameter,
    why,
    values: lists[index]?.length ? lists[index] : undefined,
  }));
}
