import { Dependencies } from '../model/plan/dependencies.js';
import type { Service } from '../model/plan/plan.js';
import { Suggester } from '../model/suggest.js';
import type { Survey } from '../planner/survey.js';
import type { Place } from '../runtime/problem.js';

/** Wiring that works, but looks like a slip. It does not fail the check. */
export interface CheckNote {
  readonly message: string;
  readonly token: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** The environments that it affects, separated by commas. */
  readonly env: string;
}

type Found = [token: string, at: Place, message: string];

/** An overlay that misspells a token binds a new one, and leaves the base's in force. */
function strayTokens({ plan }: Survey, base: Survey): Found[] {
  const unchanged = ({ token, binding }: Service): boolean =>
    binding.history.length === plan.services.get(token)?.binding.history.length;
  const tokens = new Suggester([...base.plan.services.values()].filter(unchanged).map(({ token }) => token));
  const dependencies = new Dependencies(plan);
  const letters = (token: string): string => token.replace(/\d/g, '');
  return [...plan.services.values()].flatMap(({ token, binding }): Found[] => {
    const near = !base.plan.services.has(token) && !dependencies.to(token).length && tokens.nearest(token);
    if (!near || letters(near) === letters(token)) return [];
    return [[token, binding.at, `"${token}" is new, and nothing refers to it. Did you mean ${near}?`]];
  });
}

/** A new source takes the old one's `init` and `dispose` away, which is seldom meant if it has those very methods. */
function lostMethods({ token, binding, variants }: Service): Found[] {
  const step = variants[0]?.steps[0];
  const methods = binding.source.kind === 'class' && step?.loaded?.value.prototype;
  return (['init', 'dispose'] as const).flatMap((key): Found[] => {
    const name = binding.history.findLast(({ parts }) => parts[key])?.parts[key]!.name;
    if (!name || !methods || !(name in methods) || step[key].length) return [];
    if (key === 'dispose' && (Symbol.asyncDispose in methods || Symbol.dispose in methods)) return [];
    const line = `${key}: ${String(name)}`;
    return [[token, binding.at, `"${token}" loses ${line} with its old source, though its class has that method.`]];
  });
}

/** Each note once. `base` is missing if only one environment was asked for. */
export function notesOf(surveys: readonly Survey[], base: Survey | undefined): CheckNote[] {
  const notes = new Map<string, CheckNote>();
  for (const survey of surveys) {
    const strays = base && survey !== base && !base.report.incomplete ? strayTokens(survey, base) : [];
    for (const [token, at, message] of [...strays, ...[...survey.plan.services.values()].flatMap(lostMethods)]) {
      const { file, line, column } = at;
      const key = [file, line, message].join();
      const env = [notes.get(key)?.env ?? [], survey.name].flat().join();
      notes.set(key, { message, token, file, line, column, env });
    }
  }
  return [...notes.values()];
}
