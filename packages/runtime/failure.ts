import { CastlistError, problem, reason, type Details, type Problem, type ProblemCode } from './problem.js';
import { tokenOf, type NodeInfo } from './recipe.js';

/**
 * What the runtime throws internally when a node cannot be built or disposed. Users never see one: `toProblems` turns
 * it into problems with a dependency path when it reaches the caller.
 */
export class Failure {
  constructor(
    /** The node whose own code, or own config, is at fault. */
    readonly node: NodeInfo,
    readonly problems: readonly Problem[],
  ) {}

  get isTimeout(): boolean {
    return this.problems[0]!.code === 'timeout';
  }
}

/** An `instanceof` for thrown values, which may be proxies that throw when they are inspected. */
function isInstance<T>(thrown: unknown, Class: new (...args: never[]) => T): thrown is T {
  try {
    return thrown instanceof Class;
  } catch {
    return false;
  }
}

/** A failure whose message is the node's token followed by `text`. */
export function nodeFailure(node: NodeInfo, code: ProblemCode, text: string, details?: Details): Failure {
  const token = tokenOf(node);
  return new Failure(node, [problem(code, `"${token}" ${text}`, node.recipe.at, { token, ...details })]);
}

export const cycle = (node: NodeInfo): Failure =>
  nodeFailure(node, 'cycle', 'needs itself', { hint: 'Ask for it only after it has been built.' });

/** Attributes an error to `node`, unless it is already the failure of one of its dependencies. */
export function toFailure(node: NodeInfo, error: unknown, code: ProblemCode = 'build-failed'): Failure {
  if (isInstance(error, Failure)) return error;
  const cause = node.secrets.hide(error);
  // When the node called a @later or @lookup function that failed, keep that problem: the node only joins its path.
  if (isInstance(cause, CastlistError) && (cause.code === code || cause.code === 'cycle')) {
    return new Failure(node, cause.problems);
  }
  const hint = code === 'build-failed' ? node.recipe.hint : undefined;
  return nodeFailure(node, code, `failed: ${node.secrets.hide(reason(cause))}`, { hint, cause });
}

/** The chain of dependencies from one node to another. It passes through no singleton that is already built. */
export function pathBetween(from: NodeInfo, to: NodeInfo, seen = new Set<NodeInfo>()): NodeInfo[] | undefined {
  if (from.recipe.id === to.recipe.id) return [from];
  if (from.singleton?.object !== undefined || seen.has(from)) return undefined;
  seen.add(from);
  for (const next of from.needs) {
    const rest = pathBetween(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/** The problems to report for an error that was thrown while getting `asked`, each with its dependency path. */
export function toProblems(asked: NodeInfo, error: unknown, code?: ProblemCode): Problem[] {
  const { node, problems } = toFailure(asked, error, code);
  const tokens = (pathBetween(asked, node) ?? [node]).map(tokenOf).filter((token) => !token.startsWith('@'));
  return problems.map((it) => ({ ...it, path: [...new Set([...tokens, ...(it.path ?? [])])] }));
}
