import { fail } from '../../runtime/problem.js';
import type { Defaults, Definition, Made, Parts, Source, Traits } from '../definitions.js';
import {
  brief,
  checkToken,
  expected,
  isEmpty,
  readBoolean,
  readEntries,
  readKeys,
  readList,
  readText,
  readWord,
} from './tree-readers.js';
import { BINDING_KEYS, CASE_KEYS, DEFAULT_KEYS, foldCase, SOURCE_KEYS, WRAPPER_KEYS } from '../keys.js';
import { refuseControls } from './stray-characters.js';
import { NAME_HINT, readCount, readMethod, readName, readPriority, readScope, readTags } from './binding-keys.js';
import { MIGRATING } from './foreign-keys.js';
import { readArgs, readCalls, readProps } from './parts.js';
import { ValueReader } from './value.js';
import { readWhen } from './when.js';
import type { Report } from '../report.js';
import type { Entry, Tree } from '../tree.js';
import { parseTemplate } from './template.js';

type Key = (typeof BINDING_KEYS)[number];
type Fields = ReadonlyMap<string, Entry>;
/** For each key of `T`, how to read it. */
type Readers<T> = { [K in keyof T & Key]-?: (tree: Tree, reader: BindingReader) => T[K] };

const hasUnknownKey = (tree: Tree, keys: readonly string[]): boolean =>
  tree.kind === 'map' && tree.entries.some(({ key }) => !keys.includes(key));

/** Reads one binding, or the defaults, from a tree. A bad key is reported, and the others are still read. */
export class BindingReader {
  static readonly #PARTS: Readers<Parts> = {
    args: (tree, reader) => readArgs(tree, reader.#values),
    props: (tree, reader) => readProps(tree, reader.#values),
    calls: (tree, reader) => readCalls(tree, reader.#values),
    init: (tree) => readMethod(tree, 'init'),
    stop: (tree) => readMethod(tree, 'stop'),
    dispose: (tree) => readMethod(tree, 'dispose'),
  };

  static readonly #TRAITS: Readers<Traits> = {
    scope: readScope,
    tags: readTags,
    implements: (tree, reader) => (isEmpty(tree) ? null : readName(tree, 'implements', reader.#roots)),
    autowire: (tree) => readBoolean(tree, 'autowire'),
    count: readCount,
    priority: readPriority,
    wrap: (tree, reader) => readList(tree).map((it) => reader.#made(it, 'a wrapper', WRAPPER_KEYS)),
    lazy: (tree) => readBoolean(tree, 'lazy'),
    when: readWhen,
  };

  readonly #report: Report;
  readonly #roots: readonly string[];
  readonly #token: string | undefined;
  readonly #values: ValueReader;

  constructor(report: Report, roots: readonly string[], token?: string) {
    this.#report = report;
    this.#roots = roots;
    this.#token = token;
    this.#values = new ValueReader(report, roots, token);
  }

  definition({ at, value: tree }: Entry, defaults: Defaults): Definition {
    const token = this.#token!;
    const fields = this.#attempt(() => this.#fields(tree, `"${token}"`, BINDING_KEYS));
    if (!fields) return { token, at, tree, source: { kind: 'broken', at }, parts: {}, traits: {}, defaults };
    const removal = fields.get('remove');
    const remove = removal && this.#attempt(() => readBoolean(removal.value, 'remove'));
    if (remove && fields.size > 1) {
      const hint = 'Keep either remove or the other keys.';
      this.#report.add('invalid-value', `"${token}" is removed, but has other keys`, at, { token, hint });
    }
    const traits = this.traits(fields);
    const misspelt = hasUnknownKey(tree, BINDING_KEYS) || (fields.has('scope') && !traits.scope);
    const source = this.#source(fields);
    return { token, at, tree, source, parts: this.#parts(fields), traits, defaults, remove, misspelt };
  }

  defaults(tree: Tree): Defaults {
    return this.traits(readKeys(tree, 'defaults', DEFAULT_KEYS, this.#report));
  }

  #attempt<T>(work: () => T): T | undefined {
    return this.#report.attempt(work, this.#token);
  }

  #each<T>(fields: Fields, readers: Readers<T>): T {
    const read: Record<string, unknown> = {};
    for (const { key, value: tree } of fields.values()) {
      const reader = (readers as Partial<Record<string, (tree: Tree, reader: BindingReader) => unknown>>)[key];
      const value = reader && this.#attempt(() => reader(tree, this));
      if (value !== undefined) read[key] = value;
    }
    return read as T;
  }

  /** The keys of a binding. A bare name or class is short for `class`, and any other bare function for `factory`. */
  #fields(tree: Tree, what: string, keys: readonly Key[]): Fields {
    if (tree.kind === 'map') return readKeys(tree, what, keys, this.#report, this.#token);
    const value = tree.kind === 'scalar' ? tree.value : undefined;
    if (typeof value !== 'function') {
      readText(tree, what, 'the name of a class', isEmpty(tree) ? NAME_HINT : 'For data, use the key value.');
    }
    const key = typeof value === 'function' && !value.prototype ? 'factory' : 'class';
    return new Map([[key, { key, at: tree.at, value: tree }]]);
  }

  #source(fields: Fields): Source | undefined {
    const [first, second] = [...fields.values()].filter(
      ({ key, value }) =>
        (SOURCE_KEYS as readonly string[]).includes(key) &&
        (key !== 'input' || this.#attempt(() => readBoolean(value, key)) !== false),
    );
    const cases = fields.get('cases');
    const entry = first ?? cases;
    if (!entry) return undefined;
    const source = this.#attempt((): Source => {
      const rival = second ?? (entry.key === 'select' || entry === cases ? undefined : cases);
      if (rival) {
        fail('invalid-value', `"${this.#token}" has two sources, ${entry.key} and ${rival.key}`, rival.at, {
          hint: 'A binding has exactly one of class, factory, value, alias, select and input.',
        });
      }
      return first && first.key !== 'select' ? this.#maker(first.key, first.value) : this.#select(fields);
    });
    return source ?? { kind: 'broken', at: entry.at };
  }

  #maker(key: string, tree: Tree): Source {
    const { at } = tree;
    if (key === 'input') return { kind: 'input', at };
    if (key === 'value') return { kind: 'value', value: this.#values.value(tree), at };
    if (key === 'alias') {
      const name = checkToken(readWord(tree, key, 'a token').replace(/^@/, ''), 'token', at);
      return { kind: 'alias', value: { kind: 'reference', mode: 'get', name, at }, at };
    }
    if (key === 'factory' && tree.kind !== 'scalar') {
      expected('a name', key, tree, `Write ./module#Class.method, or '@service#method'. ${MIGRATING}`);
    }
    const text = key === 'factory' && tree.kind === 'scalar' && typeof tree.value === 'string' ? tree.value : '';
    const call = /^@([^/#]*)(?:#(.*))?$/s.exec(text.trim());
    if (!call) return { kind: key as 'class' | 'factory', name: readName(tree, key, this.#roots), at };
    const name = checkToken(call[1]!, 'token', at);
    if (call[2] === undefined) {
      const meant = /^(.+)[.:]([^.:]+)$/.exec(name.replace('::', ':'));
      const hint = meant
        ? `Did you mean @${meant[1]}#${meant[2]}? A # stands before the method.`
        : `Write '@${name}#method'.`;
      fail('invalid-value', `the factory @${name} names a service, but no method of it`, at, { hint });
    }
    const method = readMethod({ kind: 'scalar', value: call[2], at }, 'what follows @service#').name;
    return { kind: 'method', service: { kind: 'reference', mode: 'get', name, at }, method, at };
  }

  #select(fields: Fields): Source {
    const select = fields.get('select')?.value;
    const cases = fields.get('cases')?.value;
    const entries = cases && [
      ...readEntries(cases, 'cases', this.#report, { token: this.#token, fold: foldCase }).values(),
    ];
    for (const { key, at } of entries ?? []) refuseControls(key, 'the name of a case', at);
    if (entries?.length === 0) fail('invalid-value', 'cases is empty', cases!.at, { hint: 'Give at least one case.' });
    return {
      kind: 'select',
      on: select && parseTemplate(readWord(select, 'select', 'a variable or the name of a case'), select.at),
      cases: entries?.map((it) => ({ ...it, value: this.#made(it.value, `the case ${brief(it.key)}`, CASE_KEYS) })),
      at: (select ?? cases!).at,
    };
  }

  /** A case or a wrapper, which must have a source of its own. */
  #made(tree: Tree, what: string, keys: readonly Key[]): Made {
    const fields = this.#attempt(() => this.#fields(tree, what, keys));
    const source = fields && this.#source(fields);
    if (fields && !source && !hasUnknownKey(tree, keys)) {
      const hint = 'Give it a class or a factory.';
      this.#report.add('invalid-value', `${what} has no source`, tree.at, { token: this.#token, hint });
    }
    return { ...(fields && this.#parts(fields)), source: source ?? { kind: 'broken', at: tree.at } };
  }

  #parts(fields: Fields): Parts {
    return this.#each(fields, BindingReader.#PARTS);
  }

  traits(fields: Fields): Traits {
    return this.#each(fields, BindingReader.#TRAITS);
  }
}
