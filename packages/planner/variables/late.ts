import { whenOf, type Binding } from '../../model/definitions.js';
import { choicesOf, isOff, type Choice } from '../../model/merging/cases.js';
import type { Position } from '../../model/position.js';
import { Report } from '../../model/report.js';
import { environmentNames } from '../../providers/layers/environments.js';
import type { Reading } from '../../providers/read.js';
import { Variables } from '../../runtime/variables/variables.js';
import type { Settings } from '../wiring-options.js';
import type { Choices } from '../requests.js';

const HINT = 'Name the module that sets it under preload.';

const casesOf = (choices: Choice[]): string => choices.flatMap(({ when }) => when.map((it) => it.case)).join('.');

/** Warns of a variable that a class's module set, say from `.env`, after it had chosen a case or the environment. */
export function noteLateVariables(
  settings: Settings,
  reading: Reading,
  bindings: Map<string, Binding>,
  choices: Choices,
  report: Report,
): void {
  for (const [token, binding] of bindings) {
    const when = whenOf(binding);
    if (binding.source.kind !== 'select' && !when) continue;
    const taken = choices.get(token)!;
    const now = choicesOf(binding, new Variables(settings.variables), new Report());
    const warn = (state: string, at: Position): void => {
      const message = `"${token}" ${state}, since its variable was set only as modules were imported. ${HINT}`;
      report.note({ message, at, token, warns: true });
    };
    const wasOff = isOff(binding, taken);
    if (wasOff !== isOff(binding, now)) warn(wasOff ? 'is off' : 'is on', when!.variable.at);
    else if (taken.length && casesOf(now) !== casesOf(taken)) warn(`has the case ${casesOf(taken)}`, binding.source.at);
  }

  if (settings.env !== undefined) return;
  const asked = environmentNames(process.env.CASTLIST_ENV || process.env.NODE_ENV || '');
  const missed = asked.find((name) => reading.environments.includes(name) && !reading.env.includes(name));
  if (!missed) return;
  const message = `the environment "${missed}" is not in force, since its variable was set only as modules were imported. ${HINT}`;
  report.note({ message, at: {}, warns: true });
}
