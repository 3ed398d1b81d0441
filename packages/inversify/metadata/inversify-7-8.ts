import type { Lifetime } from '../../runtime/recipe.js';
import type { Gap, Injection } from '../../model/injection.js';
import {
  classOf,
  EMITTED_KEY,
  own,
  unwrap,
  type Class,
  type Construction,
  type Facts,
  type Key,
  type Reader,
} from './metadata-reader.js';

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

/** `@injectFromBase` leaves no mark. It shows only by what it copied, or by a record that nothing else would make. */
function injectsFromBase(type: Class, record: Metadata, base: Metadata): boolean {
  const elements = (it: Metadata): unknown[] => [...it.constructorArguments, ...it.properties.values()].filter(Boolean);
  const hooks = [...PARTS.postConstruct(record), ...PARTS.preDestroy(record)];
  if (!elements(record).length && !hooks.length) return !record.scope && !own(EMITTED_KEY, type);
  return (
    elements(record).some((it) => elements(base).includes(it)) ||
    hooks.some((name) => !Object.hasOwn(type.prototype!, name))
  );
}

/** A class inherits each part of its base, unless it has used `@injectFromBase` and left that part out. */
function inherits(type: Class, part: keyof typeof PARTS): boolean {
  const record = own<Metadata>(KEY, type);
  const base = own<Metadata>(KEY, Object.getPrototypeOf(type));
  if (!record || !base || !injectsFromBase(type, record, base)) return true;
  const keys: PropertyKey[] = PARTS[part](record);
  return PARTS[part](base).every((key) => keys.includes(key));
}

/** Whether the element of a parameter is the very one that a base has there. */
function isCopied(type: Class, index: number): boolean {
  const elementOf = (it: object): unknown => own<Metadata>(KEY, it)?.constructorArguments[index];
  const element = elementOf(type);
  for (let it = Object.getPrototypeOf(type); element && it; it = Object.getPrototypeOf(it)) {
    if (elementOf(it) === element) return true;
  }
  return false;
}

function constructionOf(base: Construction, type: Class, facts: Facts): Construction {
  const elements = own<Metadata>(KEY, type)?.constructorArguments ?? [];
  const emitted = own(INJECTABLE_KEY, type) ? own<unknown[]>(EMITTED_KEY, type) : undefined;
  const parameters = Array.from(elements, (it, index) => it && parameter(it, emitted?.[index]));
  const copied = [...elements.keys()].filter((index) => isCopied(type, index));
  if (type.length || !base.maker || !inherits(type, 'args') || facts.takes(type) !== undefined) {
    // Only @injectable reads the emitted types.
    return { maker: type, parameters, copied, byType: own(INJECTABLE_KEY, type) ? 'always' : 'never' };
  }
  if (parameters.length) {
    return { ...base, parameters, copied: copied.filter((it) => base.copied?.includes(it)), isForeign: false };
  }
  return { ...base, isForeign: !base.parameters.length && !own(INJECTABLE_KEY, type) };
}

function hooks(hook: Hook, inherited: Key[], type: Class): Key[] {
  const record = own<Metadata>(KEY, type);
  const stated = record ? hooksOf(record, hook) : [];
  const replaces = record?.lifecycle[`${hook}MethodName`] !== undefined;
  return replaces || !inherits(type, hook) ? stated : [...new Set([...inherited, ...stated])];
}

export const inversify7And8: Reader = {
  // Without emitted metadata, a bare @injectable() leaves only its flag.
  recognises: (type) => !!(own(KEY, type) ?? own(INJECTABLE_KEY, type)),
  extend(base, type, facts) {
    const record = own<Metadata>(KEY, type);
    const props = new Map(inherits(type, 'props') ? base.props : []);
    for (const [key, element] of record?.properties ?? []) props.set(key, injection(element));
    return {
      construction: constructionOf(base.construction, type, facts),
      props,
      init: hooks('postConstruct', base.init, type),
      dispose: hooks('preDestroy', base.dispose, type),
      scope: SCOPES[record?.scope ?? ''] ?? base.scope,
    };
  },
};
