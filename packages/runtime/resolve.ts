import type { Context } from './context.js';
import { explain } from './fault.js';
import type { Node } from './node.js';
import { obtain } from './obtain.js';
import { failOn } from './problem.js';
import { deliver } from './thenables.js';

/** A service for a user, who is given problems and never a Fault. */
export const resolve = (node: Node, scope: Context): unknown => {
  try {
    return node.get(scope);
  } catch (error) {
    failOn(explain(node, error));
  }
};

/** The same, waiting where it must. One that may have a `then` method has to leave through `fulfil`. */
export const resolveAsync = async (
  node: Node,
  scope: Context,
  fulfil = (service: unknown): unknown => service,
): Promise<unknown> => {
  try {
    return deliver((await obtain(node, scope))[0], fulfil);
  } catch (error) {
    failOn(explain(node, error));
  }
};
