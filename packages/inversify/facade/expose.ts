import type { Container as Inversify, ServiceIdentifier } from 'inversify';
import type { Node } from '../../runtime/building/node.js';
import { resolveNode } from '../../runtime/building/resolve-node.js';
import { Pending } from '../../runtime/lifecycle/pending.js';
import { checkOpen, toError, getService } from '../../runtime/building/get-service.js';
import type { RootContext } from '../../runtime/container.js';
import { CastlistError } from '../../runtime/problem.js';
import type { Exposure } from './exposures.js';
import { hasExternals } from '../parent/parent-node.js';
import { admitOldChildren } from './old-children.js';

/** The service if it can be built at once, and else a promise of it. Either way it is begun only once. */
function nowOrLater(node: Node, root: RootContext): unknown {
  let result: unknown;
  try {
    result = resolveNode(node, root);
  } catch (error) {
    throw toError(node, error);
  }
  if (!(result instanceof Pending)) return result;
  const promise = result.promise.then(
    ({ value }) => value,
    (error) => Promise.reject(toError(node, error)),
  );
  // inversify's get drops a promise, and throws.
  promise.catch(() => undefined);
  return promise;
}

/** Serves a caller of inversify, who expects a promise for what is asynchronous, from the wiring now in force. */
function serveInversify(token: string, root: RootContext): unknown {
  checkOpen(root);
  const node = root.graph.find(token);
  try {
    // To one who can wait the parent always gives a promise, which would refuse a caller who cannot.
    if (hasExternals(root.graph)) return getService(node, root);
  } catch (error) {
    if (!(error instanceof CastlistError) || error.code !== 'needs-async') throw error;
  }
  return nowOrLater(node, root);
}

/** Binds in `inversify` the identifiers that its users ask for. */
export function expose(inversify: Inversify, exposures: Exposure[], root: RootContext): void {
  const get = (token: string): unknown => serveInversify(token, root);
  for (const { identifier, token, serves } of exposures) {
    const binding = inversify.bind(identifier as ServiceIdentifier).toDynamicValue(() => get(token));
    if (serves) binding.when(({ name }) => serves(name));
  }
  admitOldChildren(inversify, exposures, get);
}
