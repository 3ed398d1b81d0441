import type { AutowiredArgument } from '../../autowiring/autowiring.js';
import type { Injector } from '../../inversify/injection/injector.js';
import type { Value } from '../../model/definitions.js';
import type { Step } from '../../model/plan/plan.js';

/** Turns the arguments of the parameters into a step's list. An omitted parameter before a given one gets `undefined`. */
export function setArguments(
  step: Step,
  args: readonly AutowiredArgument[],
  link: (value: Value) => Value,
  injector: Injector | undefined,
): void {
  const lists = args.map(({ values, byDecorator }, index): Value[] | undefined => {
    if (!byDecorator || !injector) return values?.map(link);
    const [value] = values ?? [];
    const injected = injector.argument(index);
    return [value?.kind === 'supplied' ? { ...value, otherwise: injected } : injected];
  });
  const given = lists.slice(0, lists.findLastIndex((it) => it?.length) + 1);
  step.args = given.flatMap((it) => it ?? { kind: 'literal', value: undefined, at: step.source.at });
  step.reasons = args.map(({ parameter, why, members, unsettled }, index) => ({
    parameter,
    why,
    members,
    unsettled,
    values: lists[index]?.length ? lists[index] : undefined,
  }));
}
