import type { Value } from '../../model/definitions.js';
import type { Step } from '../../model/plan/plan.js';
import { referencesIn } from '../../model/values.js';

const isSkipped = (value: Value): boolean => value.kind === 'reference' && !!value.absent && value.ifOff === 'skip';

const withoutSkipped = (values: readonly Value[]): Value[] => values.filter((it) => !isSkipped(it)).map(pruned);

function pruned(value: Value): Value {
  if (value.kind === 'map') {
    return { ...value, entries: value.entries.map((entry) => ({ ...entry, value: pruned(entry.value) })) };
  }
  if (value.kind !== 'list') return value;
  const items = withoutSkipped(value.items);
  return value.optional && !items.length ? { kind: 'literal', value: undefined, at: value.at } : { ...value, items };
}

/** Takes the tokens whose `when` is off out of a step's autowired lists and rest parameters. */
export function dropOffItems(step: Step): Step {
  return referencesIn(step.args).some(isSkipped) ? { ...step, args: withoutSkipped(step.args) } : step;
}
