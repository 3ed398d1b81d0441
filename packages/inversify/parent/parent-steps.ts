import type { Callable, Identifier, Name, Reference, Value } from '../../model/definitions.js';
import { groupBy } from '../../model/groups.js';
import type { Plan, Step } from '../../model/plan/plan.js';
import type { Position } from '../../model/position.js';
import { referencesIn } from '../../model/values.js';
import { label, nameOf, type IdentifierTable } from '../../runtime/identifier-table.js';
import { injectionOf, type Injection } from '../../model/injection.js';

/**
 * The parent container as the plan sees it. If it can serve `injection`, this gives a function that gets the service: as
 * a promise, if it is passed `true`. With `explicitOnly`, a binding that inversify's `autobind` would make does not count.
 */
export type Parent = (injection: Injection, explicitOnly?: boolean) => Callable | undefined;

export const referenceTo = (name: string, at: Position): Reference => ({ kind: 'reference', mode: 'get', name, at });

const join = (first: unknown, second: unknown): unknown => [...(first as unknown[]), ...(second as unknown[])];

/** Adds to a plan the steps that get something from the parent container. `token`, `injected` and `joined` give a step's id. */
export class ParentSteps {
  readonly #externals: Plan['externals'];
  readonly #identifiers: IdentifierTable;
  readonly #mapped: (name: string) => readonly Identifier[];
  readonly #parent: Parent | undefined;
  /** The distinct injections behind each id. Two symbols or classes can have one label, and need a step each. */
  readonly #keys = new Map<string, unknown[][]>();

  constructor(plan: Plan, identifiers: IdentifierTable, parent: Parent | undefined) {
    this.#externals = plan.externals;
    this.#mapped = groupBy(plan.identifiers, ({ name }) => name);
    this.#identifiers = identifiers;
    this.#parent = parent;
  }

  /** Whether the parent has an explicit binding for it. */
  binds(injection: Injection): boolean {
    return !!this.getter(injection, true);
  }

  /** The step for a token that the config does not bind. */
  token(token: string, at: Position): string | undefined {
    if (this.#externals.has(token)) return token;
    const get = this.getter(injectionOf(token));
    return get && this.#add(token, get, [], at);
  }

  /** The step for what a decorator or a getter asks for. */
  injected(injection: Injection, at: Position): string | undefined {
    const get = this.getter(injection);
    return get && this.#add(this.#idFor('parent', injection), get, [], at);
  }

  /** The step for the parent's members followed by `members`. The parent must bind the injection. */
  joined(injection: Injection, members: Value, at: Position): string {
    const first = referenceTo(this.injected(injection, at)!, at);
    return this.#add(this.#idFor('chained', injection, members), join, [first, members], at);
  }

  /** The identifiers that the config maps to a token or tag. */
  mappedTo(name: string): unknown[] {
    return this.#mapped(name).map(({ value }) => (value.kind === 'import' ? value.loaded?.value : value.value));
  }

  /** Asks the parent by each identifier that the config has for the same token or tag, until it knows one. */
  getter(injection: Injection, explicitOnly = false): Callable | undefined {
    if (!this.#parent) return undefined;
    const name = this.#identifiers.mapped(injection.identifier) ?? nameOf(injection.identifier);
    const others = name === undefined ? [] : [...this.mappedTo(name), name];
    for (const identifier of new Set([injection.identifier, ...others])) {
      const get = this.#parent({ ...injection, identifier }, explicitOnly);
      if (get) return get;
    }
    return undefined;
  }

  /** An id that no token can be, that reads well, and that is the same in each environment: `parent(all cmd)`. */
  #idFor(kind: string, injection: Injection, members?: Value): string {
    const { identifier, many, chained, constraints } = injection;
    const words = [many && 'all', label(identifier), constraints?.name !== undefined && label(constraints.name)];
    const id = `${kind}(${words.filter(Boolean).join(' ').replaceAll('#', '')})`;
    const tokens = referencesIn(members ? [members] : []).map(({ name }) => name);
    const key = [identifier, !!chained, constraints?.name, ...(constraints?.tags.flat() ?? []), ...tokens];
    const keys = this.#keys.get(id) ?? [];
    const index = keys.findIndex((it) => it.length === key.length && it.every((part, at) => part === key[at]));
    if (index < 0) this.#keys.set(id, [...keys, key]);
    const number = index < 0 ? keys.length : index;
    return number ? `${id} ${number + 1}` : id;
  }

  #add(id: string, value: Callable, args: Value[], at: Position): string {
    if (this.#externals.has(id)) return id;
    const name: Name = { text: 'the parent container', module: undefined, members: [], roots: [], at, given: value };
    const step: Step = {
      id,
      token: id,
      scope: 'transient',
      source: { kind: 'factory', name, at },
      loaded: { value, members: [], access: [] },
      args,
      props: [],
      calls: [],
      init: [],
      dispose: [],
      lazy: false,
      external: value !== join,
    };
    this.#externals.set(id, step);
    return id;
  }
}
