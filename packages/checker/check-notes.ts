import { once } from '../model/groups.js';
import { Dependencies } from '../model/plan/dependencies.js';
import type { Service } from '../model/plan/plan.js';
import { byPlace, showNote, type Note } from '../model/report.js';
import { Suggester } from '../model/suggest.js';
import type { Survey } from '../planner/survey.js';

/** Wiring that works, but looks like a mistake. A note fails `castlist check` only in strict mode. */
export interface CheckNote {
  readonly message: string;
  /** Empty if the note is about a file, and no one binding. */
  readonly token: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** The environments that it affects, separated by commas. */
  readonly env: string;
  /** Present if `strict: true` holds where the note stands. `castlist check` then fails on it, as with `--strict`. */
  readonly strict?: true;
}

/** Notes an overlay's new, unused token that resembles one of the base: the overlay probably meant to replace that. */
function misspeltTokens({ plan }: Survey, base: Survey): Note[] {
  const unchanged = ({ token, binding }: Service): boolean =>
    binding.history.length === plan.services.get(token)?.binding.history.length;
  const tokens = new Suggester([...base.plan.services.values()].filter(unchanged).map(({ token }) => token));
  const dependencies = new Dependencies(plan);
  const letters = (token: string): string => token.replace(/\d/g, '');
  return [...plan.services.values()].flatMap(({ token, binding }): Note[] => {
    const near = !base.plan.services.has(token) && !dependencies.to(token).length && tokens.nearest(token);
    if (!near || letters(near) === letters(token)) return [];
    return [{ token, at: binding.at, message: `"${token}" is new, and nothing refers to it. Did you mean ${near}?` }];
  });
}

/**
 * Replacing a binding's class drops its `init`, `stop` and `dispose`. Notes that, if the new class has those methods.
 */
function droppedLifecycleMethods({ token, binding, variants }: Service): Note[] {
  const step = variants[0]?.steps[0];
  const methods = binding.source.kind === 'class' && step?.loaded?.value.prototype;
  return (['init', 'stop', 'dispose'] as const).flatMap((key): Note[] => {
    const name = binding.history.findLast(({ parts }) => parts[key])?.parts[key]!.name;
    if (!name || !methods || !(name in methods) || [step[key] ?? []].flat().length) return [];
    if (key === 'dispose' && (Symbol.asyncDispose in methods || Symbol.dispose in methods)) return [];
    const line = `${key}: ${String(name)}`;
    const message = `"${token}" loses ${line} with its old source, though its class has that method.`;
    return [{ token, at: binding.at, message }];
  });
}

type Merged = { note: Note; environments: Set<string>; strict?: true };

/** Each note once, in the order of files and lines. `base` is missing if only one environment was asked for. */
export function notesOf(surveys: readonly Survey[], base: Survey | undefined): CheckNote[] {
  const found = new Map<string, Merged>();
  for (const survey of surveys) {
    const misspelt = base && survey !== base && !base.report.incomplete ? misspeltTokens(survey, base) : [];
    const lost = [...survey.plan.services.values()].flatMap(droppedLifecycleMethods);
    for (const note of [...survey.report.notes, ...misspelt, ...lost]) {
      const entry = once(found, showNote(note), (): Merged => ({ note, environments: new Set() }));
      entry.environments.add(survey.name);
      if (survey.report.strictness?.holdsAt(note.at)) entry.strict = true;
    }
  }
  const notes = [...found.values()].map(({ note: { message, token = '', at }, environments, ...strict }): CheckNote => {
    const { file, line, column } = at;
    return { message, token, file, line, column, env: [...environments].join(), ...strict };
  });
  return byPlace(notes);
}
