import type { Lifetime } from '../../runtime/node.js';

/** One `@inject` or `@multiInject`. */
export interface Injection {
  /** A string, a symbol or a class. */
  identifier: unknown;
  many: boolean;
  optional: boolean;
  /** `@multiInject` is to gather from parent containers too. */
  chained?: boolean;
  /** What `@named` and `@tagged` ask of the binding. */
  constraints?: { name?: PropertyKey; tags: [PropertyKey, unknown][] };
}

/** The token or tag that an identifier stands for, if it is a string or a `Symbol.for`. */
export function nameOf(identifier: unknown): string | undefined {
  const key = typeof identifier === 'symbol' ? Symbol.keyFor(identifier) : identifier;
  return typeof key === 'string' ? key.normalize() : undefined;
}

export const label = (identifier: unknown): string =>
  nameOf(identifier) ?? (typeof identifier === 'function' ? `the class ${identifier.name}` : String(identifier));

/** Why a parameter or property has no injection. */
export type Gap = 'unmanaged' | 'undecorated' | 'default';

/** What inversify's decorators say of a class and its bases. */
export interface Decorations {
  args: (Injection | Gap)[];
  props: Map<string | symbol, Injection | Gap>;
  init: (string | symbol)[];
  dispose: (string | symbol)[];
  scope: Lifetime | undefined;
  /** The decorators are those of inversify 6 or older. */
  outdated: boolean;
}

// inversify keeps this record on each class. Its own reader, getClassMetadata, throws where we want to report, ignores
// base classes, and lives in a package of which the application may have another copy. The tests of decorators hold
// this file to the installed inversify.
const KEY = '@inversifyjs/core/classMetadataReflectKey';
const INJECTABLE_KEY = '@inversifyjs/core/classIsInjectableFlagReflectKey';
const OUTDATED_KEYS = ['inversify:tagged', 'inversify:tagged_props'];
const KINDS = { many: 0, one: 1, unmanaged: 2 };
const LAZY_IDENTIFIER = Symbol.for('@inversifyjs/common/islazyServiceIdentifier');
const SCOPES: Record<string, Lifetime> = { Singleton: 'singleton', Transient: 'transient', Request: 'scoped' };

interface Element {
  kind: number;
  value?: { [LAZY_IDENTIFIER]?: true; unwrap(): unknown };
  optional: boolean;
  chained?: boolean;
  name?: PropertyKey;
  tags: Map<PropertyKey, unknown>;
}

interface Metadata {
  constructorArguments: (Element | undefined)[];
  properties: Map<string | symbol, Element>;
  lifecycle: { postConstructMethodNames?: Set<string | symbol>; preDestroyMethodNames?: Set<string | symbol> };
  scope?: string;
}

/** A class or one of its bases, with its own record. */
interface Link {
  type: { length: number; prototype?: object };
  metadata: Metadata | undefined;
}

/** The keys of each part of a record that a class can inherit. */
const PARTS = {
  args: (it: Metadata) => it.constructorArguments.flatMap((element, index) => (element ? index : [])),
  props: (it: Metadata) => [...it.properties.keys()],
  init: (it: Metadata) => [...(it.lifecycle.postConstructMethodNames ?? [])],
  dispose: (it: Metadata) => [...(it.lifecycle.preDestroyMethodNames ?? [])],
};

const own = (key: string, target: object): unknown =>
  (Reflect as { getOwnMetadata?(key: string, target: object): unknown }).getOwnMetadata?.(key, target);

function injection(element: Element | undefined): Injection | Gap {
  if (element?.kind === KINDS.unmanaged) return 'unmanaged';
  if (element?.kind !== KINDS.one && element?.kind !== KINDS.many) return 'undecorated';
  const { value, optional, chained, name, tags } = element;
  return {
    identifier: value?.[LAZY_IDENTIFIER] ? value.unwrap() : value,
    many: element.kind === KINDS.many,
    optional,
    chained,
    constraints: name !== undefined || tags.size ? { name, tags: [...tags] } : undefined,
  };
}

/** Whether a class has a constructor that does more than pass its arguments up. */
export function hasOwnConstructor(type: { length: number }): boolean {
  if (type.length) return true;
  const text = String(type);
  return /(?<![.\w$])constructor\s*\((?!\s*\.\.\.)/.test(text) && !/\bsuper\(\.\.\.arguments\)/.test(text);
}

/** `@injectFromBase` leaves no mark. It shows only by what it copied, or by a record that nothing else would make. */
function injectsFromBase(type: Link['type'], record: Metadata, base: Metadata): boolean {
  const elements = (it: Metadata): unknown[] => [...it.constructorArguments, ...it.properties.values()].filter(Boolean);
  const hooks = [...PARTS.init(record), ...PARTS.dispose(record)];
  if (!elements(record).length && !hooks.length) return !record.scope && !own('design:paramtypes', type);
  return (
    elements(record).some((it) => elements(base).includes(it)) ||
    hooks.some((name) => !Object.hasOwn(type.prototype!, name))
  );
}

/** The classes that give a part: all of the chain, unless one has opted out of that part of its base. */
function giversOf(chain: Link[], keysOf: (record: Metadata) => PropertyKey[]): Link[] {
  const last = chain.findIndex(({ type, metadata }, index) => {
    const base = chain[index + 1]?.metadata;
    if (!metadata || !base || !injectsFromBase(type, metadata, base)) return false;
    return keysOf(base).some((key) => !keysOf(metadata).includes(key));
  });
  return last < 0 ? chain : chain.slice(0, last + 1);
}

/** The decorations of a class, its own before inherited ones, or undefined if it has none. */
export function readDecorations(type: { length: number }): Decorations | undefined {
  const chain: Link[] = [];
  for (let it = type; it && it !== Function.prototype; it = Object.getPrototypeOf(it)) {
    chain.push({ type: it, metadata: own(KEY, it) as Metadata | undefined });
  }
  const records = chain.flatMap(({ metadata }) => metadata ?? []);
  const outdated = chain.some((link) => OUTDATED_KEYS.some((key) => own(key, link.type)));
  // Without emitted metadata, a bare @injectable() leaves only its flag.
  if (!records.length && !outdated && !own(INJECTABLE_KEY, type)) return undefined;

  // A base that knows nothing of inversify, such as EventEmitter, is given no arguments, whatever it could take.
  const top = chain.findLastIndex((link) => link.metadata || own(INJECTABLE_KEY, link.type));
  const maker = giversOf(chain.slice(0, top + 1), PARTS.args).find(
    (link) => link.metadata?.constructorArguments.length || hasOwnConstructor(link.type),
  );
  const elements = maker?.metadata?.constructorArguments ?? [];
  const basesFirst = (part: keyof typeof PARTS): Metadata[] =>
    giversOf(chain, PARTS[part])
      .flatMap(({ metadata }) => metadata ?? [])
      .toReversed();
  const methods = (part: 'init' | 'dispose'): (string | symbol)[] => [
    ...new Set(basesFirst(part).flatMap(PARTS[part])),
  ];
  const required = maker?.type.length ?? 0;
  return {
    args: Array.from({ length: Math.max(elements.length, required) }, (_, index) => {
      const found = injection(elements[index]);
      // A parameter with a default value does well without an argument.
      return index >= required && typeof found === 'string' ? 'default' : found;
    }),
    props: new Map(
      basesFirst('props').flatMap(({ properties }) => [...properties].map(([key, it]) => [key, injection(it)])),
    ),
    init: methods('init'),
    dispose: methods('dispose'),
    scope: SCOPES[records.find(({ scope }) => scope)?.scope ?? ''],
    outdated,
  };
}
