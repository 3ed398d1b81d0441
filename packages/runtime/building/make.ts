// `@make`: builds a transient with arguments that the caller supplies. They reach its build function through the context.
import { nodeFailure } from '../failure.js';
import { Pending } from '../lifecycle/pending.js';
import type { MakeResult } from '../recipe.js';
import { fulfilWith } from '../thenables.js';
import { failDisposed, getService, toError } from './get-service.js';
import type { BuildContext, MakeCall, Node } from './node.js';
import { resolveNode } from './resolve-node.js';

function makeNow(node: Node, context: BuildContext, call: MakeCall): unknown {
  const outer = context.makeCall;
  context.makeCall = call;
  try {
    return getService(node, context);
  } finally {
    context.makeCall = outer;
  }
}

/** Gives the service, or a `Pending` for it. */
function begin(node: Node, context: BuildContext, call: MakeCall): unknown {
  try {
    return resolveNode(node, context, call);
  } catch (error) {
    throw toError(node, error);
  }
}

/** A promise of what `work` gives. It is settled directly, so that the `then` method of a service is never called. */
function promiseOf(node: Node, work: () => unknown): Promise<unknown> {
  return new Promise((fulfil, reject) => {
    const result = work();
    if (!(result instanceof Pending)) return fulfilWith(result, fulfil);
    result.promise.then(({ value }) => fulfilWith(value, fulfil)).catch((error) => reject(toError(node, error)));
  });
}

/** What a `@make` function does when it is called with `args`, which are for the parameters in `names`. */
export function make(
  context: BuildContext,
  token: string,
  names: readonly string[],
  args: readonly unknown[],
  returns?: MakeResult,
): unknown {
  const node = context.graph.find(token);
  const call = { token, args: new Map(names.map((name, index) => [name, args[index]])) };
  const build = (how: typeof begin): unknown => (context.isClosed ? failDisposed(context) : how(node, context, call));
  if (returns === 'service') return build(makeNow);
  // A lazy target gives a promise also once it is imported, so that the second call is like the first.
  if (returns === 'promise' || node.recipe.lazy) return promiseOf(node, () => build(begin));
  const result = build(begin);
  return result instanceof Pending ? promiseOf(node, () => result) : result;
}

/** The argument for the parameter `name` of `token`. `otherwise` stands in for a missing or undefined one, as a default does. */
export function suppliedArgument(
  context: BuildContext,
  token: string,
  name: string,
  otherwise?: () => unknown,
): unknown {
  const call = context.makeCall;
  const args = call?.token === token ? call.args : undefined;
  if (otherwise && args?.get(name) === undefined) return otherwise();
  if (args?.has(name)) return args.get(name);
  const hint = `Build it with the function of @make(${token}, ${name}), or give ${name} a value in its args.`;
  throw nodeFailure(context.graph.node(token), 'unwired', `needs ${name}, which only @make supplies`, { hint });
}
