import { typesOf, type Signature, type Type, type Unread } from '../declared.js';
import type { Binding, Maker, Name, Source } from '../definitions.js';
import { makersOf, type Declarations } from './declarations.js';

export type KnownType = Exclude<Type, Unread>;

const among = (types: readonly KnownType[], { id }: KnownType): boolean => types.some((it) => it.id === id);

/** The types that all of the lists have. */
const common = ([first = [], ...others]: KnownType[][]): KnownType[] =>
  first.filter((type) => others.every((it) => among(it, type)));

const resultsOf = (signatures: readonly Signature[]): KnownType[] =>
  common(signatures.map(({ result }) => typesOf(result)));

export const implementsOf = ({ traits, defaults }: Binding): Name | undefined =>
  ({ ...defaults, ...traits }).implements ?? undefined;

/** An override stands in for the source that it replaces, and has its types. */
export const sourceOf = ({ source, history }: Binding): Source | undefined =>
  source.kind === 'override' ? history.slice(0, -1).findLast((it) => it.source)?.source : source;

/** Works out which types each binding has. */
export class BindingTypes {
  readonly #bindings: ReadonlyMap<string, Binding>;
  readonly #declarations: Declarations;
  readonly #known = new Map<string, KnownType[]>();

  constructor(bindings: ReadonlyMap<string, Binding>, declarations: Declarations) {
    this.#bindings = bindings;
    this.#declarations = declarations;
  }

  /** The type in its `implements`. */
  stated(binding: Binding): Type | undefined {
    const name = implementsOf(binding);
    return name && this.#declarations.typeNamed(name);
  }

  /** The types of what is handed out for a token, the nearest first. */
  of(token: string): KnownType[] {
    if (!this.#known.has(token)) {
      // Factories that are each other's methods lead back here.
      this.#known.set(token, []);
      const binding = this.#bindings.get(token);
      if (binding) this.#known.set(token, this.#withStated(binding, this.#outside(binding)));
    }
    return this.#known.get(token)!;
  }

  /** The types of what the wrapper at `index` wraps. */
  inside(binding: Binding, index: number): KnownType[] {
    const below = this.ofSource(binding.traits.wrap?.[index - 1]?.source);
    return this.#withStated(binding, [...this.ofSource(sourceOf(binding)), ...below]);
  }

  /** A select has those that all of its cases have, so that no variable can change what is matched. */
  ofSource(source: Source | undefined): KnownType[] {
    return common(makersOf(source).map((it) => this.#ofMaker(it)));
  }

  /** What keeps some types of a binding from being known, such as a factory that declares no result. */
  gap(binding: Binding): Unread | undefined {
    const all = makersOf(sourceOf(binding)).flatMap((maker): (Type | Unread)[] => {
      const declared = 'name' in maker ? this.#declarations.of(maker) : undefined;
      if (declared?.kind === 'function') return declared.signatures.map(({ result }) => result);
      return declared ? ['type' in declared ? declared.type : declared] : [];
    });
    return all
      .flatMap((it): (Type | Unread)[] => (it.kind === 'object' ? it.supertypes : [it]))
      .find((it) => it.kind === 'unread');
  }

  /** The overloads of a service's method, if its declaration can be read. */
  method({ service, method }: Extract<Maker, { kind: 'method' }>): Signature[] | undefined {
    for (const type of this.of(service.name)) {
      const signatures = type.kind === 'object' ? type.members.get(method)?.signatures : undefined;
      if (signatures?.length) return signatures;
    }
    return undefined;
  }

  #withStated(binding: Binding, types: KnownType[]): KnownType[] {
    const stated = this.stated(binding);
    const all = [...types, ...(stated ? typesOf(stated) : [])];
    return [...new Map(all.map((it) => [it.id, it])).values()];
  }

  /** A wrapper that says which of the source's types it has is no stand-in for the others. */
  #outside(binding: Binding): KnownType[] {
    const types = this.ofSource(sourceOf(binding));
    const kept = common([types, this.ofSource(binding.traits.wrap?.at(-1)?.source)]);
    return kept.length ? kept : types;
  }

  #ofMaker(maker: Maker): KnownType[] {
    if (maker.kind === 'method') return resultsOf(this.method(maker) ?? []);
    const declared = 'name' in maker ? this.#declarations.of(maker) : undefined;
    if (declared?.kind === 'function') return resultsOf(declared.signatures);
    const isClass = maker.kind === 'class' && (declared?.kind === 'class' || declared?.kind === 'external');
    return isClass ? typesOf(declared.type) : [];
  }
}
