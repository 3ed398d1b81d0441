import { nodesOf, tokenOf, type Node } from './node.js';
import { CastlistError, problem, reason, type Problem, type ProblemCode } from './problem.js';

/** A failure on its way up to the caller. The path is worked out there, so that success pays nothing for it. */
export class Fault extends Array<Node | readonly Problem[]> {
  /** Where it began. */
  declare readonly 0: Node;
  declare readonly 1: readonly Problem[];
}

export const fault = (node: Node, code: ProblemCode, text: string, hint?: string, cause?: unknown): Fault => {
  const token = tokenOf(node);
  return new Fault(node, [problem(code, `"${token}" ${text}`, node.recipe_.at, { token, hint, cause })]);
};

export function cycle(node: Node): never {
  throw fault(node, 'cycle', 'needs itself');
}

/** Blames `node` for what its own code threw, unless a dependency has been blamed already. */
export const blame = (node: Node, error: unknown, code: ProblemCode = 'build-failed'): Fault => {
  if (error instanceof Fault) return error;
  const cause = node.wiring_.hide_(error);
  // What failed within a @later or @lookup call is at fault, and its caller is one more step on the way.
  return cause instanceof CastlistError && [code, 'cycle'].includes(cause.code)
    ? new Fault(node, cause.problems)
    : fault(node, code, `failed: ${node.wiring_.hide_(reason(cause))}`, node.recipe_.hint, cause);
};

const trail = (from: Node, to: Node, seen: Set<Node>): Node[] | undefined => {
  if (from.recipe_.id === to.recipe_.id) return [from];
  if (from.home_?.$ || seen.has(from)) return;
  seen.add(from);
  for (const next of nodesOf(from, from.recipe_.needs)) {
    const rest = trail(next, to, seen);
    if (rest) return [from, ...rest];
  }
};

/** The problems to report for an error met while getting `from`. */
export const explain = (from: Node, error: unknown, code?: ProblemCode): Problem[] => {
  const { 0: node, 1: problems } = blame(from, error, code);
  const steps = (trail(from, node, new Set()) ?? [node]).map(tokenOf).filter((id) => id[0] !== '@');
  return problems.map((it) => ({ ...it, path: [...new Set([...steps, ...(it.path ?? [])])] }));
};
