// The references that take more than a call of a getter. They work until their scope or container is fully disposed.
import { cycle } from '../failure.js';
import { choices } from '../nearest.js';
import { fail } from '../problem.js';
import { failDisposed, getService, settleWithService, toError } from './get-service.js';
import { lend } from './lending.js';
import type { BuildContext, Node } from './node.js';

/** Transients whose constructors ask for each other through `@later` would recurse until the stack is full. */
const MAX_DEPTH = 100;
let depth = 0;

function getDeferred(node: Node, context: BuildContext): unknown {
  if (depth >= MAX_DEPTH) throw toError(node, cycle(node));
  depth++;
  try {
    return lend(getService(node, context));
  } finally {
    depth--;
  }
}

/** What a `@later` function does. */
export function later(context: BuildContext, token: string): unknown {
  return context.isClosed ? failDisposed(context) : getDeferred(context.graph.find(token), context);
}

/** What a `@lookup` function does. */
export function lookup(context: BuildContext, tag: string, token: string): unknown {
  return context.isClosed ? failDisposed(context) : getDeferred(context.graph.findMember(tag, token), context);
}

/** What a `@current` function does: `@later`, in the scope in which its caller is running. */
export function current({ container }: BuildContext, token: string): unknown {
  const scope = container.currentScope.get() as BuildContext | undefined;
  if (scope?.objects) return later(scope, token);
  const hint =
    'Call it during a request under an HTTP adapter, within @inScope or within scope.run. ' +
    'A singleton is built, stopped and disposed outside every scope.';
  return fail('needs-scope', `@current(${token}) was called outside every scope`, {}, { token, hint });
}

/** What `@promise` gives. The service is begun a tick later, since it may need the object that is being given this. */
export function promise(context: BuildContext, token: string): Promise<unknown> {
  const { graph } = context;
  const promised = new Promise((fulfil, reject) => {
    const begin = (): void =>
      context.isClosed ? failDisposed(context) : settleWithService(graph.find(token), context, fulfil, reject);
    Promise.resolve().then(begin).catch(reject);
  });
  // This also handles a rejection, since the object that is given the promise may await it much later, or never.
  const onSettled = (): void => (context.objects ? undefined : context.container.timings.notePromiseSettled(context));
  promised.then(onSettled, onSettled);
  return promised;
}

/** What `@token#a.b` gives. */
export function member(service: unknown, token: string, path: readonly string[]): unknown {
  let value = service;
  for (const [index, key] of path.entries()) {
    const object = Object(value) as Record<string, unknown>;
    value = object[key];
    if (value === undefined && !(key in object)) {
      const known = choices(key, Object.keys(object), 'There it has');
      throw new Error(`"${token}" has no member ${path.slice(0, index + 1).join('.')}. ${known}`);
    }
  }
  return value;
}
