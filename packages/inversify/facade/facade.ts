import type { Container as Inversify, ServiceIdentifier } from 'inversify';
import type { Node } from '../../runtime/building/node.js';
import { resolveNode } from '../../runtime/building/resolve-node.js';
import { Pending } from '../../runtime/lifecycle/pending.js';
import { checkOpen, toError, getService } from '../../runtime/building/get-service.js';
import type { Container, RootContext } from '../../runtime/container.js';
import { CastlistError } from '../../runtime/problem.js';
import type { IdentifierLookup } from '../injection/identifier-lookup.js';
import { hasExternals } from '../parent/parent-node.js';
import { exposuresOf } from './exposures.js';
import { extendGetAll } from './facade-get-all.js';
import { admitOldChildren } from './old-children.js';
import { linkOldParent } from './old-parent.js';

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
  // inversify's synchronous get throws when it meets a promise, and leaves its rejection unhandled.
  promise.catch(() => undefined);
  return promise;
}

/** Gets a token from the current wiring in inversify's manner: as a promise only if it is asynchronous. */
function serveInversify(token: string, root: RootContext): unknown {
  checkOpen(root);
  const node = root.graph.find(token);
  try {
    // The asynchronous path always gets a promise from the parent, so the synchronous one is tried first.
    if (hasExternals(root.graph)) return getService(node, root);
  } catch (error) {
    if (!(error instanceof CastlistError) || error.code !== 'needs-async') throw error;
  }
  return nowOrLater(node, root);
}

/** What `container.inversify` is made from. */
export interface FacadeParts {
  Class: typeof Inversify;
  lookup: IdentifierLookup;
  parent: object | undefined;
  container: Container;
  root: RootContext;
}

/** Makes `container.inversify`: an inversify container whose bindings get their services from castlist. */
export function createFacade({ Class, lookup, parent, container, root }: FacadeParts): Inversify {
  // Only a parent of the same class can be linked. The plan reaches any other all the same.
  const linked = parent instanceof Class ? parent : undefined;
  const facade = new Class({ parent: linked });
  // With a linked parent, a named binding here would hide all that the parent has of that identifier.
  const exposures = exposuresOf(lookup, !linked);
  const get = (token: string): unknown => serveInversify(token, root);
  for (const { identifier, token, serves } of exposures) {
    const binding = facade.bind(identifier as ServiceIdentifier).toDynamicValue(() => get(token));
    if (serves) binding.when(({ name }) => serves(name));
  }
  admitOldChildren(facade, exposures, get);
  extendGetAll(facade, exposures, lookup, container);
  if (parent && 'getAllTagged' in parent) linkOldParent(facade, parent);
  return facade;
}
