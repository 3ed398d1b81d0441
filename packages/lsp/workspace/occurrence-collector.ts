import type { ExportKind } from '../../loader/importing/members.js';
import type { Definition, Layer, Name, Parts, Reference, Rule, Source } from '../../model/definitions.js';
import { valuesIn } from '../../model/merging/cases.js';
import { namesTag } from '../../model/plan/plan.js';
import type { Position } from '../../model/position.js';
import { Document } from '../../model/reading/document.js';
import { readList } from '../../model/reading/tree-readers.js';
import { parseText } from '../../model/reading/text.js';
import { Report } from '../../model/report.js';
import type { Tree } from '../../model/tree.js';
import { importsIn, referencesIn } from '../../model/values.js';
import type { Span } from '../text/config-document.js';
import { propertyKeys } from '../text/property-keys.js';
import { ScalarText } from '../text/scalar-text.js';
import { placeKey, scalarsByPosition } from '../text/scalar-index.js';
import type { ConfigContents } from './config-contents.js';
import type { Occurrence, ConfigSymbol, MemberKey } from './config-symbols.js';
import type { ConfigFile } from './tolerant-files.js';

/** Collects the occurrences of tokens, tags, names and members in one config file. */
export class OccurrenceCollector {
  readonly #occurrences: Occurrence[] = [];
  readonly #contents: ConfigContents;
  readonly #file: ConfigFile;

  constructor(contents: ConfigContents, file: ConfigFile) {
    this.#contents = contents;
    this.#file = file;
  }

  collect({ definitions, preload, scan, rules = [], identifiers }: Layer): Occurrence[] {
    const { document, tree } = this.#file;
    if (document.format === 'properties') {
      for (const line of propertyKeys(document)) {
        const kind = line.path[0] === 'bindings' ? 'binding' : 'identifier';
        this.#add({ kind, token: line.token, line }, line.at, (it) => it.find(line.token, line.from), true);
      }
    } else {
      for (const { token, at } of definitions) this.#add({ kind: 'binding', token }, at, (it) => it.find(token));
      for (const { key, at } of identifiers) this.#add({ kind: 'identifier', token: key }, at, (it) => it.find(key));
    }
    for (const definition of definitions) this.#definition(definition);
    for (const rule of rules) this.#rule(rule);
    for (const name of preload) this.#name(name, 'module');
    for (const { glob, roots, at, traits, defaults } of scan) {
      this.#add({ kind: 'glob', glob, roots }, at, (it) => it.findItem(glob, /^!?(\.\/)*/));
      for (const it of [traits, defaults]) this.#name(it.implements, 'type');
    }
    for (const { value } of identifiers.flatMap((it) => it.value)) {
      if (value.kind === 'import') this.#name(value.name, 'import');
    }
    const root = new Document(tree!, new Report());
    for (const key of ['roots', 'imports'] as const) {
      for (const { text, at } of root.paths(key)) this.#add({ kind: 'path', key, text }, at, (it) => it.findItem(text));
    }
    this.#looseReferences();
    return this.#occurrences;
  }

  /** Collects references outside any binding's definition: in an unused YAML anchor, or under a misspelt key. */
  #looseReferences(): void {
    const known = new Set(this.#occurrences.map(({ at }) => placeKey(at)));
    for (const [place, { at, isKey, value }] of scalarsByPosition(this.#file.tree!)) {
      if (isKey || known.has(place) || typeof value !== 'string' || !value.startsWith('@')) continue;
      const read = new Report().attempt(() => parseText(value, [], at));
      if (read?.kind === 'reference' && read.name !== 'inner') this.#reference(read, read.members ?? []);
    }
  }

  #add(symbol: ConfigSymbol, at: Position, find: (it: ScalarText) => Span | undefined, isKey = false): void {
    // Skip positions in other files: an overlay's bindings carry the base's defaults.
    if (this.#contents.fileAt(at) !== this.#file) return;
    const { document } = this.#file;
    const scalar = new ScalarText(document, at, isKey);
    this.#occurrences.push({ ...symbol, document, at, scalar, span: find(scalar) });
  }

  #definition({ token, source, parts, traits, defaults, tree }: Definition): void {
    this.#sourceAndParts(token, source, parts, false);
    for (const wrapper of traits.wrap ?? []) this.#sourceAndParts(token, wrapper.source, wrapper, true);
    for (const it of [traits, defaults]) this.#name(it.implements, 'type');
    this.#tags(tree);
  }

  #rule({ type, traits, tree }: Rule): void {
    this.#name(type, 'type');
    // A rule's wrapper belongs to no one token.
    for (const wrapper of traits.wrap ?? []) this.#sourceAndParts('', wrapper.source, wrapper, true);
    this.#tags(tree);
  }

  /** Collects the key `tags` of a binding or a rule. */
  #tags(tree: Tree | undefined): void {
    const tags = tree?.kind === 'map' && tree.entries.find(({ key }) => key === 'tags');
    for (const item of tags ? readList(tags.value) : []) {
      const tag = item.kind === 'scalar' && String(item.value).normalize();
      if (tag) this.#add({ kind: 'tag', tag }, item.at, (it) => it.findItem(tag));
    }
  }

  #sourceAndParts(token: string, source: Source | undefined, parts: Parts, wraps: boolean): void {
    if (source && 'name' in source) this.#name(source.name, source.kind, token);
    if (source?.kind === 'select') {
      for (const { value } of source.cases ?? []) this.#sourceAndParts(token, value.source, value, wraps);
    }
    const values = valuesIn({ ...parts, source: source ?? { kind: 'broken', at: this.#file.tree!.at } });
    for (const { name } of new Set(importsIn(values))) this.#name(name, 'import');
    for (const it of new Set(referencesIn(values))) {
      if (wraps && it.name === 'inner' && it.mode === 'get') continue;
      this.#reference(it, source?.kind === 'method' && it === source.service ? [source.method] : (it.members ?? []));
    }

    const member = (key: MemberKey, name: string, at: Position): void => {
      const isKey = key !== 'init' && key !== 'stop' && key !== 'dispose';
      // In properties the key is the whole path, such as mailer.args.url.
      const from = ({ text }: ScalarText): number =>
        isKey ? (RegExp(`^.*?\\.${key}\\b`).exec(text)?.[0].length ?? 0) : 0;
      this.#add({ kind: 'member', key, name, token, source }, at, (it) => it.find(name, from(it)), isKey);
    };
    for (const { key, at } of parts.args?.named ?? []) member('args', key, at);
    for (const { key, at } of parts.props?.entries ?? []) member('props', key, at);
    for (const { name, at } of parts.calls?.items ?? []) member('calls', name, at);
    for (const key of ['init', 'stop', 'dispose'] as const)
      if (parts[key]) member(key, String(parts[key].name), parts[key].at);
  }

  #reference(reference: Reference, members: string[]): void {
    const { name, at } = reference;
    const symbol: ConfigSymbol = namesTag(reference) ? { kind: 'tag', tag: name } : { kind: 'reference', token: name };
    this.#add(symbol, at, (it) => it.find(name, it.text.indexOf('(') + 1));
    for (const parameter of reference.parameters ?? []) {
      const find = (it: ScalarText): Span | undefined => {
        const item = [...it.text.matchAll(/,([^,)]*)/g)].find(([, text]) => text!.trim().normalize() === parameter);
        return it.find(parameter, item?.index);
      };
      this.#add({ kind: 'member', key: 'args', name: parameter, token: name, source: undefined }, at, find);
    }
    for (const [index, member] of members.entries()) {
      const before = members.slice(0, index).join('.').length;
      const field: ConfigSymbol = { kind: 'field', token: name, members: members.slice(0, index + 1) };
      this.#add(field, at, (it) => it.find(member, it.text.indexOf('#') + 1 + before));
    }
  }

  #name(name: Name | null | undefined, want: ExportKind | 'type' | 'module', token?: string): void {
    if (!name) return;
    const find = (it: ScalarText): Span | undefined =>
      want === 'import' ? it.find(name.text, it.text.indexOf('(') + 1) : it.findItem(name.text);
    this.#add({ kind: 'name', name, want, token }, name.at, find);
  }
}
