// Synchronous building: what `get` calls, and what a build function calls for each of its dependencies.
import { cycle, nodeFailure, toFailure, type Failure } from '../failure.js';
import { standardDisposerOf } from '../lifecycle/hooks.js';
import { Pending } from '../lifecycle/pending.js';
import { checkBuildable, construct, Construction, IN_CONSTRUCTOR, needsScope } from './construction.js';
import type { BuildContext, Getter, Node } from './node.js';

function needsAsync(node: Node): Failure {
  const isBuiltByStart = node.singleton && !node.recipe.lazy;
  const hint = isBuiltByStart ? 'Use getAsync, or await start().' : 'Use getAsync.';
  return nodeFailure(node, 'needs-async', node.recipe.load ? 'is lazy, and not imported yet' : 'is async', { hint });
}

/** Gives any service at once, or throws. The getters of plain nodes below give the same result with less work. */
function getNow(node: Node, context: BuildContext): unknown {
  const prebuilt = context.prebuilt?.get(node);
  if (prebuilt?.length) return prebuilt.pop();

  const cached = node.cachedIn(context);
  if (cached !== undefined && !(cached instanceof Pending)) return cached;
  checkBuildable(node, context);
  // A build that is only waiting for its dependencies is no obstacle: they may be ready by now.
  if (cached instanceof Construction || node.recipe.load || node.recipe.async) throw needsAsync(node);
  const result = construct(node, context, node.builders.build);
  if (result instanceof Pending) throw needsAsync(node);
  return result;
}

/** A singleton is built outside every scope, so that neither it nor a timer that it starts can keep its first caller's. */
function buildSingleton(node: Node): unknown {
  const { context } = node.singleton!;
  return context.container.currentScope.run(undefined, () => getNow(node, context));
}

function plainTransientGetter(node: Node, build: Getter): Getter {
  return (context) => {
    try {
      return build(context);
    } catch (error) {
      throw toFailure(node, error);
    }
  };
}

function plainScopedGetter(node: Node, slot: number, build: Getter): Getter {
  const isOwned = !node.recipe.borrowed;
  return (context) => {
    const { objects } = context;
    if (!objects) throw needsScope(node);
    const cached = objects[slot];
    if (cached !== undefined && !(cached instanceof Pending)) return cached;
    if (cached === IN_CONSTRUCTOR) throw cycle(node);

    objects[slot] = IN_CONSTRUCTOR;
    try {
      const object = build(context);
      if (isOwned && standardDisposerOf(object)) context.lifecycle.own(node, object, false);
      return (objects[slot] = object);
    } catch (error) {
      objects[slot] = cached;
      throw toFailure(node, error);
    }
  };
}

/** Makes the getter of a node, whose `singleton` or `slot` must be set by now. */
export function getterOf(node: Node): Getter {
  const { singleton, slot, isPlain, builders } = node;
  if (singleton) return () => node.singleton!.object ?? buildSingleton(node);
  if (!isPlain) return (context) => getNow(node, context);
  return slot === undefined
    ? plainTransientGetter(node, builders.build)
    : plainScopedGetter(node, slot, builders.build);
}
