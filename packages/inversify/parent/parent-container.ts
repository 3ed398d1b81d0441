import type { Injection } from '../../model/injection.js';
import type { Parent } from './parent-steps.js';
import { withoutWaiting } from './without-waiting.js';

/** What castlist uses of a container of inversify 5, 6, 7 or 8. */
export interface ParentContainer {
  isBound(identifier: never): boolean;
  get(identifier: never): unknown;
}

type Constraints = Pick<Injection, 'constraints' | 'chained'>;

/** One way of asking, for the containers of every version. */
interface Questions {
  autobinds: boolean;
  binds(id: unknown, constraints: Constraints): boolean;
  /** Whether the container itself binds it, as opposed to one of its parents. */
  bindsItself(id: unknown): boolean;
  get(id: unknown, constraints: Constraints, many: boolean, wait: boolean): unknown;
}

type Methods = Record<string, (...args: unknown[]) => unknown>;

/** Nobody binds this, so a container that has it has `autobind`, or a parent with it. */
class Unbound {}

function ask7And8(container: Methods): Questions {
  const optionsOf = ({ constraints, chained }: Constraints): object | undefined => {
    const [tag] = constraints?.tags ?? [];
    if (!constraints && !chained) return undefined;
    return { name: constraints?.name, tag: tag && { key: tag[0], value: tag[1] }, chained };
  };
  return {
    get autobinds() {
      return !!container.isBound!(Unbound);
    },
    // Its getters take one tag at most.
    binds: (id, it) => !it.constraints?.tags[1] && !!container.isBound!(id, optionsOf(it)),
    bindsItself: (id) => !!container.isCurrentBound!(id),
    get: (id, it, many, wait) => container[`get${many ? 'All' : ''}${wait ? 'Async' : ''}`]!(id, optionsOf(it)),
  };
}

function ask5And6(container: Methods): Questions {
  // A name is one more tag. With none, a mark that no binding minds is asked for, since the plain isBound and getAll
  // also count the bindings whose constraints do not hold.
  const tagsOf = ({ constraints: { name, tags } = { tags: [] } }: Constraints): unknown[][] => {
    if (name !== undefined) return [['named', name], ...tags];
    return tags.length ? tags : [['optional', false]];
  };
  const autobinds = !!(container.options as { autoBindInjectable?: boolean } | undefined)?.autoBindInjectable;
  return {
    autobinds,
    binds(id, it) {
      const [tag, second] = tagsOf(it);
      const isMadeUp = autobinds && typeof id === 'function' && !container.isBound!(id);
      return !second && (isMadeUp || !!container.isBoundTagged!(id, ...tag!));
    },
    // Its isBound binds nothing, so the bindings of its parents can be told from what it would make up.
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
  const questions = ('getAllTagged' in container ? ask5And6 : ask7And8)(container as unknown as Methods);

  /** Under `autobind`, to ask for a class is to bind it, so that is done only as a last resort. */
  const binds = (id: unknown, injection: Injection, stated: boolean): boolean => {
    if (typeof id !== 'function' || !questions.autobinds) return questions.binds(id, injection);
    const asked = autobound.get(container) ?? new WeakSet();
    if (stated) return !asked.has(id) && questions.bindsItself(id) && questions.binds(id, injection);
    if (!questions.bindsItself(id)) autobound.set(container, asked.add(id));
    return questions.binds(id, injection);
  };

  return (injection, stated = false) => {
    const { identifier, many } = injection;
    const key = typeof identifier === 'symbol' ? Symbol.keyFor(identifier) : identifier;
    const spellings = typeof key === 'string' ? [identifier, key, Symbol.for(key)] : [identifier];
    const id = spellings.find((it) => binds(it, injection, stated));
    if (id === undefined) return undefined;
    const get = (wait: boolean): unknown => questions.get(id, injection, many, wait);
    const getNow = withoutWaiting(get);
    return (wait) => (wait ? get(true) : getNow());
  };
}
