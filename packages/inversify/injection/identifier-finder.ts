import { descriptionOf } from '../../model/injection.js';
import { label, nameOf, type Injection } from '../../model/injection.js';
import type { Lookup } from './identifier-lookup.js';
import type { Value } from '../../model/definitions.js';
import { isToken } from '../../model/keys.js';
import { targetOf } from '../../model/plan/plan.js';
import { Position } from '../../model/position.js';
import { Report } from '../../model/report.js';
import { referencesIn } from '../../model/values.js';
import type { Node } from '../../runtime/building/node.js';
import type { Wiring } from '../../runtime/wiring.js';

/** Finds what `get` and `getAll` are asked for, if that is not a token or tag as it is bound. */
export class IdentifierFinder {
  readonly #lookup: Lookup;
  readonly #wiring: Wiring;
  readonly #addExternals: () => void;
  readonly #collections = new Map<unknown, Node>();

  /** `addExternals` gives the wiring the steps that the plan has gained. */
  constructor(lookup: Lookup, wiring: Wiring, addExternals: () => void) {
    this.#lookup = lookup;
    this.#wiring = wiring;
    this.#addExternals = addExternals;
  }

  one(identifier: unknown): Node | undefined {
    const lookup = this.#lookup;
    const injection = { identifier, many: false, optional: false };
    const isParents = lookup.parentGoesFirst(injection) && lookup.parent.binds(injection);
    const [token, rival] = isParents || this.#isStranger(identifier) ? [] : this.#tokensFor(injection);
    if (token !== undefined) return rival ? undefined : this.#wiring.tokens[token];
    if (!lookup.parent.binds(injection)) return undefined;
    const name = nameOf(identifier);
    const id = name !== undefined && isToken(name) ? lookup.parent.token(name, new Position()) : undefined;
    return this.#node(id ?? lookup.parent.injected(injection, new Position())!);
  }

  all(identifier: unknown): Node | undefined {
    const known = this.#collections.get(identifier);
    if (known || this.#isStranger(identifier)) return known;
    const at = new Position();
    const injection = { identifier, many: true, optional: false };
    const members = this.#lookup.members(injection, at);
    // As for @all, a plain name means a tag, and not the token of that name.
    const isPlain = nameOf(identifier) !== undefined && this.#lookup.identifiers.mapped(identifier) === undefined;
    const own = isPlain && members?.kind === 'list' ? undefined : members;
    // The warning was given when the plan was made.
    const found = this.#lookup.collection(injection, own, { token: '', at, report: new Report() });
    if (found) this.#collections.set(identifier, this.#collection(found, identifier));
    return this.#collections.get(identifier);
  }

  /** A caller who has a class wants the config's binding of it, or of a subclass, before the parent's. */
  #tokensFor(injection: Injection): string[] {
    const { identifier } = injection;
    const isClass = typeof identifier === 'function' && this.#lookup.nameFor(injection) === undefined;
    return isClass ? this.#lookup.classes.tokensOf(identifier) : this.#lookup.tokensFor(injection);
  }

  /** Whether it is a symbol that the config does not map, no decorator asks for, and the parent does not bind. */
  #isStranger(identifier: unknown): boolean {
    const { identifiers, parent } = this.#lookup;
    if (!descriptionOf(identifier) || identifiers.mapped(identifier) !== undefined) return false;
    return !identifiers.isClaimed(identifier) && !parent.binds({ identifier, many: false, optional: false });
  }

  #collection(value: Value, identifier: unknown): Node {
    if (value.kind === 'reference') return this.#node(targetOf(value));
    const counts = new Map(referencesIn([value]).map(({ name }) => [name, 1]));
    return this.#wiring.addCollection(`${label(identifier)} (${this.#collections.size})`, counts);
  }

  #node(id: string): Node {
    if (!this.#wiring.nodes.has(id)) this.#addExternals();
    return this.#wiring.node(id);
  }
}
