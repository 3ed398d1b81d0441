import { Dependencies } from '../model/plan/dependencies.js';
import type { Service } from '../model/plan/plan.js';
import { byPlace, showNote, type Note } from '../model/report.js';
import { Suggester } from '../model/suggest.js';
import type { Survey } from '../planner/survey.js';

/** Wiring that works, but looks like a slip. Only `castlist check --strict` fails on it. */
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

/** An overlay that misspells a token binds a new one, and leaves the base's in force. */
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

/** A new source takes the old one's `init`, `stop` and `dispose` away, which is seldom meant if it has those very methods. */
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

/** Each note once, in the order of files and lines. `base` is missing if only one environment was asked for. */
export function notesOf(surveys: readonly Survey[], base: Survey | undefined): CheckNote[] {
  const found = new Map<string, { note: Note; environments: Set<string>; strict?: true }>();
  for (const survey of surveys) {
    const misspelt = base && survey !== base && !base.report.incomplete ? misspeltTokens(survey, base) : [];
    const lost = [...survey.plan.services.values()].flatMap(droppedLifecycleMethods);
    for (const note of [...survey.report.notes, ...misspelt, ...lost]) {
      const key = showNote(note);
      if (!found.has(key)) found.set(key, { note, environments: new Set() });
      found.get(key)!.environments.add(survey.name);
      if (survey.report.strictness?.holdsAt(note.at)) found.get(key)!.strict = true;
    }
  }
  const notes = [...found.values()].map(({ note, environments, ...strict }): CheckNote => {
    const { file, line, column } = note.at;
    return {
      message: note.message,
      token: note.token ?? '',
      file,
      line,
      column,
      env: [...environments].join(),
      ...strict,
    };
  });
  return byPlace(notes);
}
