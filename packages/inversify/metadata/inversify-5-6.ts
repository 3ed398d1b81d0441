import type { Gap, Injection } from '../../model/injection.js';
import type { Class, Construction, Decorated, Facts, Key, Reader } from './metadata-reader.js';
import { classOf, EMITTED_KEY, own, unwrap } from './metadata-reader.js';

// inversify 5 and 6 keep a list of marks for each parameter and property, and one mark for each kind of hook. They look
// each of these up through the prototype chain, so a class has the nearest that there is.
const KEYS = {
  injectable: 'inversify:paramtypes',
  parameters: 'inversify:tagged',
  props: 'inversify:tagged_props',
  init: 'post_construct',
  dispose: 'pre_destroy',
};

/** Any other key is that of a `@tagged`. */
const BUILT_IN: PropertyKey[] = ['inject', 'multi_inject', 'name', 'named', 'optional', 'unmanaged'];

interface Mark {
  key: PropertyKey;
  value: unknown;
}

type Marks = Record<Key, Mark[] | undefined>;

const valueOf = (marks: Mark[], key: string): unknown => marks.find((it) => it.key === key)?.value;

function injection(marks: Mark[], type?: unknown): Injection | Gap {
  if (valueOf(marks, 'unmanaged')) return 'unmanaged';
  const many = valueOf(marks, 'multi_inject');
  const stated = valueOf(marks, 'inject') ?? many;
  const name = valueOf(marks, 'named') as PropertyKey | undefined;
  const tags = marks.filter(({ key }) => !BUILT_IN.includes(key));
  const constraints = { name, tags: tags.map(({ key, value }): [PropertyKey, unknown] => [key, value]) };
  return {
    identifier: unwrap(stated) ?? classOf(type),
    many: many !== undefined,
    optional: !!valueOf(marks, 'optional'),
    constraints: name !== undefined || tags.length ? constraints : undefined,
    byType: stated === undefined,
  };
}

function nearest<T>(key: string, type: object | null): T | undefined {
  return type ? (own<T>(key, type) ?? nearest(key, Object.getPrototypeOf(type))) : undefined;
}

/** Whether it is a function and not a class, whose `prototype` cannot be assigned. */
const isOldStyle = (type: object): boolean => !!Object.getOwnPropertyDescriptor(type, 'prototype')?.writable;

/**
 * Version 6.1 changed two rules, but not the metadata. Early in 6.1 a mark became an instance of a real class.
 * Where that does not settle it, the installed version does.
 */
function isBefore61(type: Class, facts: Facts): boolean {
  const marks = nearest<Marks>(KEYS.parameters, type) ?? nearest<Marks>(KEYS.props, type) ?? {};
  const mark = marks[Reflect.ownKeys(marks)[0]!]?.[0] ?? nearest<Mark>(KEYS.init, type);
  if (!mark) return /^(5|6\.0)\./.test(facts.installed() ?? '');
  return isOldStyle(mark.constructor) && !facts.installed()?.startsWith('6.1.');
}

/** A constructor that has no decorators is given what those of its base's ask for, as far as it can take them. */
function constructionOf(base: Construction, type: Class, facts: Facts): Construction {
  const isMarked = !!own(KEYS.parameters, type);
  const emitted = own<unknown[]>(EMITTED_KEY, type);
  const showsConstructor = isMarked || type.length || emitted?.some(classOf);
  if (base.maker && !showsConstructor && facts.takes(type) === undefined) {
    return { ...base, isForeign: base.parameters.every((it) => it === 'unmanaged') };
  }

  const marks = nearest<Marks>(KEYS.parameters, type) ?? {};
  const recorded = nearest<unknown[]>(KEYS.injectable, type) ?? [];
  // Where tsc would have emitted types and none are there, @injectable has recorded those of a base.
  const types = emitted ?? (isMarked || own(KEYS.injectable, type) ? [] : recorded);
  let count = Math.max(types.length, ...Object.keys(marks).map((index) => Number(index) + 1));
  if (!isMarked && count > type.length) count = Math.min(count, facts.takes(type) ?? count);
  const hasTypes = isMarked || emitted || nearest(KEYS.injectable, type);
  let byType: Construction['byType'] = 'never';
  if (hasTypes) byType = isBefore61(type, facts) ? 'unlessDefault' : 'ifBound';
  return {
    maker: type,
    parameters: Array.from({ length: count }, (_, index) => injection(marks[index] ?? [], types[index])),
    byType,
    assumed: recorded.map(classOf),
    borrowsTypes: !emitted && !isMarked && !own(KEYS.injectable, type),
    isForeign: !count && isOldStyle(type),
  };
}

function orElse(first: Injection | Gap | undefined, second: Injection | Gap): Injection | Gap {
  return typeof first === 'object' ? { ...first, otherwise: orElse(first.otherwise, second) } : second;
}

function propsOf(base: Decorated, type: Class, facts: Facts): Decorated['props'] {
  const props: Decorated['props'] = new Map();
  const all = own<Marks>(KEYS.props, type) ?? {};
  for (const declared of Reflect.ownKeys(all)) {
    const marks = all[declared]!;
    // @targetName moves the value to the property of that name.
    const key = (valueOf(marks, 'name') as Key | undefined) ?? declared;
    const found = injection(marks);
    const it = typeof found === 'object' && found.byType ? 'undecorated' : found;
    const inherited = base.props.get(key);
    // Before 6.1 both are injected, the base's last.
    props.set(key, inherited && isBefore61(type, facts) ? orElse(inherited, it) : it);
  }
  // A class's own properties are set before those of its base, which matters to a setter.
  for (const [key, it] of base.props) if (!props.has(key)) props.set(key, it);
  return props;
}

/** A class has one hook of each kind, which takes the place of its base's. */
function hook(kind: 'init' | 'dispose', base: Decorated, type: Class): Key[] {
  const mark = own<Mark>(KEYS[kind], type);
  return mark ? [mark.value as Key] : base[kind];
}

export const inversify5And6: Reader = {
  recognises: (type) => Object.values(KEYS).some((key) => own(key, type)),
  extend: (base, type, facts) => ({
    construction: constructionOf(base.construction, type, facts),
    props: propsOf(base, type, facts),
    init: hook('init', base, type),
    dispose: hook('dispose', base, type),
    scope: base.scope,
  }),
};
