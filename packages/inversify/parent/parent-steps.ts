import type { Callable, Name, Value } from '../../model/definitions.js';
import type { Plan, Step } from '../../model/plan/plan.js';
import type { Position } from '../../model/position.js';
import { referencesIn } from '../../model/values.js';
import type { Identifiers } from '../injection/identifier-map.js';
import { label, nameOf, type Injection } from '../../model/injection.js';

/**
 * If the parent container serves `injection`, a function that gets it: as a promise, if it is passed `true`. With
 * `stated`, only a binding that someone wrote counts, and not one that `autobind` would make.
 */
export type Parent = (injection: Injection, stated?: boolean) => Callable | undefined;

const join = (first: unknown, second: unknown): unknown => [...(first as unknown[]), ...(second as unknown[])];

/** Adds to a plan the steps that get something from the parent container. Each method gives the id of one. */
export class ParentSteps {
  readonly #externals: Plan['externals'];
  readonly #identifiers: Identifiers;
  readonly #parent: Parent | undefined;
  /** What has been asked for under each id, since two symbols or classes may read the same. */
  readonly #keys = new Map<string, unknown[][]>();

  constructor({ externals }: Plan, identifiers: Identifiers, parent: Parent | undefined) {
    this.#externals = externals;
    this.#identifiers = identifiers;
    this.#parent = parent;
  }

  /** Whether someone has bound it there. */
  binds(injection: Injection): boolean {
    return !!this.getter(injection, true);
  }

  /** The step for a token that the config does not bind. */
  token(token: string, at: Position): string | undefined {
    if (this.#externals.has(token)) return token;
    const get = this.getter({ identifier: token, many: false, optional: false });
    return get && this.#add(token, get, [], at);
  }

  injected(injection: Injection, at: Position): string | undefined {
    const get = this.getter(injection);
    return get && this.#add(this.#idFor('parent', injection), get, [], at);
  }

  /** The step for the parent's members followed by `members`. The parent must bind the injection. */
  joined(injection: Injection, members: Value, at: Position): string {
    const first: Value = { kind: 'reference', mode: 'get', name: this.injected(injection, at)!, at };
    return this.#add(this.#idFor('chained', injection, members), join, [first, members], at);
  }

  /** The parent may know a service by any of the identifiers that the config has for it. */
  getter(injection: Injection, stated = false): Callable | undefined {
    if (!this.#parent) return undefined;
    const name = this.#identifiers.mapped(injection.identifier) ?? nameOf(injection.identifier);
    const others = name === undefined ? [] : [...this.#identifiers.of(name), name];
    for (const identifier of new Set([injection.identifier, ...others])) {
      const get = this.#parent({ ...injection, identifier }, stated);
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
