import { CastlistError, problem, where, type Place, type Problem } from '../runtime/problem.js';
import { MOST_PROBLEMS } from './limits.js';

/** What can come of reading a key as a token, and its value as a class. */
const SYMPTOMS = /^(module-not-found|export-not-found|not-constructible|invalid-value|unknown-token)$/;
const TOO_MANY = problem('limit', 'there are more than 100,000 problems', {}, { hint: 'The rest are left out.' });

/** What is legal, but probably a slip. `check` lists it. */
export interface Note {
  message: string;
  at: Place;
  token?: string;
  /** It matters at run time too, so a container warns of it. */
  warns?: boolean;
}

/** Collects problems and notes, each once, so that one run can report them all. */
export class Report {
  readonly #problems = new Map<string, Problem>();
  readonly #doubts = new Map<string, Problem>();
  readonly #notes = new Map<string, Note>();
  /** A file or provider could not be read, so a token that seems unbound may not be. */
  incomplete = false;

  add(...parts: Parameters<typeof problem>): undefined {
    this.include([problem(...parts)]);
  }

  include(problems: Iterable<Problem>): void {
    for (const found of problems) {
      const it = this.#problems.size < MOST_PROBLEMS ? this.#explain(found) : TOO_MANY;
      const key = identity(it);
      if (!this.#problems.has(key)) this.#problems.set(key, it);
    }
  }

  note(note: Note): void {
    if (this.#notes.size < MOST_PROBLEMS) this.#notes.set(showNote(note), note);
  }

  get notes(): Note[] {
    return [...this.#notes.values()];
  }

  /** Marks a line that is legal but looks like a slip. Only if it then fails `at` is `cause` reported, in its place. */
  doubt(at: Place, cause: Problem): void {
    this.#doubts.set(where(at), cause);
  }

  /** Takes in all that another report knows. */
  adopt(other: Report): void {
    for (const [place, cause] of other.#doubts) this.#doubts.set(place, cause);
    this.include(other.#problems.values());
    for (const note of other.notes) this.note(note);
    this.incomplete ||= other.incomplete;
  }

  /** Takes in the problems of a `CastlistError`, and throws any other error on. */
  absorb(error: unknown, token?: string): undefined {
    if (!(error instanceof CastlistError)) throw error;
    this.include(error.problems.map((it) => (token === undefined ? it : { token, ...it })));
  }

  /** Runs `work`. If it throws a `CastlistError`, that is recorded and the result is undefined. */
  attempt<T>(work: () => T, token?: string): T | undefined {
    try {
      return work();
    } catch (error) {
      return this.absorb(error, token);
    }
  }

  /** Puts what `change` gives in the place of each problem. */
  revise(change: (it: Problem) => Problem): void {
    const revised = [...this.#problems.values()].map(change);
    this.#problems.clear();
    for (const it of revised) this.#problems.set(identity(it), it);
  }

  get problems(): Problem[] {
    return byPlace([...this.#problems.values()]);
  }

  #explain(it: Problem): Problem {
    const cause = this.#doubts.size > 0 && SYMPTOMS.test(it.code) && this.#doubts.get(where(it));
    return cause ? { ...cause, hint: `${cause.hint}\nAs the line stands, ${it.message}.` } : it;
  }
}

/** Equal for problems that say the same thing of the same place. */
export const identity = (it: Problem): string =>
  [it.code, it.file, it.line, it.column, it.token, it.message].join('\0');

/** A note on one line. It is equal for notes that say the same thing of the same place. */
export const showNote = (it: Note): string => `${where(it.at)} ${it.message}`.trim();

/** By file, in the order first met, then by line and column. */
export function byPlace<T extends Place>(items: readonly T[]): T[] {
  const files = new Map<string | undefined, number>();
  for (const { file } of items) if (!files.has(file)) files.set(file, files.size);
  return items.toSorted(
    (a, b) =>
      files.get(a.file)! - files.get(b.file)! || (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0),
  );
}
