import { typesOf, type Declared, type Signature, type Type, type Unread } from '../../model/declared.js';
import type { Binding, Maker, Name, Source } from '../../model/definitions.js';
import { makersOf, overridden } from '../../model/merging/cases.js';
import type { ConfigDeclarations, NamedSource } from '../config-declarations.js';
import { covers, specialised } from './type-arguments.js';
import { common, resultsOf, type KnownType } from './factory-results.js';

/** The name in a binding's `implements`, or in its file's defaults. */
export const implementsOf = ({ traits, defaults }: Binding): Name | undefined =>
  ('implements' in traits ? traits : defaults).implements ?? undefined;

/** An override stands in for the source that it replaces, and has its types. */
export const sourceOf = (binding: Binding): Source | undefined =>
  binding.source.kind === 'override' ? overridden(binding) : binding.source;

/** The token that a source is a plain alias of, if it is one and has no wrappers. */
function aliasedBy({ traits }: Binding, source: Source): string | undefined {
  if (source.kind !== 'alias' || source.value.kind !== 'reference' || traits.wrap?.length) return undefined;
  return source.value.mode === 'get' && !source.value.members?.length ? source.value.name : undefined;
}

/** Works out which types each binding has. */
export class BindingTypes {
  readonly #bindings: ReadonlyMap<string, Binding>;
  readonly #declarations: ConfigDeclarations;
  readonly #known = new Map<string, KnownType[]>();

  constructor(bindings: ReadonlyMap<string, Binding>, declarations: ConfigDeclarations) {
    this.#bindings = bindings;
    this.#declarations = declarations;
  }

  /** The type that a binding's `implements` names. */
  stated(binding: Binding): Type | undefined {
    const name = implementsOf(binding);
    return name && this.#declarations.typeNamed(name);
  }

  /** The types of a token's service, its own class first and then what that extends or implements. */
  of(token: string): KnownType[] {
    if (!this.#known.has(token)) {
      // This ends the recursion where two factories are each other's methods.
      this.#known.set(token, []);
      const binding = this.#bindings.get(token);
      if (binding) this.#known.set(token, this.#withStated(binding, this.#outside(binding)));
    }
    return this.#known.get(token)!;
  }

  /** The types of what the wrapper at `index` wraps. */
  inside(binding: Binding, index: number): KnownType[] {
    const own = this.#ofOwnSource(binding);
    const below = this.ofSource(binding.traits.wrap?.[index - 1]?.source, this.#withStated(binding, own));
    return this.#withStated(binding, [...own, ...below]);
  }

  /**
   * The types of one source. A select has those that all of its cases have, so that no variable can change what is matched. A generic class takes
   * its type arguments from the types that it is `known` to have.
   */
  ofSource(source: Source | undefined, known: readonly Type[] = []): KnownType[] {
    if (source && source.kind !== 'select') return this.#ofMaker(source, known);
    return common(makersOf(source).map((it) => this.#ofMaker(it, known)));
  }

  /** What a class or factory of a binding, or its wrapper at that index, declares. */
  declared(source: NamedSource, binding: Binding, wrapper: number | undefined): Declared | undefined {
    const known = wrapper === undefined ? this.#withStated(binding, []) : this.inside(binding, wrapper);
    return this.#declared(source, known);
  }

  /** The token at the end of a chain of aliases. For a token that is no alias, it is that token. */
  target(token: string): string {
    const seen = new Set<string>();
    let last = token;
    while (!seen.has(last)) {
      seen.add(last);
      last = this.#aliased(last) ?? last;
    }
    return last;
  }

  /** Whether a binding is, in each of its cases, an alias that leads to one of `tokens`. */
  isAliasOfAny(binding: Binding, tokens: Pick<Set<string>, 'has'>): boolean {
    const targets = makersOf(binding.source).map((maker) => aliasedBy(binding, maker));
    return targets.every((it) => it !== undefined && (tokens.has(it) || tokens.has(this.target(it))));
  }

  /** The types of a binding that cannot be read, such as a base class or the result of a factory that declares none. */
  unreadOf(binding: Binding): Unread[] {
    const unread: Unread[] = [];
    const look = (type: Type | Unread): void => {
      for (const it of type.kind === 'object' ? type.supertypes : [type]) if (it.kind === 'unread') unread.push(it);
    };
    for (const maker of makersOf(sourceOf(binding))) {
      const declared = 'name' in maker ? this.#declarations.of(maker) : undefined;
      if (declared?.kind === 'function') for (const { result } of declared.signatures) look(result);
      else if (declared) look('type' in declared ? declared.type : declared);
    }
    return unread;
  }

  /** The overloads of a service's method, if its declaration can be read. */
  method({ service, method }: Extract<Maker, { kind: 'method' }>): Signature[] | undefined {
    for (const type of [...this.of(this.target(service.name)), ...this.of(service.name)]) {
      const signatures = type.kind === 'object' ? type.members.get(method)?.signatures : undefined;
      if (signatures?.length) return signatures;
    }
    return undefined;
  }

  #withStated(binding: Binding, types: KnownType[]): KnownType[] {
    const stated = this.stated(binding);
    const all = stated ? [...types, ...typesOf(stated)] : types;
    return [...new Map(all.map((it) => [it.id, it])).values()];
  }

  #aliased(token: string): string | undefined {
    const binding = this.#bindings.get(token);
    return binding && aliasedBy(binding, binding.source);
  }

  /** The types of a binding's source. If the outermost wrapper declares some of them, the service has only those. */
  #outside(binding: Binding): KnownType[] {
    const types = this.#ofOwnSource(binding);
    const outermost = binding.traits.wrap?.at(-1);
    if (!outermost) return types;
    const declared = this.ofSource(outermost.source, this.#withStated(binding, types));
    const kept = types.filter((type) => declared.some((it) => covers(it, type)));
    return kept.length ? kept : types;
  }

  #ofOwnSource(binding: Binding): KnownType[] {
    return this.ofSource(sourceOf(binding), this.#withStated(binding, []));
  }

  #declared(source: NamedSource, known: readonly Type[]): Declared | undefined {
    const declared = this.#declarations.of(source);
    return declared?.kind === 'class' ? specialised(declared, known) : declared;
  }

  #ofMaker(maker: Maker, known: readonly Type[]): KnownType[] {
    if (maker.kind === 'method') return resultsOf(this.method(maker) ?? []);
    const declared = 'name' in maker ? this.#declared(maker, known) : undefined;
    if (declared?.kind === 'function') return resultsOf(declared.signatures);
    if (maker.kind === 'class' && declared?.kind === 'value')
      return declared.instanceType ? typesOf(declared.instanceType) : [];
    const isClass = maker.kind === 'class' && (declared?.kind === 'class' || declared?.kind === 'external');
    return isClass ? typesOf(declared.type) : [];
  }
}
