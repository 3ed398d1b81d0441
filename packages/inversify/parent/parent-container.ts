import type { Injection } from '../../model/injection.js';
import type { Parent } from './parent-steps.js';
import { withoutWaiting } from './without-waiting.js';

/** What castlist uses of a container of inversify 5, 6, 7 or 8. */
export interface ParentContainer {
  isBound(identifier: never): boolean;
  get(identifier: never): unknown;
}

type Constraints = Pick<Injection, 'constraints' | 'chained'>;

/** One interface over the containers of all versions. */
interface ContainerAdapter {
  autobinds: boolean;
  binds(id: unknown, constraints: Constraints): boolean;
  /** Whether the container itself binds it, as opposed to one of its parents. */
  bindsItself(id: unknown): boolean;
  get(id: unknown, constraints: Constraints, many: boolean, wait: boolean): unknown;
}

type Methods = Record<string, (...args: unknown[]) => unknown>;

/** Nobody binds this class. If a container says that it is bound, that container or its parent has `autobind`. */
class Unbound {}

function adapt7And8(container: Methods): ContainerAdapter {
  const optionsOf = ({ constraints, chained }: Constraints): object | undefined => {
    const [tag] = constraints?.tags ?? [];
    if (!constraints && !chained) return undefined;
    return { name: constraints?.name, tag: tag && { key: tag[0], value: tag[1] }, chained };
  };
  return {
    get autobinds() {
      return !!container.isBound!(Unbound);
    },
    // inversify's getters take one tag at most.
    binds: (id, it) => !it.constraints?.tags[1] && !!container.isBound!(id, optionsOf(it)),
    bindsItself: (id) => !!container.isCurrentBound!(id),
    get: (id, it, many, wait) => container[`get${many ? 'All' : ''}${wait ? 'Async' : ''}`]!(id, optionsOf(it)),
  };
}

function adapt5And6(container: Methods): ContainerAdapter {
  // In these versions a name is one more tag. With no tag at all, a harmless one is passed, because the untagged
  // isBound and getAll also count bindings whose constraints do not hold.
  const tagsOf = ({ constraints: { name, tags } = { tags: [] } }: Constraints): unknown[][] => {
    if (name !== undefined) return [['named', name], ...tags];
    return tags.length ? tags : [['optional', false]];
  };
  const autobinds = !!(container.options as { autoBindInjectable?: boolean } | undefined)?.autoBindInjectable;
  return {
    autobinds,
    binds(id, it) {
      const [tag, second] = tagsOf(it);
      const wouldAutobind = autobinds && typeof id === 'function' && !container.isBound!(id);
      return !second && (wouldAutobind || !!container.isBoundTagged!(id, ...tag!));
    },
    // Here isBound never autobinds, so it may count the bindings of the container's parents too.
    bindsItself: (id) => !!container.isBound!(id),
    get(id, it, many, wait) {
      const method = `get${many ? 'All' : ''}Tagged`;
      // inversify 5 has no asynchronous getters.
      return ((wait && container[`${method}Async`]) || container[method]!).call(container, id, ...tagsOf(it)[0]!);
    },
  };
}

/** The classes that each container may have bound only because castlist asked for them. */
const autobound = new WeakMap<object, WeakSet<object>>();

/** Lets a plan refer to the bindings of an inversify container, which goes on owning them. */
export function parentOf(container: ParentContainer | undefined): Parent | undefined {
  if (!container) return undefined;
  const adapter = ('getAllTagged' in container ? adapt5And6 : adapt7And8)(container as unknown as Methods);

  /** Under `autobind`, asking whether a class is bound binds it. So that is asked only as a last resort. */
  const binds = (id: unknown, injection: Injection, explicitOnly: boolean): boolean => {
    if (typeof id !== 'function' || !adapter.autobinds) return adapter.binds(id, injection);
    const asked = autobound.get(container) ?? new WeakSet();
    if (explicitOnly) return !asked.has(id) && adapter.bindsItself(id) && adapter.binds(id, injection);
    if (!adapter.bindsItself(id)) autobound.set(container, asked.add(id));
    return adapter.binds(id, injection);
  };

  return (injection, explicitOnly = false) => {
    const { identifier, many } = injection;
    const key = typeof identifier === 'symbol' ? Symbol.keyFor(identifier) : identifier;
    const spellings = typeof key === 'string' ? [identifier, key, Symbol.for(key)] : [identifier];
    const id = spellings.find((it) => binds(it, injection, explicitOnly));
    if (id === undefined) return undefined;
    const get = (wait: boolean): unknown => adapter.get(id, injection, many, wait);
    const getNow = withoutWaiting(get);
    return (wait) => (wait ? get(true) : getNow());
  };
}
