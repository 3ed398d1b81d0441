// What the public getters call. Here a `Failure` becomes a `CastlistError`.
import { toProblems } from '../failure.js';
import { Pending } from '../lifecycle/pending.js';
import { watchForExit } from '../lifecycle/watchdog.js';
import { CastlistError, fail } from '../problem.js';
import { fulfilWith } from '../thenables.js';
import type { BuildContext, Node } from './node.js';
import { resolveNode } from './resolve-node.js';

export const toError = (node: Node, error: unknown): CastlistError => new CastlistError(toProblems(node, error));

export function failDisposed(context: BuildContext): never {
  return fail('disposed', `the ${context.objects ? 'scope' : 'container'} is disposed`);
}

/** Throws unless the scope or container serves callers. */
export function checkOpen(context: BuildContext): void {
  if (context.isOpen) return;
  if (context.hasEnded) failDisposed(context);
  const hint = 'Use getAsync, or wait until start() has rejected.';
  fail('needs-async', 'the container is disposing what a failed start has built', {}, { hint });
}

export function getService(node: Node, context: BuildContext): unknown {
  try {
    return node.get(context);
  } catch (error) {
    throw toError(node, error);
  }
}

/**
 * Settles a promise with a node's service. It takes the promise's own `fulfil` and `reject`, because a service that has a
 * `then` method can pass through one promise but not through a chain of them.
 *
 * With `watchExit`, the promise is rejected if the process would exit while it is pending.
 */
export function settleWithService(
  node: Node,
  context: BuildContext,
  fulfil: (service: unknown) => void,
  reject: (error: unknown) => void,
  watchExit = false,
): void {
  const onError = (error: unknown): void => reject(toError(node, error));
  try {
    const result = resolveNode(node, context);
    if (!(result instanceof Pending)) return fulfilWith(result, fulfil);
    if (watchExit) {
      const stopWatching = watchForExit(context.container);
      result.promise.then(stopWatching, stopWatching);
    }
    result.promise.then(({ value }) => fulfilWith(value, fulfil)).catch(onError);
  } catch (error) {
    onError(error);
  }
}

/** What `getAsync` and `getAllAsync` do. */
export function getServiceAsync(context: BuildContext, find: () => Node): Promise<unknown> {
  return new Promise(function begin(fulfil, reject) {
    if (context.isOpen) {
      // A call may come from an `init` that the service depends on, and deadlock. In an idle scope no `init` is running.
      const mayDeadlock = !context.objects || context.lifecycle.tasks.size > 0;
      return settleWithService(find(), context, fulfil, reject, mayDeadlock);
    }
    if (context.hasEnded) failDisposed(context);
    context.container.resetting!.then(() => begin(fulfil, reject)).catch(reject);
  });
}
