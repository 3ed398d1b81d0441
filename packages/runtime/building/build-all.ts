import { toFailure, toProblems, type Failure } from '../failure.js';
import type { Task } from '../lifecycle/lifecycle.js';
import { Pending } from '../lifecycle/pending.js';
import { Wait } from '../lifecycle/wait.js';
import { backgroundTimer } from '../lifecycle/watchdog.js';
import type { Problem } from '../problem.js';
import type { NodeInfo } from '../recipe.js';
import type { BuildContext, Node } from './node.js';
import { resolveNode } from './resolve-node.js';

/** How long the other singletons get to finish once one has failed, in milliseconds. */
const GRACE = 5000;

/** Begins each node, and resolves when all are built or one has failed. Later failures go to `onFailure` too. */
async function beginAll(
  nodes: readonly Node[],
  context: BuildContext,
  onFailure: (node: Node, error: unknown) => void,
): Promise<void> {
  const builds = [];
  let hasThrown = false;
  for (const node of nodes) {
    try {
      // To begin more builds would run a constructor that has thrown again, once for each of its dependants.
      const result = hasThrown ? node.singleton!.pending : resolveNode(node, context);
      if (!(result instanceof Pending)) continue;
      result.promise.catch((error) => onFailure(node, error));
      builds.push(result.promise);
    } catch (error) {
      hasThrown = true;
      onFailure(node, error);
    }
  }
  if (!hasThrown) await Promise.all(builds).catch(() => {});
}

/**
 * Builds singletons concurrently, and gives each failure once, the earliest first. After a failure it waits for the
 * other builds of the nodes that `concerns` accepts, so that they can be disposed, and gives up those that take too long.
 */
export async function buildAll(
  nodes: readonly Node[],
  context: BuildContext,
  concerns: (node: NodeInfo) => boolean = () => true,
): Promise<Problem[]> {
  const { container } = context;
  const failures = new Set<Failure>();
  const failureByNode = new Map<Node, Failure>();
  await beginAll(nodes, context, (node, error) => {
    const failure = toFailure(node, error);
    failures.add(failure);
    failureByNode.set(node, failure);
  });
  if (!failures.size) return [];

  const isBuild = ({ node, pending }: Task): boolean =>
    concerns(node) && (!(pending instanceof Wait) || pending.isBuilding);
  let cancelTimer!: () => void;
  const abandoned = new Promise<true>((resolve) => {
    cancelTimer = backgroundTimer(GRACE, () => {
      const waits = container.waits.filter(({ isBuilding }) => isBuilding);
      for (const wait of waits.filter(({ step }) => concerns(step.node))) {
        container.giveUp(wait, `has not finished ${GRACE / 1000} s after another failed`);
      }
      // A build may be waiting for a singleton that another wiring is building, which must be left to finish.
      if (waits.some(({ step }) => !concerns(step.node))) resolve(true);
    });
  });
  // A stuck step may have no dependant left that would pass its timeout on.
  const addTimeout = (failure: Failure): unknown => failure.isTimeout && failures.add(failure);
  container.reporters.add(addTimeout);
  while ([...container.tasks].some(isBuild)) {
    if ((await Promise.race([container.tasksSettled(isBuild), abandoned])) === true) break;
  }
  container.reporters.delete(addTimeout);
  cancelTimer();

  // The path of a problem begins at the first singleton that it kept from being built.
  const firstAffected = (failure: Failure): NodeInfo =>
    nodes.find((node) => failureByNode.get(node) === failure) ?? failure.node;
  return [...failures].flatMap((failure) => toProblems(firstAffected(failure), failure));
}
