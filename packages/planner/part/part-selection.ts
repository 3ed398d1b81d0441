import type { Identifier, Name } from '../../model/definitions.js';
import { stepsOfService, type Service } from '../../model/plan/plan.js';
import type { Draft, Selection } from '../draft-plan.js';
import type { PartEntry } from './entries.js';
import type { UnimportedClasses } from './unimported-classes.js';

/** Adds items to a set, and tells whether any was new. */
function addAll<T>(set: Set<T>, items: Iterable<T>): boolean {
  const { size } = set;
  for (const item of items) set.add(item);
  return set.size > size;
}

/** The names of the classes that a service's chosen cases have, and that the draft has not imported. */
const unimportedOf = ({ token }: Service, { choices, loaded }: Draft): Name[] =>
  choices.get(token)!.flatMap(({ source }) => (source.kind === 'class' && !loaded.has(source.name) ? source.name : []));

async function servicesWith(
  services: Iterable<Service>,
  namesOf: (service: Service) => Name[],
  accepts: (name: Name) => Promise<boolean>,
): Promise<string[]> {
  const tokens = [];
  for (const service of services)
    for (const name of namesOf(service)) if (await accepts(name)) tokens.push(service.token);
  return tokens;
}

/** What the next draft of a part imports. It only grows, which is why the drafts come to an end. */
export class PartSelection implements Selection {
  readonly entries: string[];
  /** The tokens that are imported to see whether a decorator means their class. The part need not hold them. */
  readonly candidates = new Set<string>();
  readonly #reached = new Set<string>();
  readonly #eager = new Set<string>();
  readonly #identifiers = new Set<Identifier>();
  readonly #classes: UnimportedClasses;

  constructor(entries: readonly PartEntry[], classes: UnimportedClasses) {
    this.entries = entries.flatMap(({ name, isTag }) => (isTag ? [] : name));
    this.#classes = classes;
  }

  includes(token: string): boolean {
    return this.#reached.has(token) || this.candidates.has(token);
  }

  isEager(token: string): boolean {
    return this.#eager.has(token);
  }

  importsIdentifier(identifier: Identifier): boolean {
    return this.#identifiers.has(identifier);
  }

  /** Takes in what a draft has reached, and tells whether the next draft would import more. */
  async grow(draft: Draft, held: ReadonlySet<string>, mentioned: ReadonlySet<string>): Promise<boolean> {
    // While a decorator may mean something that is not imported, the draft's edges are not to be trusted.
    if (await this.#addAskedIdentifiers(draft)) return true;
    if (await this.#addCandidates(draft)) return true;

    const named = draft.identifiers.filter(({ name, value }) => value.kind === 'import' && mentioned.has(name));
    const grown = [addAll(this.#reached, held), addAll(this.#identifiers, named), await this.#addEager(draft, held)];
    return grown.includes(true);
  }

  /** Any entry of `identifiers` may be what a decorator asks for, but one that names a class can only be that class. */
  async #addAskedIdentifiers({ identifiers, linker }: Draft): Promise<boolean> {
    const { asked } = linker.references.lookup;
    const classNames = [...asked].flatMap((it) => (typeof it === 'function' ? it.name : []));
    const found = [];
    for (const identifier of asked.size ? identifiers : []) {
      const { value } = identifier;
      if (value.kind !== 'import' || this.#identifiers.has(identifier)) continue;
      const matches = await Promise.all(classNames.map((it) => this.#classes.mayBe(value.name, it)));
      if (matches.includes(true) || !(await this.#classes.isClass(value.name))) found.push(identifier);
    }
    return addAll(this.#identifiers, found);
  }

  /** A decorator that asks for a class gets the tokens of that very class or, failing that, those of its subclasses. */
  async #addCandidates(draft: Draft): Promise<boolean> {
    const { asked, identifiers, plan } = draft.linker.references.lookup;
    const others = [...plan.services.values()].filter(({ token }) => !this.includes(token));
    const find = (accepts: (name: Name) => Promise<boolean>): Promise<string[]> =>
      servicesWith(others, (it) => unimportedOf(it, draft), accepts);
    const found = [];
    for (const type of asked) {
      if (typeof type !== 'function' || identifiers.mapped(type) !== undefined) continue;
      const same = await find((name) => this.#classes.mayBe(name, type.name));
      const isSettled = same.length > 0 || identifiers.hasClass(type);
      found.push(...(isSettled ? same : await find((name) => this.#classes.mayExtend(name, type.name))));
    }
    return addAll(this.candidates, found);
  }

  /** What a lazy class's decorators ask for must be in the part from the start, so such a class is imported at once. */
  async #addEager(draft: Draft, held: ReadonlySet<string>): Promise<boolean> {
    const lazy = [...draft.linker.plan.services.values()].filter((it) => it.lazy && held.has(it.token));
    const namesOf = (service: Service): Name[] =>
      stepsOfService(service).flatMap(({ source, loaded }) => (source.kind === 'class' && !loaded ? source.name : []));
    const waiting = draft.hasEveryCase ? [] : lazy;
    return addAll(this.#eager, await servicesWith(waiting, namesOf, (name) => this.#classes.mayBeDecorated(name)));
  }
}
