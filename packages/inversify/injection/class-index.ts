import type { Binding, Callable, Name, Source, Loaded } from '../../model/definitions.js';
import { makersOf, type Choice } from '../../model/merging/cases.js';
import type { Plan } from '../../model/plan/plan.js';

export interface Classes {
  /** What each token may be made from. */
  choices: ReadonlyMap<string, Choice[]>;
  loaded: ReadonlyMap<Name, Loaded>;
}

/** `UserStore`, `user-store` and `user_store` are one name, since a default export is known only by its file. */
const fold = (name: string): string => name.replace(/[-_.]/g, '').toLowerCase();

const lastName = ({ members, module = '' }: Name): string =>
  fold(members.findLast((it) => it !== 'default') ?? module.replace(/^.*[\\/]|\.[cm]?[jt]sx?$/g, ''));

/** Finds the tokens that a class stands for, when it is used as an identifier. */
export class ClassIndex {
  readonly #exact = new Map<unknown, Set<string>>();
  /** By the prototype of each base class, and by the name of each class that is not loaded. */
  readonly #related = new Map<unknown, Set<string>>();

  constructor(plan: Plan, { choices, loaded }: Classes) {
    for (const { token, binding, implements: type } of plan.services.values()) {
      const add = (index: Map<unknown, Set<string>>, key: unknown): unknown =>
        index.set(key, (index.get(key) ?? new Set<string>()).add(token));
      const addBases = (object: unknown): void => {
        // The last prototype is Object's, which says nothing.
        for (let it = object; it && Object.getPrototypeOf(it); it = Object.getPrototypeOf(it)) add(this.#related, it);
      };
      for (const source of [...choices.get(token)!.map((it) => it.source), ...replaced(binding)]) {
        if (source?.kind === 'override' && source.value.kind === 'literal') addBases(source.value.value);
        if (source?.kind !== 'class') continue;
        const Class = source.name.given ?? loaded.get(source.name)?.value;
        if (Class) add(this.#exact, Class);
        else add(this.#related, lastName(source.name));
        addBases(Class?.prototype);
      }
      if (type) add(this.#related, lastName(type));
    }
  }

  /** The tokens bound to that very class. */
  exactly(type: unknown): string[] {
    return [...(this.#exact.get(type) ?? [])];
  }

  /** The tokens of that very class; failing that, the tokens of its subclasses; failing that, those that know it only by name. */
  tokensOf(type: unknown): string[] {
    if (typeof type !== 'function') return [];
    return [
      ...(this.#exact.get(type) ?? this.#related.get(type.prototype) ?? this.#related.get(fold(type.name)) ?? []),
    ];
  }

  /** The loaded classes and their bases. */
  get known(): Set<Callable> {
    const bases = [...this.#related.keys()].flatMap((it) => (typeof it === 'object' ? it!.constructor : []));
    return new Set([...this.#exact.keys(), ...bases] as Callable[]);
  }
}

/** An overridden class is never loaded, yet its token still stands for it. */
function replaced({ source, history }: Binding): Source[] {
  return source.kind === 'override' ? history.slice(0, -1).flatMap((it) => makersOf(it.source)) : [];
}
