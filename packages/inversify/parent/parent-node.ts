import type { Step } from '../../model/plan/plan.js';
import type { Node } from '../../runtime/building/node.js';
import type { Wiring } from '../../runtime/wiring.js';

const borrowers = new WeakSet<Wiring>();

export const hasExternals = (wiring: Wiring): boolean => borrowers.has(wiring);

/**
 * Adds the node that gets a service from the parent container. inversify's `get` begins an asynchronous service and
 * then drops it, so a caller who can wait goes straight to `getAsync`.
 */
export function addExternal(wiring: Wiring, { id, source, loaded }: Step): Node {
  borrowers.add(wiring);
  return wiring.add(
    { id, at: source.at, factory: true, borrowed: true },
    { build: () => loaded!.value(false), buildAsync: () => loaded!.value(true) },
  );
}
