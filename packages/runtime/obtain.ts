import { construct, needScope, stored } from './build.js';
import type { Context } from './context.js';
import { track } from './dispose.js';
import { blame, explain } from './fault.js';
import { nodesOf, type Box, type Node, type Result } from './node.js';
import type { Problem } from './problem.js';

/** Imports and begins all that `node` needs, and builds it when they are ready. */
const gather = (node: Node, home: Context): Result => {
  const recipe = node.recipe_;
  if (recipe.load) {
    return recipe.load().then(
      () => {
        recipe.load = undefined;
        return gather(node, home);
      },
      (error) => {
        throw blame(node, error, 'module-failed');
      },
    );
  }
  const results: Result[] = [];
  const prepare = (node: Node): void => {
    for (const need of nodesOf(node, node.recipe_.needs)) {
      for (let count = node.recipe_.members?.get(need.recipe_.id) ?? 1; count--;) {
        // A direct transient is built with its user, so only its own needs are begun.
        if (need.recipe_.direct && !need.slot_) prepare(need);
        else results.push(obtain(need, home));
      }
    }
  };
  const complete = (boxes: Box[]): Result => {
    const outer = home.handed_;
    home.handed_ = new Map();
    for (const box of boxes) if (!home.handed_.get(box[1])?.push(box)) home.handed_.set(box[1], [box]);
    try {
      // A synchronous get may have built it during the wait.
      return stored(node, home) ?? (recipe.direct ? [node.get(home)] : construct(node, home));
    } finally {
      home.handed_ = outer;
    }
  };
  prepare(node);
  return results.every(Array.isArray) ? complete(results as Box[]) : Promise.all(results).then(complete);
};

/** Gets a service, waiting where it must. It stays synchronous as far as it can, and may throw. */
export const obtain = (node: Node, scope: Context): Result => {
  const home = node.home_ ?? scope;
  const key = node.slot_ && `~${node.slot_}`;
  needScope(node, home);
  let result = stored(node, home) ?? home.work_?.get(key);
  return result ?? (Array.isArray((result = gather(node, home))) ? result : track(home, key, result));
};

/** Builds singletons side by side, waits for them all, and gives each failure once. */
export const buildAll = async (nodes: Node[], root: Context): Promise<Problem[]> => {
  const failures = new Map<unknown, Problem[]>();
  const waits = [];
  for (const node of nodes) {
    const note = (error: unknown): unknown => failures.has(error) || failures.set(error, explain(node, error));
    try {
      waits.push((obtain(node, root) as Partial<Promise<Box>>).catch?.(note));
    } catch (error) {
      // Going on would try the failed constructor again for each of its dependants.
      note(error);
      break;
    }
  }
  await Promise.all(waits);
  return [...failures.values()].flat();
};
