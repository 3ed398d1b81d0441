import type { Lifetime } from '../../runtime/recipe.js';
import type { Gap, Injection } from '../../model/injection.js';
import {
  classOf,
  EMITTED_KEY,
  unwrap,
  type Class,
  type ConstructorMetadata,
  type ClassFacts,
  type Key,
  type MetadataReader,
} from './metadata-reader.js';
import { ownMetadata } from './polyfill.js';

// inversify 7 and 8 keep one record on each class. Their own reader, getClassMetadata, throws where we want to report,
// ignores base classes, and lives in a package of which the application may have another copy.
const KEY = '@inversifyjs/core/classMetadataReflectKey';
const INJECTABLE_KEY = '@inversifyjs/core/classIsInjectableFlagReflectKey';
const KINDS = { many: 0, one: 1, unmanaged: 2 };
const SCOPES: Record<string, Lifetime> = { Singleton: 'singleton', Transient: 'transient', Request: 'scoped' };

interface Element {
  kind: number;
  value?: unknown;
  optional: boolean;
  chained?: boolean;
  name?: PropertyKey;
  tags: Map<PropertyKey, unknown>;
  isFromTypescriptParamType?: boolean;
}

interface Metadata {
  constructorArguments: (Element | undefined)[];
  properties: Map<Key, Element>;
  /** Until 7.10 a class had one hook of each kind. */
  lifecycle: Partial<Record<`${Hook}MethodNames`, Set<Key>> & Record<`${Hook}MethodName`, Key>>;
  scope?: string;
}

type Hook = 'postConstruct' | 'preDestroy';

function hooksOf({ lifecycle }: Metadata, hook: Hook): Key[] {
  const single = lifecycle[`${hook}MethodName`];
  return single === undefined ? [...(lifecycle[`${hook}MethodNames`] ?? [])] : [single];
}

/** The keys of each part of a record that a class can inherit. */
const PARTS = {
  args: (it: Metadata) => it.constructorArguments.flatMap((element, index) => (element ? index : [])),
  props: (it: Metadata) => [...it.properties.keys()],
  postConstruct: (it: Metadata) => hooksOf(it, 'postConstruct'),
  preDestroy: (it: Metadata) => hooksOf(it, 'preDestroy'),
};

function injection({ kind, value, optional, chained, name, tags, ...more }: Element): Injection | Gap {
  if (kind === KINDS.unmanaged) return 'unmanaged';
  if (kind !== KINDS.one && kind !== KINDS.many) return 'undecorated';
  const constraints = name !== undefined || tags.size ? { name, tags: [...tags] } : undefined;
  const byType = more.isFromTypescriptParamType;
  return { identifier: unwrap(value), many: kind === KINDS.many, optional, chained, constraints, byType };
}

/** A parameter with only `@optional`, `@named` or `@tagged` goes by its type, as one with no decorator does. */
function parameter(element: Element, emitted: unknown): Injection | Gap {
  if (Object.values(KINDS).includes(element.kind)) return injection(element);
  return injection({ ...element, kind: KINDS.one, value: classOf(emitted), isFromTypescriptParamType: true });
}

/** The records of the bases of a class, nearest first. A base without decorators has none. */
function baseRecords(type: Class): Metadata[] {
  const base = Object.getPrototypeOf(type);
  return base ? [ownMetadata<Metadata>(KEY, base) ?? [], baseRecords(base)].flat() : [];
}

/**
 * Whether a class has `@injectFromBase` or `@injectFromHierarchy`. inversify does not record that, so it shows only by
 * what they copied from a base, or by an empty record, which no other decorator would make.
 */
function copiesFromBases(type: Class, record: Metadata): boolean {
  const elements = (it: Metadata): unknown[] => [...it.constructorArguments, ...it.properties.values()].filter(Boolean);
  const hooks = [...PARTS.postConstruct(record), ...PARTS.preDestroy(record)];
  if (!elements(record).length && !hooks.length) return !record.scope && !ownMetadata(EMITTED_KEY, type);
  const inherited = baseRecords(type).flatMap(elements);
  return (
    elements(record).some((it) => inherited.includes(it)) || hooks.some((it) => !Object.hasOwn(type.prototype!, it))
  );
}

/** A class inherits each part of its bases, unless it copies from them and has left that part out. */
function inherits(type: Class, part: keyof typeof PARTS): boolean {
  const record = ownMetadata<Metadata>(KEY, type);
  const base = baseRecords(type).find((it) => PARTS[part](it).length);
  if (!record || !base || !copiesFromBases(type, record)) return true;
  const keys: PropertyKey[] = PARTS[part](record);
  return PARTS[part](base).every((key) => keys.includes(key));
}

function constructorMetadataOf(base: ConstructorMetadata, type: Class, facts: ClassFacts): ConstructorMetadata {
  const elements = ownMetadata<Metadata>(KEY, type)?.constructorArguments ?? [];
  const emitted = ownMetadata(INJECTABLE_KEY, type) ? ownMetadata<unknown[]>(EMITTED_KEY, type) : undefined;
  const parameters = Array.from(elements, (it, index) => it && parameter(it, emitted?.[index]));
  const bases = baseRecords(type).map((it) => it.constructorArguments);
  const copied = elements.flatMap((element, index) =>
    element && bases.some((it) => it[index] === element) ? index : [],
  );
  if (type.length || !base.owner || !inherits(type, 'args') || facts.takes(type) !== undefined) {
    // Only @injectable reads the emitted types.
    return { owner: type, parameters, copied, byType: ownMetadata(INJECTABLE_KEY, type) ? 'always' : 'never' };
  }
  if (parameters.length) {
    return { ...base, parameters, copied: copied.filter((it) => base.copied?.includes(it)), isLibraryBase: false };
  }
  return { ...base, isLibraryBase: !base.parameters.length && !ownMetadata(INJECTABLE_KEY, type) };
}

function hooks(hook: Hook, inherited: Key[], type: Class): Key[] {
  const record = ownMetadata<Metadata>(KEY, type);
  const stated = record ? hooksOf(record, hook) : [];
  const replaces = record?.lifecycle[`${hook}MethodName`] !== undefined;
  return replaces || !inherits(type, hook) ? stated : [...new Set([...inherited, ...stated])];
}

export const inversify7And8: MetadataReader = {
  // Without emitted metadata, a bare @injectable() leaves only its flag.
  recognises: (type) => !!(ownMetadata(KEY, type) ?? ownMetadata(INJECTABLE_KEY, type)),
  extend(base, type, facts) {
    const record = ownMetadata<Metadata>(KEY, type);
    const props = new Map(inherits(type, 'props') ? base.props : []);
    for (const [key, element] of record?.properties ?? []) props.set(key, injection(element));
    return {
      construction: constructorMetadataOf(base.construction, type, facts),
      props,
      init: hooks('postConstruct', base.init, type),
      dispose: hooks('preDestroy', base.dispose, type),
      scope: SCOPES[record?.scope ?? ''] ?? base.scope,
    };
  },
};
