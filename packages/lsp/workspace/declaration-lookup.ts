import { propertiesOf } from '../../autowiring/matching/object-properties.js';
import { Finder } from '../../loader/finding/finder.js';
import { Locator, type Interpretation } from '../../loader/finding/locator.js';
import type { ExportKind } from '../../loader/importing/members.js';
import {
  callSignatures,
  type Declared,
  type Member,
  type Parameter,
  type Signature,
  type Type,
} from '../../model/declared.js';
import type { Binding, Name, Source, Value } from '../../model/definitions.js';
import { makersOf } from '../../model/merging/cases.js';
import type { SourceReader } from '../../sources/source-reader.js';
import { gather } from '../lists.js';

const membersOf = (type: Type): Member[] => (type.kind === 'object' ? [...type.members.values()] : []);

/** Looks up the declarations behind a config's names and bindings. It caches them, so it serves one request only. */
export class DeclarationLookup {
  readonly finder = new Finder({ anchors: [] });
  readonly #typeLocator = new Locator({ types: true });
  readonly #bindingOf: (token: string) => Promise<Binding | undefined>;
  /** The tokens whose types are being followed, since aliases may form a loop. */
  readonly #following = new Set<string>();

  constructor(
    readonly reader: SourceReader,
    bindingOf: (token: string) => Promise<Binding | undefined>,
  ) {
    this.#bindingOf = bindingOf;
  }

  /** Resolves a name to a module and export. Of several candidates, it takes the first that has the wanted kind. */
  async interpret(name: Name, want: ExportKind | 'type' | 'module'): Promise<Interpretation | undefined> {
    const locator = want === 'type' ? this.#typeLocator : this.finder.locator;
    const readings = (await locator.locate(name).catch(() => [])).flat();
    if (readings.length < 2 || want === 'type' || want === 'module') return readings[0];
    return readings.find((it) => this.reader.choose([[it]], want).kind !== 'unread') ?? readings[0];
  }

  async named(name: Name, want: ExportKind): Promise<Declared | undefined> {
    const groups = await this.finder.locator.locate(name).catch(() => []);
    return groups.length ? this.reader.choose(groups, want) : undefined;
  }

  /** The signatures of the constructor, function or method that `source` calls, by default the token's own. */
  async signatures(token: string, source?: Source): Promise<Signature[]> {
    return gather(await this.#makers(token, source), (it) => this.#signatures(it));
  }

  /** What `args` and `@make` can name: the parameters, and the members of each that is an object of dependencies. */
  async parameters(token: string, source?: Source): Promise<(Parameter | Member)[]> {
    const parameters = (await this.signatures(token, source)).flatMap((it) => it.parameters);
    const members = parameters.flatMap(({ type }) => propertiesOf(type) ?? []);
    return [...parameters, ...members.filter((member) => !parameters.some(({ name }) => name === member.name))];
  }

  /** The members of what a source makes. */
  async members(token: string, source?: Source): Promise<Member[]> {
    return (await gather(await this.#makers(token, source), (it) => this.#types(it))).flatMap(membersOf);
  }

  /** The members of a token's service, or of what a path of members leads to from there. */
  async fields(token: string, path: readonly string[] = []): Promise<Member[]> {
    return (await this.#typesOfService(token, path)).flatMap(membersOf);
  }

  async #makers(token: string, given: Source | undefined): Promise<Source[]> {
    const source = given ?? (await this.#bindingOf(token))?.source;
    return source ? makersOf(source) : [];
  }

  async #signatures(source: Source): Promise<Signature[]> {
    if (source.kind === 'method') {
      const members = await this.fields(source.service.name);
      return members.filter(({ name }) => name === source.method).flatMap(({ signatures }) => signatures);
    }
    return 'name' in source ? callSignatures(await this.named(source.name, source.kind)) : [];
  }

  async #types(source: Source): Promise<Type[]> {
    if ('value' in source) return this.#typesOfValue(source.value);
    if (source.kind !== 'class') return (await this.#signatures(source)).map(({ result }) => result);
    const declared = await this.named(source.name, 'class');
    return declared?.kind === 'class' ? [declared.type] : [];
  }

  async #typesOfValue(value: Value): Promise<Type[]> {
    if (value.kind === 'reference' && value.mode === 'get') return this.#typesOfService(value.name, value.members);
    const declared = value.kind === 'import' && (await this.named(value.name, 'import'));
    return declared && declared.kind === 'value' ? [declared.type] : [];
  }

  async #typesOfService(token: string, path: readonly string[] = []): Promise<Type[]> {
    const binding = await this.#bindingOf(token);
    if (!binding || this.#following.has(token)) return [];
    const { wrap, implements: stated } = { ...binding.defaults, ...binding.traits };
    this.#following.add(token);
    let types = await gather(makersOf(wrap?.at(-1)?.source ?? binding.source), (it) => this.#types(it));
    this.#following.delete(token);
    if (stated && !types.some(({ kind }) => kind === 'object')) types = [await this.reader.typeFinder.find(stated)];
    for (const name of path) types = types.flatMap(membersOf).flatMap((it) => (it.name === name ? it.type : []));
    return types;
  }
}
