import type { Value } from '../../model/definitions.js';
import type { Step } from '../../model/plan/plan.js';
import { referencesIn } from '../../model/values.js';

/** Whether a value comes to nothing, because it is an optional reference to a token that is off, or a list of only such. */
function isMissing(value: Value): boolean {
  if (value.kind === 'list') return !!value.optional && value.items.every(isMissing);
  return value.kind === 'reference' && !!value.absent && !!value.ifOff;
}

const prunedList = (values: readonly Value[]): Value[] =>
  values.filter((it) => !(it.kind === 'reference' && it.absent && it.ifOff === 'skip')).map(pruned);

function pruned(value: Value): Value {
  if (isMissing(value)) return { kind: 'literal', value: undefined, at: value.at };
  if (value.kind === 'list') return { ...value, items: prunedList(value.items) };
  if (value.kind === 'supplied') return { ...value, otherwise: value.otherwise && pruned(value.otherwise) };
  if (value.kind !== 'map') return value;
  const entries = value.entries.filter((entry) => !isMissing(entry.value));
  return { ...value, entries: entries.map((entry) => ({ ...entry, value: pruned(entry.value) })) };
}

/** Takes the tokens whose `when` is off out of the lists, rest parameters and objects that autowiring gave a step. */
export function dropOffItems(step: Step): Step {
  return referencesIn(step.args).some(isMissing) ? { ...step, args: prunedList(step.args) } : step;
}
