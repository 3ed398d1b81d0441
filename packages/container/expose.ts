import type { Container as Inversify, ServiceIdentifier } from 'inversify';
import type { ClassIndex } from '../model/decorators/class-index.js';
import type { Plan } from '../model/plan/plan.js';
import type { Node } from '../runtime/building/node.js';
import { obtain } from '../runtime/building/obtain.js';
import { Pending } from '../runtime/building/pending.js';
import { checkOpen, errorOf, serve } from '../runtime/building/serve.js';
import type { RootSite } from '../runtime/container.js';
import { CastlistError } from '../runtime/problem.js';
import { hasExternals } from './external.js';

/** The service if it can be built at once, and else a promise of it. Either way it is begun only once. */
function nowOrLater(node: Node, root: RootSite): unknown {
  let result: unknown;
  try {
    result = obtain(node, root);
  } catch (error) {
    throw errorOf(node, error);
  }
  if (!(result instanceof Pending)) return result;
  const promise = new Promise((resume, reject) => result.notify({ resume, fail: (it) => reject(errorOf(node, it)) }));
  // inversify's get drops a promise, and throws.
  promise.catch(() => undefined);
  return promise;
}

/** Serves a caller of inversify, who expects a promise for what is asynchronous, from the wiring now in force. */
function serveInversify(token: string, root: RootSite): unknown {
  checkOpen(root);
  const node = root.graph.find(token);
  try {
    // To one who can wait the parent always gives a promise, which would refuse a caller who cannot.
    if (hasExternals(root.graph)) return serve(node, root);
  } catch (error) {
    if (!(error instanceof CastlistError) || error.code !== 'needs-async') throw error;
  }
  return nowOrLater(node, root);
}

/** Binds the identifiers that users of inversify ask for: each token and tag, its `Symbol.for`, and each class. */
export function expose(inversify: Inversify, plan: Plan, classes: ClassIndex, root: RootSite): void {
  const bind = (identifier: ServiceIdentifier, token: string): unknown =>
    inversify.bind(identifier).toDynamicValue(() => serveInversify(token, root));
  const bindName = (name: string, token: string): unknown => [name, Symbol.for(name)].map((it) => bind(it, token));

  for (const token of plan.services.keys()) bindName(token, token);
  for (const [tag, members] of plan.tags) {
    if (plan.services.has(tag)) continue;
    for (const { token, count } of members) for (let n = 0; n < count; n++) bindName(tag, token);
  }
  for (const type of classes.known) {
    const identifier = type as unknown as ServiceIdentifier;
    const tokens = classes.inParent(type) ? classes.exactly(type) : classes.tokensOf(type);
    for (const token of tokens) bind(identifier, token);
  }
}
