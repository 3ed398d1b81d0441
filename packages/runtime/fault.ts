import { nodesOf, tokenOf, type Node } from './node.js';
import { CastlistError, problem, reason, type Problem, type ProblemCode } from './problem.js';

/** A failure on its way up to the caller. The path is worked out there, so that success pays nothing for it. */
export class Fault {
  declare readonly node: Node;
  declare readonly problems: readonly Problem[];

  constructor(node: Node, problems: readonly Problem[]) {
    this.node = node;
    this.problems = problems;
  }
}

export function fault(node: Node, code: ProblemCode, text: string, hint?: string, cause?: unknown): Fault {
  const token = tokenOf(node);
  return new Fault(node, [problem(code, `"${token}" ${text}`, node.recipe.at, { token, hint, cause })]);
}

export function cycle(node: Node): never {
  throw fault(node, 'cycle', 'was asked for while being built');
}

/** Blames `node` for what its own code threw, unless a dependency has been blamed already. */
export function blame(node: Node, error: unknown, code: ProblemCode = 'build-failed'): Fault {
  if (error instanceof Fault) return error;
  const cause = node.wiring.hide(error);
  // What failed within a @later or @lookup call is at fault, and its caller is one more step on the way.
  return cause instanceof CastlistError && [code, 'cycle'].includes(cause.code)
    ? new Fault(node, cause.problems)
    : fault(node, code, `failed: ${node.wiring.hide(reason(cause))}`, node.recipe.hint, cause);
}

function trail(from: Node, to: Node, seen: Set<Node>): Node[] | undefined {
  if (from.recipe.id === to.recipe.id) return [from];
  if (from.home?.$ || seen.has(from)) return;
  seen.add(from);
  for (const next of nodesOf(from, from.recipe.needs)) {
    const rest = trail(next, to, seen);
    if (rest) return [from, ...rest];
  }
}

/** The problems to report for an error met while getting `from`. */
export function explain(from: Node, error: unknown, code?: ProblemCode): Problem[] {
  const { node, problems } = blame(from, error, code);
  const steps = (trail(from, node, new Set()) ?? [node]).map(tokenOf).filter((id) => id[0] !== '@');
  return problems.map((it) => ({ ...it, path: [...new Set([...steps, ...(it.path ?? [])])] }));
}
