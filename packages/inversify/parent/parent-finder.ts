import { injectionOf } from '../../model/injection.js';
import { isToken } from '../../model/keys.js';
import { Position } from '../../model/position.js';
import { nameOf } from '../../runtime/identifier-table.js';
import type { IdentifierLookup } from '../injection/identifier-lookup.js';

/**
 * Decides when a getter of a live container, such as `get` or `getAll`, is served by the parent container. The methods
 * give the id of a step, which they add to the plan if need be, or undefined if the config is to answer.
 */
export class ParentFinder {
  readonly #lookup: IdentifierLookup;
  readonly #collections = new Map<unknown, string | undefined>();

  constructor(lookup: IdentifierLookup) {
    this.#lookup = lookup;
    const outside = new Set(lookup.plan.part?.outside);
    // Settled now: the parent may later become a child of this container, and would then seem to have its members.
    for (const [tag, members] of lookup.plan.tags) {
      if (!members.length || outside.has(`@${tag}`)) continue;
      for (const it of [tag, Symbol.for(tag), ...lookup.parent.mappedTo(tag)]) this.all(it);
    }
  }

  one(identifier: unknown): string | undefined {
    const lookup = this.#lookup;
    const injection = injectionOf(identifier);
    if (!lookup.parent.binds(injection)) return undefined;
    if (!lookup.parentGoesFirst(injection) && lookup.tokensFor(injection).length) return undefined;
    const name = nameOf(identifier);
    const at = new Position();
    return name !== undefined && isToken(name) ? lookup.parent.token(name, at) : lookup.parent.injected(injection, at);
  }

  all(identifier: unknown): string | undefined {
    if (this.#collections.has(identifier)) return this.#collections.get(identifier);
    const lookup = this.#lookup;
    const injection = injectionOf(identifier, true);
    const at = new Position();
    const members = lookup.members(injection, at);
    // As in @all(name), a plain name means a tag first, so the parent's members go before a token of that name.
    const isPlainName = nameOf(identifier) !== undefined && lookup.identifiers.mapped(identifier) === undefined;
    const own = isPlainName && members?.kind === 'list' ? undefined : members;
    const found = lookup.collection(injection, own, at);
    const id = found !== own && found?.kind === 'reference' ? found.name : undefined;
    if (found) this.#collections.set(identifier, id);
    return id;
  }
}
