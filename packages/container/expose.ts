import type { Container as Inversify, ServiceIdentifier } from 'inversify';
import type { ClassIndex } from '../model/decorators/class-index.js';
import type { Plan } from '../model/plan/plan.js';
import { resolve } from '../runtime/resolve.js';
import type { Context } from '../runtime/context.js';
import { explain } from '../runtime/fault.js';
import { find, wiringOf } from '../runtime/find.js';
import type { Node } from '../runtime/node.js';
import { obtain } from '../runtime/obtain.js';
import { CastlistError } from '../runtime/problem.js';
import { hasExternals } from './external.js';

/** The service if it can be built at once, and else a promise of it. Either way it is begun only once. */
function nowOrLater(node: Node, root: Context): unknown {
  const fail = (error: unknown): never => {
    throw new CastlistError(explain(node, error));
  };
  try {
    const result = obtain(node, root);
    if (Array.isArray(result)) return result[0];
    const promise = result.then(([service]) => service, fail);
    // inversify's get drops a promise, and throws.
    promise.catch(() => undefined);
    return promise;
  } catch (error) {
    return fail(error);
  }
}

/** Serves a caller of inversify, who expects a promise for what is asynchronous, from the wiring now in force. */
function serve(token: string, root: Context): unknown {
  const node = find(wiringOf(root), token);
  try {
    // To one who can wait the parent always gives a promise, which would refuse a caller who cannot.
    if (hasExternals(node.wiring_)) return resolve(node, root);
  } catch (error) {
    if (!(error instanceof CastlistError) || error.code !== 'needs-async') throw error;
  }
  return nowOrLater(node, root);
}

/** Binds the identifiers that users of inversify ask for: each token and tag, its `Symbol.for`, and each class. */
export function expose(inversify: Inversify, plan: Plan, classes: ClassIndex, root: Context): void {
  const bind = (identifier: ServiceIdentifier, token: string): unknown =>
    inversify.bind(identifier).toDynamicValue(() => serve(token, root));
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
