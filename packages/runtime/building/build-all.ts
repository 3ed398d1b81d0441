import { blame, explain, type Fault } from '../fault.js';
import { after } from '../lifetime/vigil.js';
import type { Wait } from '../lifetime/wait.js';
import type { Problem } from '../problem.js';
import type { Node, Site } from './node.js';
import { obtain } from './obtain.js';
import { Pending } from './pending.js';

/** How long the other branches get once one has failed. */
const GRACE = 5000;

/** Begins each node, and resolves when all are built or one has failed. Later failures go to `onFailure` too. */
function beginAll(nodes: readonly Node[], site: Site, onFailure: (fault: Fault, node: Node) => void): Promise<void> {
  return new Promise((resolve) => {
    let missing = 0;
    let hasThrown = false;
    const fail = (node: Node, error: unknown): void => {
      onFailure(blame(node, error), node);
      resolve();
    };
    const resume = (): void => {
      if (--missing === 0) resolve();
    };
    for (const node of nodes) {
      try {
        // To begin more would try a constructor that has thrown again, for each of its dependants.
        const result = hasThrown ? node.keptAt(site) : obtain(node, site);
        if (!(result instanceof Pending)) continue;
        missing++;
        result.notify({ resume, fail: (error) => fail(node, error) });
      } catch (error) {
        hasThrown = true;
        fail(node, error);
      }
    }
    if (missing === 0) resolve();
  });
}

/**
 * Builds singletons side by side, and gives each failure once, the earliest first. After a failure it waits for those of
 * the container's constructions that `concerns` accepts, and gives up the ones that outlast the grace.
 */
export async function buildAll(
  nodes: readonly Node[],
  site: Site,
  concerns: (wait: Wait) => boolean = () => true,
): Promise<Problem[]> {
  const { container } = site;
  const failures = new Map<Fault, Problem[]>();
  const note = (fault: Fault, node = fault.part): void => {
    if (!failures.has(fault)) failures.set(fault, explain(node, fault));
  };
  await beginAll(nodes, site, note);
  if (!failures.size) return [];

  const isUnderWay = (wait: Wait): boolean => wait.step !== 'disposer' && concerns(wait);
  const stopTimer = after(GRACE, () => {
    for (const wait of container.waits.list().filter(isUnderWay)) {
      container.giveUp(wait, `has not finished ${GRACE / 1000} s after another failed`);
    }
  });
  container.onOverdue.add(note);
  await container.until(() => !container.waits.some(isUnderWay));
  container.onOverdue.delete(note);
  stopTimer();
  return [...failures.values()].flat();
}
