import type { Container as Inversify, GetAllOptions, ServiceIdentifier } from 'inversify';
import { injectionOf, label } from '../../model/injection.js';
import type { IdentifierLookup } from '../injection/identifier-lookup.js';
import type { Callable } from '../../model/definitions.js';
import { fail } from '../../runtime/problem.js';
import type { Exposure } from './exposures.js';

/**
 * Makes `container.inversify.getAll` include the parent's members where castlist's own `getAll` does. They cannot be added
 * as bindings, since their number is not known until they are built.
 */
export function joinParent(inversify: Inversify, exposures: Exposure[], lookup: IdentifierLookup): void {
  const ask = (identifier: unknown): Callable | undefined => lookup.parent.getter(injectionOf(identifier, true));
  // Settled now: the parent may later become a child of this container, and would then seem to have its members.
  const exposed = new Map(
    exposures.map(({ identifier }) => [identifier, lookup.chained ? ask(identifier) : undefined]),
  );

  const isBound = inversify.isBound.bind(inversify);

  function inherited(id: ServiceIdentifier, options: GetAllOptions = {}): Callable | undefined {
    if (options.name !== undefined || options.tag) return undefined;
    if (exposed.has(id)) return exposed.get(id);
    // A parent of another copy or version is not linked, so inversify itself finds nothing there.
    return isBound(id) ? undefined : ask(id);
  }

  const getAll = inversify.getAll.bind(inversify);
  const getAllAsync = inversify.getAllAsync.bind(inversify);
  Object.assign(inversify, {
    getAll(id: ServiceIdentifier, options?: GetAllOptions): unknown[] {
      const get = inherited(id, options);
      if (!get) return getAll(id, options);
      const first = get(false);
      if (Array.isArray(first)) return [...first, ...getAll(id, { ...options, chained: false })];
      (first as Promise<unknown>).catch(() => undefined);
      const hint = 'Use getAllAsync.';
      return fail('needs-async', `a member of ${label(id)} in the parent container is asynchronous`, {}, { hint });
    },
    async getAllAsync(id: ServiceIdentifier, options?: GetAllOptions): Promise<unknown[]> {
      const get = inherited(id, options);
      if (!get) return getAllAsync(id, options);
      return [...((await get(true)) as unknown[]), ...(await getAllAsync(id, { ...options, chained: false }))];
    },
  });
}
