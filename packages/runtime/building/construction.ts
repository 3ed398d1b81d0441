// Builds one object whose dependencies are ready: its constructor or factory, then `props`, `calls` and `init`.
import { cycle, Failure, nodeFailure, toFailure } from '../failure.js';
import type { Methods } from '../lifecycle/hooks.js';
import { Pending, type Box } from '../lifecycle/pending.js';
import { ScopeLifecycle } from '../lifecycle/scope-lifecycle.js';
import { describe } from '../problem.js';
import { warn } from '../warning.js';
import { recordLending, wasLent } from './lending.js';
import type { BuildContext, Getter, Node } from './node.js';

/** An object whose factory or one of whose methods is being awaited, as opposed to one that awaits its dependencies. */
export class Construction extends Pending {}

/** Stands in the cache while an object's constructor is running. Whoever meets it has gone round a cycle. */
export const IN_CONSTRUCTOR = /* @__PURE__ */ new Pending(undefined as never);

/** Yields each result that must be awaited, and returns the object. */
type Steps = Generator<Pending, unknown, unknown>;

export const needsScope = (node: Node): Failure =>
  nodeFailure(node, 'needs-scope', 'needs a scope', { hint: 'Ask a scope for it: container.createScope(inputs).' });

/** Throws if the node cannot be built in that context, whatever its dependencies are. */
export function checkBuildable(node: Node, context: BuildContext): void {
  if (node.problems) throw new Failure(node, node.problems);
  if (node.slot !== undefined && !context.objects) throw needsScope(node);
}

/** Disposes an object whose step finished after its timeout. No caller is left to be told if that fails. */
async function disposeLate(node: Node, context: BuildContext, object: unknown, lent: unknown[]): Promise<void> {
  const lifecycle = new ScopeLifecycle(context.container, context);
  lifecycle.own(node, object, wasLent(object, lent));
  for (const problem of await lifecycle.close(Infinity)) warn(describe(problem));
}

/** The steps are a generator so that `get` can run them synchronously, and `getAsync` can wait between them. */
function* stepsOf(node: Node, context: BuildContext, build: Getter): Steps {
  const { factory, borrowed, init = [], stop, dispose = [] } = node.recipe;
  const { lifecycle } = context;
  const isOwned = !node.isTransient && !borrowed;
  const props = node.builders.props?.(context);
  const calls: [PropertyKey, ...unknown[]][] = node.builders.calls?.(context) ?? [];
  const lent: unknown[] = [];
  const onLate = (late: unknown): unknown => isOwned && late != null && disposeLate(node, context, late, lent);

  const create = (): unknown => (factory ? recordLending(lent, build, context) : build(context));
  const created = lifecycle.runStep({ node, kind: 'build' }, create, onLate);
  const object = (created instanceof Pending ? yield created : created) as Methods;
  if (factory && !borrowed && object == null) throw new Error(`its factory returned ${object}`);
  if (props) Object.assign(object, props);

  // A wrong name shows before any method has run, and not at shutdown.
  for (const method of init) calls.push([method]);
  for (const [method] of calls) expectMethod(object, method);
  for (const method of dispose) expectMethod(object, method);
  if (stop !== undefined) expectMethod(object, stop);

  for (const [method, ...args] of calls) {
    const call = (): unknown => object[method]!(...args);
    const result = lifecycle.runStep({ node, kind: 'init', object, method }, call, () => onLate(object));
    if (result instanceof Pending) yield result;
  }
  if (isOwned) lifecycle.own(node, object, wasLent(object, lent));
  node.cache(context, object);
  return object;
}

function expectMethod(object: Methods, method: PropertyKey): void {
  if (typeof object[method] !== 'function') throw new Error(`it has no method ${String(method)}`);
}

/** Runs the rest of the steps, from the first that had to be awaited. */
async function finishSteps(node: Node, context: BuildContext, steps: Steps, pending: Pending): Promise<Box> {
  try {
    for (;;) {
      const next = steps.next((await pending.promise).value);
      if (next.done) return { value: next.value };
      pending = next.value;
    }
  } catch (error) {
    // A failure is not cached, so the next caller tries again.
    node.setPending(context, undefined);
    throw toFailure(node, error);
  }
}

/** Gives the object if none of its steps has to be awaited, and otherwise a `Construction`. */
export function construct(node: Node, context: BuildContext, build: Getter): unknown {
  const earlier = node.cachedIn(context) as Pending | undefined;
  if (earlier === IN_CONSTRUCTOR) throw cycle(node);

  const steps = stepsOf(node, context, build);
  let first;
  try {
    node.setPending(context, IN_CONSTRUCTOR);
    first = steps.next();
  } catch (error) {
    node.setPending(context, earlier);
    throw toFailure(node, error);
  }
  if (first.done) return first.value;

  const construction = new Construction(finishSteps(node, context, steps, first.value));
  node.setPending(context, construction);
  context.trackBuild(node, construction);
  return construction;
}
