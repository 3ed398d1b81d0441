import type { Container as Inversify, GetAllOptions, ServiceIdentifier } from 'inversify';
import { injectionOf } from '../../model/injection.js';
import { label } from '../../runtime/identifier-table.js';
import type { Container } from '../../runtime/container.js';
import { fail } from '../../runtime/problem.js';
import type { IdentifierLookup } from '../injection/identifier-lookup.js';
import type { Exposure } from './exposures.js';

/**
 * Makes `getAll` of the facade agree with that of `container` where bindings cannot: for the members of a chained
 * parent, whose number is unknown until they are built, and for a symbol that no decorator has shown to castlist.
 */
export function extendGetAll(
  facade: Inversify,
  exposures: Exposure[],
  lookup: IdentifierLookup,
  container: Container,
): void {
  // Settled now: the parent may later become a child of this container, and would then seem to have its members.
  const chained = lookup.chained ? exposures : [];
  const parentGetters = new Map(
    chained.map(({ identifier }) => [identifier, lookup.parent.getter(injectionOf(identifier, true))]),
  );
  const exposed = new Set(exposures.map(({ identifier }) => identifier));
  const [isBound, getAll, getAllAsync] = [
    facade.isBound.bind(facade),
    facade.getAll.bind(facade),
    facade.getAllAsync.bind(facade),
  ];

  const isConstrained = (options?: GetAllOptions): boolean => options?.name !== undefined || !!options?.tag;
  const isUnknown = (id: ServiceIdentifier): boolean => !exposed.has(id) && !isBound(id);

  Object.assign(facade, {
    getAll(id: ServiceIdentifier, options?: GetAllOptions): unknown {
      if (isConstrained(options)) return getAll(id, options);
      if (isUnknown(id)) return container.getAll(id as string);
      const first = parentGetters.get(id)?.(false);
      if (!first) return getAll(id, options);
      if (Array.isArray(first)) return [...first, ...getAll(id, { ...options, chained: false })];
      (first as Promise<unknown>).catch(() => undefined);
      const hint = 'Use getAllAsync.';
      return fail('needs-async', `a member of ${label(id)} in the parent container is asynchronous`, {}, { hint });
    },
    async getAllAsync(id: ServiceIdentifier, options?: GetAllOptions): Promise<unknown> {
      if (isConstrained(options)) return getAllAsync(id, options);
      if (isUnknown(id)) return container.getAllAsync(id as string);
      const first = (await parentGetters.get(id)?.(true)) as unknown[] | undefined;
      return first ? [...first, ...(await getAllAsync(id, { ...options, chained: false }))] : getAllAsync(id, options);
    },
  });
}
