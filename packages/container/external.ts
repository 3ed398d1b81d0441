import type { Step } from '../model/plan/plan.js';
import type { Node } from '../runtime/node.js';
import type { Wiring } from '../runtime/wiring.js';
import type { LiveWiring } from './wiring.js';

const borrowers = new WeakSet<Wiring>();

export const hasExternals = (wiring: Wiring): boolean => borrowers.has(wiring);

/**
 * Adds the node that gets a service from the parent container. inversify's `get` begins an asynchronous service and
 * then drops it, so a caller who can wait goes straight to `getAsync`.
 */
export function addExternal(wiring: LiveWiring, { id, source, loaded }: Step): Node {
  borrowers.add(wiring);
  let wait = true;
  const node = wiring.addNode({ id, at: source.at, factory: true, borrowed: true }, () => loaded!.value(wait));
  const { get } = node;
  node.get = (scope) => {
    wait = false;
    try {
      return get(scope);
    } finally {
      wait = true;
    }
  };
  return node;
}
