// Asynchronous building, for `getAsync` and `start`. It gets ready all that a build function will ask for, and then runs
// the same synchronous function that `get` does.
import { cycle, toFailure } from '../failure.js';
import { boxOf, Pending, type Box } from '../lifecycle/pending.js';
import { checkBuildable, construct, Construction, IN_CONSTRUCTOR } from './construction.js';
import type { BuildContext, MakeCall, Node } from './node.js';

/** A dependency that is pending, or a transient that has been built ahead and that no cache holds. */
interface Dependency {
  readonly node: Node;
  readonly result: unknown;
}

/**
 * Gives a service if nothing has to be awaited for it, and otherwise a `Pending`. It may also throw a `Failure`. `call` is
 * passed on through transients, so that it reaches the object inside the wrappers of a `@make`'s target.
 */
export function resolveNode(node: Node, caller: BuildContext, call?: MakeCall): unknown {
  const cached = node.cachedIn(caller);
  if (cached === IN_CONSTRUCTOR) throw cycle(node);
  if (cached !== undefined) return cached;
  if (!node.singleton) return beginBuild(node, caller, node.isTransient ? call : undefined);
  // A singleton is built outside every scope, whichever scope asks first.
  const { context } = node.singleton;
  return context.container.currentScope.run(undefined, () => beginBuild(node, context));
}

function beginBuild(node: Node, context: BuildContext, call?: MakeCall): unknown {
  checkBuildable(node, context);
  if (node.recipe.load)
    return buildAfter(importThenDependencies(node, context, node.recipe.load, call), node, context, call);
  const dependencies = beginDependencies(node, context, call);
  const mustWait = dependencies.some(({ result }) => result instanceof Pending);
  return mustWait ? buildAfter(awaitAll(dependencies), node, context, call) : build(node, context, dependencies, call);
}

async function importThenDependencies(
  node: Node,
  context: BuildContext,
  load: () => Promise<unknown>,
  call: MakeCall | undefined,
): Promise<Dependency[]> {
  try {
    await context.lifecycle.wait({ node, kind: 'import' }, load()).promise;
  } catch (error) {
    throw toFailure(node, error, 'module-failed');
  }
  node.recipe.load = undefined;
  return awaitAll(beginDependencies(node, context, call));
}

/** Begins all of a node's dependencies, so that they are built concurrently. */
function beginDependencies(
  { needs, recipe }: Node,
  context: BuildContext,
  call: MakeCall | undefined,
  found: Dependency[] = [],
): Dependency[] {
  for (const node of needs) {
    for (let count = recipe.members?.get(node.recipe.id) ?? 1; count > 0; count--) {
      // A plain transient is built by its user's build function, so only its own dependencies are begun here.
      if (node.isTransient && node.isPlain) beginDependencies(node, context, call, found);
      else {
        let result = resolveNode(node, context, call);
        // The container tracks a singleton's build. A scope has a wait of its own for it, which its timeout can end.
        if (result instanceof Pending && node.singleton && context.objects) {
          result = context.lifecycle.wait({ node, kind: 'singleton' }, result.promise);
        }
        if (result instanceof Pending || node.isTransient) found.push({ node, result });
      }
    }
  }
  return found;
}

async function awaitAll(dependencies: Dependency[]): Promise<Dependency[]> {
  const boxes = await Promise.all(dependencies.map(({ result }) => boxOf(result)));
  return dependencies.map(({ node }, index) => ({ node, result: boxes[index]!.value }));
}

/** Builds the node when its dependencies are ready. Callers who ask for it meanwhile share this build. */
function buildAfter(ready: Promise<Dependency[]>, node: Node, context: BuildContext, call?: MakeCall): Pending {
  const awaitThenBuild = async (): Promise<Box> => {
    let dependencies;
    try {
      dependencies = await ready;
    } finally {
      if (node.cachedIn(context) === pending) node.setPending(context, undefined);
    }
    return boxOf(build(node, context, dependencies, call));
  };
  const pending: Pending = new Pending(awaitThenBuild());
  // A dependency may have asked for this object as it was built, and so have begun it.
  if (node.cachedIn(context) === undefined) node.setPending(context, pending);
  context.trackBuild(node, pending);
  return pending;
}

function build(node: Node, context: BuildContext, dependencies: Dependency[], call?: MakeCall): unknown {
  // A synchronous get may have built it, or begun to, while its dependencies were awaited.
  const cached = node.cachedIn(context);
  if (cached instanceof Construction || (cached !== undefined && !(cached instanceof Pending))) return cached;

  const { prebuilt, makeCall } = context;
  context.makeCall = call;
  context.prebuilt = transientsAmong(dependencies);
  try {
    return node.isPlain ? node.get(context) : construct(node, context, node.builders.buildAsync ?? node.builders.build);
  } finally {
    context.prebuilt = prebuilt;
    context.makeCall = makeCall;
  }
}

function transientsAmong(dependencies: Dependency[]): BuildContext['prebuilt'] {
  let transients: BuildContext['prebuilt'];
  for (const { node, result } of dependencies.reverse()) {
    if (!node.isTransient) continue;
    const objects = (transients ??= new Map()).get(node);
    if (objects) objects.push(result);
    else transients.set(node, [result]);
  }
  return transients;
}
