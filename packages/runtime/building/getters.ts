import { blame, cycle, fault, type Fault } from '../fault.js';
import { standardMethodOf } from '../lifetime/disposers.js';
import { checkBuildable, Construction, needsScope } from './construction.js';
import type { Getter, Node, Site } from './node.js';
import { IN_CONSTRUCTOR, Pending } from './pending.js';

// The synchronous road: `get`, and every dependency that a build function asks for.

function needsAsync(node: Node): Fault {
  const isBuiltByStart = node.holder && !node.recipe.lazy;
  const hint = isBuiltByStart ? 'Use getAsync, or await start().' : 'Use getAsync.';
  return fault(node, 'needs-async', node.recipe.load ? 'is lazy, and not imported yet' : 'is async', { hint });
}

/** Gives any service at once, or throws. The getters below are short cuts to the same result. */
function getNow(node: Node, site: Site): unknown {
  const handed = site.handed?.get(node);
  if (handed?.length) return handed.pop();

  const kept = node.keptAt(site);
  if (kept !== undefined && !(kept instanceof Pending)) return kept;
  checkBuildable(node, site);
  // One that is only waiting for its dependencies may be built here, if they have come.
  if (kept instanceof Construction || node.recipe.load || node.recipe.async) throw needsAsync(node);
  const result = new Construction(node, site).begin(node.making.build);
  if (result instanceof Pending) throw needsAsync(node);
  return result;
}

function plainTransient(node: Node, build: Getter): Getter {
  return (site) => {
    try {
      return build(site);
    } catch (error) {
      throw blame(node, error);
    }
  };
}

function plainScoped(node: Node, slot: number, build: Getter): Getter {
  const isOwned = !node.recipe.borrowed;
  return (site) => {
    const { objects } = site;
    if (!objects) throw needsScope(node);
    const kept = objects[slot];
    if (kept !== undefined && !(kept instanceof Pending)) return kept;
    if (kept === IN_CONSTRUCTOR) throw cycle(node);

    objects[slot] = IN_CONSTRUCTOR;
    try {
      const object = build(site);
      if (isOwned && standardMethodOf(object)) site.ledger.own(node, object, false);
      return (objects[slot] = object);
    } catch (error) {
      objects[slot] = kept;
      throw blame(node, error);
    }
  };
}

/** The getter of a node whose holder or slot has been settled. */
export function getterOf(node: Node): Getter {
  const { holder, slot, isPlain, making } = node;
  if (holder) return () => node.holder!.object ?? getNow(node, node.holder!.site);
  if (!isPlain) return (site) => getNow(node, site);
  return slot === undefined ? plainTransient(node, making.build) : plainScoped(node, slot, making.build);
}
