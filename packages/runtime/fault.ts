import { CastlistError, problem, reason, type Details, type Problem, type ProblemCode } from './problem.js';
import { tokenOf, type Part } from './recipe.js';

/** A failure on its way up to the caller. The path is worked out there, so that success pays nothing for it. */
export class Fault {
  constructor(
    /** Where it began. */
    readonly part: Part,
    readonly problems: readonly Problem[],
  ) {}
}

/** Anything may be thrown, even a proxy that throws when it is looked at. */
export function isInstance<T>(thrown: unknown, Class: new (...args: never[]) => T): thrown is T {
  try {
    return thrown instanceof Class;
  } catch {
    return false;
  }
}

export function fault(part: Part, code: ProblemCode, text: string, details?: Details): Fault {
  const token = tokenOf(part);
  return new Fault(part, [problem(code, `"${token}" ${text}`, part.recipe.at, { token, ...details })]);
}

export const cycle = (part: Part): Fault =>
  fault(part, 'cycle', 'needs itself', { hint: 'Ask for it only after it has been built.' });

/** Blames `part` for what its own code threw, unless a dependency has been blamed already. */
export function blame(part: Part, error: unknown, code: ProblemCode = 'build-failed'): Fault {
  if (isInstance(error, Fault)) return error;
  const cause = part.secrets.hide(error);
  // What failed within a @later or @lookup call is at fault, and its caller is one more step on the way.
  if (isInstance(cause, CastlistError) && (cause.code === code || cause.code === 'cycle')) {
    return new Fault(part, cause.problems);
  }
  const hint = code === 'build-failed' ? part.recipe.hint : undefined;
  return fault(part, code, `failed: ${part.secrets.hide(reason(cause))}`, { hint, cause });
}

/** The way from one part to another that it needs, by parts that are yet to be built. */
export function pathBetween(from: Part, to: Part, seen = new Set<Part>()): Part[] | undefined {
  if (from.recipe.id === to.recipe.id) return [from];
  if (from.holder?.object !== undefined || seen.has(from)) return undefined;
  seen.add(from);
  for (const next of from.needs) {
    const rest = pathBetween(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/** The problems to report for an error that was met while getting `asked`. */
export function explain(asked: Part, error: unknown, code?: ProblemCode): Problem[] {
  const { part, problems } = blame(asked, error, code);
  const tokens = (pathBetween(asked, part) ?? [part]).map(tokenOf).filter((token) => !token.startsWith('@'));
  return problems.map((it) => ({ ...it, path: [...new Set([...tokens, ...(it.path ?? [])])] }));
}
