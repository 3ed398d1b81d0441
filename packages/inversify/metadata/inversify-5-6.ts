import type { Gap, Injection } from '../../model/injection.js';
import type { Class, ConstructorMetadata, ClassMetadata, ClassFacts, Key, MetadataReader } from './metadata-reader.js';
import { classOf, EMITTED_KEY, unwrap } from './metadata-reader.js';
import { ownMetadata } from './polyfill.js';

// inversify 5 and 6 keep a list of marks (a key and a value, one for each decorator) on each parameter and property, and
// one mark for each kind of hook. They search the prototype chain for these, so the nearest class that has any wins.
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
  return type ? (ownMetadata<T>(key, type) ?? nearest(key, Object.getPrototypeOf(type))) : undefined;
}

/** Whether it was written with `function`. Only then can its `prototype` be assigned. */
const isOldStyle = (type: object): boolean => !!Object.getOwnPropertyDescriptor(type, 'prototype')?.writable;

/**
 * Version 6.1 changed the rules for default values and for overridden properties, but not the metadata. Its marks are
 * instances of a `class`, except in its first releases, so the installed version is the second clue.
 */
function isBefore61(type: Class, facts: ClassFacts): boolean {
  const marks = nearest<Marks>(KEYS.parameters, type) ?? nearest<Marks>(KEYS.props, type) ?? {};
  const mark = marks[Reflect.ownKeys(marks)[0]!]?.[0] ?? nearest<Mark>(KEYS.init, type);
  if (!mark) return /^(5|6\.0)\./.test(facts.installed() ?? '');
  return isOldStyle(mark.constructor) && !facts.installed()?.startsWith('6.1.');
}

/** A constructor without decorators gets the arguments of its base's constructor, as many as it can take. */
function constructorMetadataOf(base: ConstructorMetadata, type: Class, facts: ClassFacts): ConstructorMetadata {
  const isMarked = !!ownMetadata(KEYS.parameters, type);
  const emitted = ownMetadata<unknown[]>(EMITTED_KEY, type);
  const hasOwnConstructor = isMarked || type.length || emitted?.some(classOf);
  if (base.owner && !hasOwnConstructor && facts.takes(type) === undefined) {
    return { ...base, isLibraryBase: base.parameters.every((it) => it === 'unmanaged') };
  }

  const marks = nearest<Marks>(KEYS.parameters, type) ?? {};
  const recorded = nearest<unknown[]>(KEYS.injectable, type) ?? [];
  // Where tsc would have emitted types and none are there, @injectable has recorded those of a base.
  const types = emitted ?? (isMarked || ownMetadata(KEYS.injectable, type) ? [] : recorded);
  let count = Math.max(types.length, ...Object.keys(marks).map((index) => Number(index) + 1));
  if (!isMarked && count > type.length) count = Math.min(count, facts.takes(type) ?? count);
  const hasTypes = isMarked || emitted || nearest(KEYS.injectable, type);
  let byType: ConstructorMetadata['byType'] = 'never';
  if (hasTypes) byType = isBefore61(type, facts) ? 'unlessDefault' : 'ifBound';
  return {
    owner: type,
    parameters: Array.from({ length: count }, (_, index) => injection(marks[index] ?? [], types[index])),
    byType,
    fallbackTypes: recorded.map(classOf),
    usesBaseTypes: !emitted && !isMarked && !ownMetadata(KEYS.injectable, type),
    isLibraryBase: !count && isOldStyle(type),
  };
}

function orElse(first: Injection | Gap | undefined, second: Injection | Gap): Injection | Gap {
  return typeof first === 'object' ? { ...first, otherwise: orElse(first.otherwise, second) } : second;
}

function propsOf(base: ClassMetadata, type: Class, facts: ClassFacts): ClassMetadata['props'] {
  const props: ClassMetadata['props'] = new Map();
  const all = ownMetadata<Marks>(KEYS.props, type) ?? {};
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
function hook(kind: 'init' | 'dispose', base: ClassMetadata, type: Class): Key[] {
  const mark = ownMetadata<Mark>(KEYS[kind], type);
  return mark ? [mark.value as Key] : base[kind];
}

export const inversify5And6: MetadataReader = {
  recognises: (type) => Object.values(KEYS).some((key) => ownMetadata(key, type)),
  extend: (base, type, facts) => ({
    construction: constructorMetadataOf(base.construction, type, facts),
    props: propsOf(base, type, facts),
    init: hook('init', base, type),
    dispose: hook('dispose', base, type),
    scope: base.scope,
  }),
};
