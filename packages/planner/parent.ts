import type { Container as Inversify, IsBoundOptions, ServiceIdentifier } from 'inversify';
import type { Parent } from '../model/linking/references.js';
import { fail, reason } from '../runtime/problem.js';

/** Nobody binds this, so a container that has it has `autobind`, or a parent with it. */
class Unbound {}

/** The classes that each container may have bound only because castlist asked for them. */
const autobound = new WeakMap<Inversify, WeakSet<object>>();

/** Under `autobind`, `isBound` says yes to every class and binds it, so it is asked only as a last resort. */
function binds(
  container: Inversify,
  id: ServiceIdentifier,
  options: IsBoundOptions | undefined,
  stated: boolean,
): boolean {
  if (typeof id !== 'function' || !container.isBound(Unbound)) return container.isBound(id, options);
  const asked = autobound.get(container) ?? new WeakSet();
  if (stated) return !asked.has(id) && container.isCurrentBound(id, options);
  if (!container.isCurrentBound(id)) autobound.set(container, asked.add(id));
  return container.isBound(id, options);
}

/** Lets a plan refer to the bindings of an inversify container, which goes on owning them. */
export function parentOf(container: Inversify | undefined): Parent | undefined {
  if (container === undefined) return undefined;
  if (typeof container?.isBound !== 'function') {
    const hint = 'For a castlist container, pass its inversify property.';
    fail('invalid-value', 'parent must be an inversify Container', {}, { hint });
  }
  return ({ identifier, many, chained, constraints }, stated = false) => {
    const [tag, second] = constraints?.tags ?? [];
    const options =
      constraints || chained
        ? { name: constraints?.name, tag: tag && { key: tag[0], value: tag[1] }, chained }
        : undefined;
    const key = typeof identifier === 'symbol' ? Symbol.keyFor(identifier) : identifier;
    const spellings = (
      typeof key === 'string' ? [identifier, key, Symbol.for(key)] : [identifier]
    ) as ServiceIdentifier[];
    // inversify's own getters take one tag at most.
    const id = second ? undefined : spellings.find((it) => binds(container, it, options, stated));
    if (id === undefined) return undefined;
    const getAsync = (): unknown => (many ? container.getAllAsync(id, options) : container.getAsync(id, options));
    return (wait) => {
      if (wait) return getAsync();
      try {
        return many ? container.getAll(id, options) : container.get(id, options);
      } catch (error) {
        // inversify has no way to ask beforehand whether a service is asynchronous.
        if (!reason(error).startsWith('Unexpected asynchronous service')) throw error;
        return getAsync();
      }
    };
  };
}
