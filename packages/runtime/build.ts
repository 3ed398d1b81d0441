import type { Context } from './context.js';
import { own, track } from './dispose.js';
import { blame, cycle, fault, type Fault } from './fault.js';
import type { Node, Result, Service } from './node.js';
import { isPromise, isThenable } from './thenables.js';

export function needScope(node: Node, home: Context): void {
  const { input, scope } = node.recipe;
  if (scope === 'scoped' && (input ? home[node.slot] === undefined : !home.scoped)) {
    throw fault(
      node,
      'needs-scope',
      input ? 'is an input that was not given' : 'lives in a scope',
      'Use createScope(inputs).',
    );
  }
}

/** Checks that an object may be built here and now, and marks its slot. */
export function begin(node: Node, home: Context): null {
  needScope(node, home);
  if (node.slot && !node.recipe.borrowed) {
    if (home[node.slot] === null) cycle(node);
    home[node.slot] = null;
  }
  return null;
}

/** Ends a construction that failed, so that it can be tried again. */
export function failed(node: Node, error: unknown, home?: Context): Fault {
  if (node.slot) home![node.slot] = undefined;
  return blame(node, error);
}

/** Calls the `init` methods from `index` on, and then stores the object. */
function initialise(node: Node, home: Context, value: unknown, index: number): Result {
  for (let method; (method = node.recipe.init?.[index++]);) {
    const result = (value as Record<PropertyKey, () => unknown>)[method]!();
    // A chainable method returns the service itself, whose `then` must not be called.
    if (result !== value && isThenable(result))
      return Promise.resolve(result).then(() => initialise(node, home, value, index));
  }
  if (node.slot) {
    home[node.slot] = value;
    if (!node.recipe.borrowed) own(node, home, value);
  }
  return [value, node];
}

/** Runs the recipe. The getters that it calls are synchronous, so what they give must be ready or quick to build. */
export function construct(node: Node, home: Context): Result {
  const { factory, borrowed, props, init = [], dispose = [] } = node.recipe;
  begin(node, home);
  try {
    const given = props?.(home);
    const finish = (value: unknown): Result => {
      if (factory && !borrowed && value == null) throw TypeError(`its factory returned ${value}`);
      if (given) Object.assign(value as object, given);
      for (const method of [...init, ...dispose]) {
        if (typeof (value as Service)?.[method] !== 'function') throw TypeError(`it has no method ${String(method)}`);
      }
      return initialise(node, home, value, 0);
    };
    const made = node.build(home);
    const result = factory && isPromise(made) ? made.then(finish) : finish(made);
    return Array.isArray(result)
      ? result
      : track(
          home,
          node.slot,
          result.catch((error) => {
            throw failed(node, error, home);
          }),
        );
  } catch (error) {
    throw failed(node, error, home);
  }
}

/** The object that `home` has, or is building. */
export const stored = (node: Node, home: Context): Result | undefined =>
  home[node.slot] == null ? home.work?.get(node.slot) : [home[node.slot]];

/** Builds a service at once, or throws. */
export function now(node: Node, home: Context): unknown {
  needScope(node, home);
  const { load, async } = node.recipe;
  const result = home.handed?.get(node)?.shift() ?? (load || async || stored(node, home) || construct(node, home));
  if (Array.isArray(result)) return result[0];
  throw fault(node, 'needs-async', 'is built asynchronously', 'Use getAsync, or await start() first.');
}
