import type { Context } from './context.js';
import { own, track } from './dispose.js';
import { blame, cycle, fault, type Fault } from './fault.js';
import type { Node, Result, Service } from './node.js';
import { isPromise, isThenable } from './thenables.js';

export const needScope = (node: Node, home: Context): void => {
  const { input, scope } = node.recipe_;
  if (scope === 'scoped' && (input ? home[node.slot_] === undefined : !home.scoped_)) {
    throw fault(
      node,
      'needs-scope',
      input ? 'is an input that was not given' : 'needs a scope',
      'Use createScope(inputs).',
    );
  }
};

/** Checks that an object may be built here and now, and marks its slot. */
export const begin = (node: Node, home: Context): null => {
  needScope(node, home);
  if (node.slot_ && !node.recipe_.borrowed) {
    if (home[node.slot_] === null) cycle(node);
    home[node.slot_] = null;
  }
  return null;
};

/** Ends a construction that failed, so that it can be tried again. */
export const failed = (node: Node, error: unknown, home?: Context): Fault => {
  if (node.slot_) home![node.slot_] = undefined;
  return blame(node, error);
};

/** Calls the `init` methods from `index` on, and then stores the object. */
const initialise = (node: Node, home: Context, value: unknown, index: number): Result => {
  for (let method; (method = node.recipe_.init?.[index++]);) {
    const result = (value as Record<PropertyKey, () => unknown>)[method]!();
    // A chainable method returns the service itself, whose `then` must not be called.
    if (result !== value && isThenable(result))
      return Promise.resolve(result).then(() => initialise(node, home, value, index));
  }
  if (node.slot_) {
    home[node.slot_] = value;
    if (!node.recipe_.borrowed) own(node, home, value);
  }
  return [value, node];
};

/** Runs the recipe. The getters that it calls are synchronous, so what they give must be ready or quick to build. */
export const construct = (node: Node, home: Context): Result => {
  const { factory, borrowed, props, init = [], dispose = [] } = node.recipe_;
  begin(node, home);
  try {
    const given = props?.(home);
    const finish = (value: unknown): Result => {
      if (factory && !borrowed && value == null) throw Error(`its factory returned ${value}`);
      if (given) Object.assign(value as object, given);
      for (const method of [...init, ...dispose]) {
        if (typeof (value as Service)?.[method] !== 'function') throw Error(`it has no method ${String(method)}`);
      }
      return initialise(node, home, value, 0);
    };
    const made = node.build_(home);
    const result = factory && isPromise(made) ? made.then(finish) : finish(made);
    return Array.isArray(result)
      ? result
      : track(
          home,
          node.slot_,
          result.catch((error) => {
            throw failed(node, error, home);
          }),
        );
  } catch (error) {
    throw failed(node, error, home);
  }
};

/** The object that `home` has, or is building. */
export const stored = (node: Node, home: Context): Result | undefined =>
  home[node.slot_] == null ? home.work_?.get(node.slot_) : [home[node.slot_]];

/** Builds a service at once, or throws. */
export const now = (node: Node, home: Context): unknown => {
  needScope(node, home);
  const result =
    home.handed_?.get(node)?.shift() ??
    (node.recipe_.load || node.recipe_.async || stored(node, home) || construct(node, home));
  if (Array.isArray(result)) return result[0];
  throw fault(node, 'needs-async', 'is async', 'Use getAsync, or await start().');
};
