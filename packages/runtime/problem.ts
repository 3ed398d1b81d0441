/** What went wrong. `docs/problems.md` gives the cause and cure of each. */
export type ProblemCode =
  | 'file-not-found'
  | 'syntax'
  | 'unknown-key'
  | 'invalid-value'
  | 'duplicate'
  | 'unknown-environment'
  | 'limit'
  | 'variable-unset'
  | 'variable-invalid'
  | 'module-not-found'
  | 'export-not-found'
  | 'ambiguous-name'
  | 'not-constructible'
  | 'not-allowed'
  | 'module-failed'
  | 'unknown-token'
  | 'ambiguous-type'
  | 'unwired'
  | 'doubtful'
  | 'cycle'
  | 'captive'
  | 'type-mismatch'
  | 'needs-scope'
  | 'needs-async'
  | 'build-failed'
  | 'dispose-failed'
  | 'timeout'
  | 'disposed';

/** A spot in a config file. Lines and columns count from 1. */
export interface Place {
  /** Relative to the working folder if the file is inside it, else absolute. */
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** The source line, with the spot underlined. */
  readonly excerpt?: string;
}

/** One thing that is wrong with the wiring. */
export interface Problem extends Place {
  readonly code: ProblemCode;
  readonly message: string;
  /** The binding that it concerns. */
  readonly token?: string;
  /** The tokens that lead to it. */
  readonly path?: readonly string[];
  readonly hint?: string;
  /** The environments that it affects, separated by commas. `base` is the wiring with no overlay. */
  readonly env?: string;
  readonly cause?: unknown;
}

export type Details = Pick<Problem, 'token' | 'path' | 'hint' | 'env' | 'cause'>;

/** Makes a problem that has only the fields that apply. */
export const problem = (
  code: ProblemCode,
  message: string,
  { file, line, column, excerpt }: Place = {},
  details?: Details,
): Problem => {
  const it: Record<string, unknown> = { code, message, file, line, column, excerpt, ...details };
  for (const key in it) if (it[key] === undefined) delete it[key];
  return it as unknown as Problem;
};

export const where = (at: Place): string => [at.file, at.line, at.column].filter((part) => part).join(':');

export const describe = (it: Problem): string =>
  [
    `${where(it)} ${it.code}: ${it.message}`.trim(),
    it.excerpt,
    it.path?.[1] && `Path: ${it.path.join(' -> ')}`,
    it.hint,
  ]
    .filter((line) => line)
    .join('\n')
    .split('\n')
    .join('\n  ');

/** The text of anything thrown. Errors of another realm, as under Jest, fail `instanceof Error`. */
export const reason = (cause: unknown): string => {
  try {
    return String((cause as Error | undefined)?.message || cause);
  } catch {
    return typeof cause;
  }
};

const BRAND = Symbol.for('castlist.error');

/** Everything that castlist throws. Its message describes all of its problems. */
export class CastlistError extends Error {
  override readonly name = 'CastlistError';
  /** The code of the first problem. */
  declare readonly code: ProblemCode;
  declare readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    // The first problem's cause, if it has one, is the error's.
    super(problems.map(describe).join('\n\n'), problems[0]);
    this.code = problems[0]!.code;
    this.problems = problems;
  }

  /** @internal A host may load castlist twice, as tsx does for CommonJS, and each copy must know the other's errors. */
  static override [Symbol.hasInstance](it: unknown): boolean {
    if (this !== CastlistError) return Function.prototype[Symbol.hasInstance].call(this, it);
    return (it as Partial<CastlistError> | null | undefined)?.[BRAND] === true;
  }

  /** @internal */
  get [BRAND](): boolean {
    return true;
  }
}

export function fail(...parts: Parameters<typeof problem>): never {
  throw new CastlistError([problem(...parts)]);
}

export const failOn = (problems: readonly Problem[]): void => {
  if (problems.length) throw new CastlistError(problems);
};
