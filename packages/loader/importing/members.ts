import { isForbiddenMember } from '../../model/keys.js';

// Which members of an object or a class a name in a config may reach.

/** What a name must lead to. An `import` takes any export as it is. */
export type ExportKind = 'class' | 'factory' | 'import';

export type AnyObject = Record<string, unknown>;

export const isObject = (value: unknown): value is AnyObject => Object(value) === value;

/** Whether it is an ES module's namespace, or what a compiler makes of one in CommonJS. */
export const isNamespace = (value: unknown): boolean =>
  isObject(value) && (Reflect.get(value, Symbol.toStringTag) === 'Module' || value.__esModule === true);

const sourceOf = (value: unknown): string =>
  typeof value === 'function' ? Function.prototype.toString.call(value) : '';

const isClass = (value: unknown): boolean => /^class(?![\w$]|\s*\()/.test(sourceOf(value));

function isConstructor(value: unknown): boolean {
  if (isClass(value)) return true;
  try {
    // This only checks `value`, and does not run it.
    Reflect.construct(Object, [], value as new () => unknown);
    return true;
  } catch {
    return false;
  }
}

/** Whether a value is of the kind that a name must lead to. */
export function fits(value: unknown, want: ExportKind): boolean {
  if (want === 'class') return isConstructor(value);
  if (want === 'factory') return typeof value === 'function' && !isClass(value);
  return true;
}

/** Whether a prototype is built in. It goes by source text, since a test runner has its own built-ins. */
const isBuiltIn = (it: AnyObject): boolean =>
  /\{\s*\[native code\]\s*\}$/.test(sourceOf(Object.hasOwn(it, 'constructor') ? it.constructor : undefined));

/** The object and what it inherits from, short of the language's own prototypes. */
function prototypeChain(value: unknown): AnyObject[] {
  const chain = [];
  for (let it = value; isObject(it) && !isBuiltIn(it); it = Object.getPrototypeOf(it)) chain.push(it);
  return chain;
}

const isReachable = (value: unknown, key: string): boolean =>
  !isForbiddenMember(key) && !(typeof value === 'function' && /^(length|name|arguments|caller)$/.test(key));

export const hasMember = (value: unknown, key: string): boolean =>
  isReachable(value, key) && prototypeChain(value).some((it) => Object.hasOwn(it, key));

export const membersOf = (value: unknown): string[] =>
  [...new Set(prototypeChain(value).flatMap((it) => Object.getOwnPropertyNames(it)))].filter((key) =>
    isReachable(value, key),
  );
