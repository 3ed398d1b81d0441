import { CastlistError, problem, where, type Place, type Problem } from '../runtime/problem.js';
import { MOST_PROBLEMS } from './limits.js';

/** The problems that follow when a misspelt key in a properties file is read as a token, and its value as a class. */
const SYMPTOMS = /^(module-not-found|export-not-found|not-constructible|invalid-value|unknown-token)$/;
const TOO_MANY = problem('limit', 'there are more than 100,000 problems', {}, { hint: 'The rest are left out.' });

const STRICT_HINT = 'The config says strict: true, which makes each warning about the wiring a problem.';

/** An edit that settles a doubt: it sets the key at `path`, in the config file of the note, to `value`. */
export interface ConfigFix {
  /** From the top of the file, such as `['bindings', 'weather', 'args', 'http']`. */
  path: (string | number)[];
  value: string | string[];
}

/** Something that is legal, but may not be what the author meant. `check` lists every note. */
export interface Note {
  message: string;
  at: Place;
  token?: string;
  /** It is a warning too: a container prints it at the start or, under `strict: true`, refuses to start. */
  warns?: boolean;
  /** The editor offers these as quick fixes. */
  fixes?: ConfigFix[];
}

/** Collects problems and notes, each once, so that one run can report them all. */
export class Report {
  // These two are not #private, since `adopt` may get a Report of another copy of this class, as under tsx with CommonJS.
  private readonly byIdentity = new Map<string, Problem>();
  private readonly suspects = new Map<string, Problem>();
  readonly #notes = new Map<string, Note>();
  /** A file or provider could not be read, so a token that seems unbound may not be. */
  incomplete = false;
  /** Where the config says `strict: true`. It is known once the config has been read. */
  strictness: { holdsAt(place: Place): boolean } | undefined;

  add(...parts: Parameters<typeof problem>): undefined {
    this.include([problem(...parts)]);
  }

  include(problems: Iterable<Problem>): void {
    for (const found of problems) {
      const it = this.byIdentity.size < MOST_PROBLEMS ? this.#explain(found) : TOO_MANY;
      const key = identity(it);
      if (!this.byIdentity.has(key)) this.byIdentity.set(key, it);
    }
  }

  note(note: Note): void {
    if (this.#notes.size < MOST_PROBLEMS) this.#notes.set(showNote(note), note);
  }

  get notes(): Note[] {
    return [...this.#notes.values()];
  }

  /** Makes the problem `doubtful` of each warning where `strict: true` holds, and gives the other warnings. */
  enforceStrict(): Note[] {
    const warnings: Note[] = [];
    for (const note of this.notes.filter(({ warns }) => warns)) {
      const { message, at, token } = note;
      if (this.strictness?.holdsAt(at)) this.add('doubtful', message, at, { token, hint: STRICT_HINT });
      else warnings.push(note);
    }
    return warnings;
  }

  /** Marks a legal line that looks like a typo. If a problem later arises `at` that place, `cause` is reported instead. */
  suspect(at: Place, cause: Problem): void {
    this.suspects.set(where(at), cause);
  }

  /** Adds the problems and notes of another report. */
  adopt(other: Report): void {
    for (const [place, cause] of other.suspects) this.suspects.set(place, cause);
    this.include(other.byIdentity.values());
    for (const note of other.notes) this.note(note);
    this.incomplete ||= other.incomplete;
    this.strictness ??= other.strictness;
  }

  /** Adds the problems of a `CastlistError`, and rethrows any other error. */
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

  /** Replaces each problem with what `change` gives. */
  revise(change: (it: Problem) => Problem): void {
    const revised = [...this.byIdentity.values()].map(change);
    this.byIdentity.clear();
    for (const it of revised) this.byIdentity.set(identity(it), it);
  }

  /** Takes out the problems and the notes that the two tests accept. */
  discard(isProblem: (it: Problem) => boolean, isNote: (it: Note) => boolean): void {
    for (const [key, it] of this.byIdentity) if (isProblem(it)) this.byIdentity.delete(key);
    for (const [key, it] of this.#notes) if (isNote(it)) this.#notes.delete(key);
  }

  get problems(): Problem[] {
    return byPlace([...this.byIdentity.values()]);
  }

  #explain(it: Problem): Problem {
    const cause = this.suspects.size > 0 && SYMPTOMS.test(it.code) && this.suspects.get(where(it));
    // A problem that comes from another report may have been explained there.
    if (!cause || cause.message === it.message) return it;
    return { ...cause, hint: `${cause.hint}\nAs the line stands, ${it.message}.` };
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
