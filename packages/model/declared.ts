import type { Position } from './position.js';

/**
 * What modules declare: classes, functions and their types. The package `sources` reads this from TypeScript without
 * running it, and autowiring matches on it. Costly properties, such as `members`, are getters that read on first use.
 */

/** Stands in for a type or a declaration that could not be read. */
export interface Unread {
  kind: 'unread';
  /** A clause for messages: `./db.js does not export Pool`. */
  reason: string;
  /** A sentence that tells the user how to make it readable. */
  cure?: string | undefined;
  /** The names that the source gives for the type, without their modules. Good for a message, never for a match. */
  mayBe?: string[] | undefined;
  /** `mayBe` is only a guess, taken from the body of a function that declares no result. */
  isGuess?: boolean | undefined;
  hiddenBases?: HiddenBases | undefined;
  at?: Position | undefined;
}

/** Says that a type may extend or implement more than the reader can see. It leads to a doubt, never to a match. */
export interface HiddenBases {
  /** A clause for messages: `the declaration of pg#Pool is not read`. */
  reason: string;
  /** Whether `type` could be one of those bases. */
  mayInclude(type: ObjectType): boolean;
}

/** What every type has, unless it is `Unread`. */
interface Known {
  /** Two types match exactly if their ids are equal. Type arguments are part of it. It is not for messages. */
  id: string;
  /** For messages: `Repo<User>`, with the names in the declarations. */
  text: string;
  /** The declaration that identifies the type. An array, function or union has one only if an alias names it. */
  named?: Named | undefined;
  /** For an alias or a `typeof` that counts as a type of its own: the type that the compiler takes it for. */
  aliasOf?: Type | undefined;
}

/** The declaration of a type, with the type arguments that it is given. */
export interface Named {
  /**
   * `external` has no declaration that is read: it is in a built-in module, in a package that ships no types, or a global
   * that the project does not declare. `alias` also covers `typeof value` and `ReturnType<typeof fn>`.
   */
  kind: 'class' | 'interface' | 'enum' | 'alias' | 'external';
  /** An id that is the same for `Repo<User>` and `Repo<Order>`. */
  declaration: string;
  name: string;
  /** One for each type parameter, with defaults filled in. An `external` type has only those that were written. */
  args: Type[];
  /** What each type parameter `extends`, if anything. */
  readonly constraints?: (Type | undefined)[];
  /** Missing for an `external` type. */
  at?: Position | undefined;
}

/** A type, with its aliases followed and its type arguments put in. */
export type Type =
  | ObjectType
  | ArrayType
  | (Known & { kind: 'promise'; value: Type })
  | (Known & { kind: 'function'; signature: Signature })
  | (Known & { kind: 'union'; options: Type[] })
  /** Also `any`, `unknown`, `object`, `void` and literals. */
  | (Known & { kind: 'primitive' })
  /** A type parameter with no argument, as in a generic class that a config names. */
  | (Known & { kind: 'variable' })
  | (Unread & { text: string });

/** `T[]`, `Array<T>`, and their readonly forms. */
export interface ArrayType extends Known {
  kind: 'array';
  item: Type;
  readonly: boolean;
  /** For a mutable array: `readonly T[]`, for which it also serves. */
  readonlyForm?: ArrayType | undefined;
}

/** Any other type. One that is written in place, such as `{ url: string }`, has an id that no other type has. */
export interface ObjectType extends Known {
  kind: 'object';
  /**
   * How it is written, unless it is a class, an interface or the like. `computed` is a type that only the compiler can
   * work out, such as a conditional type, so it may be the same as a type with another id. `mapped` is also `Pick` and the like.
   */
  readonly form?: 'literal' | 'tuple' | 'intersection' | 'constructor' | 'mapped' | 'computed' | undefined;
  /** The elements of a tuple, the sides of an intersection, or the members of an enum. */
  readonly operands?: Type[] | undefined;
  /** The `T` of `Pick<T, K>`, `Omit<T, K>`, `Partial<T>` and `Required<T>`. */
  readonly derivedFrom?: Type | undefined;
  /** All that it extends or implements at any depth, each once. Those of `A & B` include both. Some may be `Unread`. */
  readonly supertypes: Type[];
  /** Set if its own declaration may name bases that cannot be seen. Each of its supertypes says so for itself. */
  readonly hiddenBases?: HiddenBases | undefined;
  /** It or a base declares something that has no plain name: an index, a call, a `new` or a computed key. */
  readonly hasUnnamedMembers: boolean;
  /** Its own members, and those of the bases that can be read. */
  readonly members: ReadonlyMap<string, Member>;
}

export interface Parameter {
  /** Missing if the parameter is destructured. */
  name: string | undefined;
  /** Without `| undefined` and `| null`. A rest parameter has the array type, and one with no annotation has `any`. */
  readonly type: Type;
  /** The same with `| undefined` and `| null` left in. */
  readonly fullType: Type;
  /** It has a `?` or a default. */
  optional: boolean;
  hasDefault: boolean;
  /** Its type includes `undefined`. */
  readonly takesUndefined: boolean;
  /** As `reference`, for each name in its type: both `Current` and `Request` of `Current<Request>`. */
  readonly references?: NonNullable<Parameter['reference']>[];
  /**
   * How its file imports the type, if that is written as a name such as `Db`, `store.Db` or `Repo<User>`. `members` is
   * the path from the module's exports. `specifier` is missing for a global, and for a type of the same file.
   */
  readonly reference: { specifier: string | undefined; members: string[]; typeOnly: boolean } | undefined;
  rest: boolean;
  decorated: boolean;
  /** Each decorator as it is written, without the `@`, and the module that it is imported from. */
  readonly decorators: { text: string; from: string | undefined }[];
  /** As it is written, without decorators and modifiers: `db: Db`. */
  spelling: string;
  /** `spelling`, shortened for messages. */
  text: string;
  at: Position;
}

export interface Signature {
  parameters: Parameter[];
  /** The return type, awaited. For a constructor it is the type of the instance. */
  readonly result: Type;
  /** The return type, not awaited. */
  readonly returns: Type;
  /** For messages: `new Orders(db: Db, limit?: number)`. */
  readonly text: string;
  at: Position;
}

export interface Member {
  /** An `accessor` has a getter, a setter or both. */
  kind: 'method' | 'property' | 'accessor';
  name: string;
  access: 'public' | 'protected' | 'private';
  /** It has a `?`. */
  optional: boolean;
  /** It is `readonly`, or has a getter and no setter. */
  readonly: boolean;
  /** The overloads of a method, or of a property that holds a function. Any other member has none. */
  readonly signatures: Signature[];
  /** The type of the value that reading the member gives. */
  readonly type: Type;
  /** For messages: `setLog(log: Log): void`. */
  readonly text: string;
  at: Position;
}

interface Declaration {
  /** The same for one declaration, through whichever module and name it is imported. */
  id: string;
  /** The name in the declaration, even if it is exported under another. An anonymous default export has `default`. */
  name: string;
  at: Position;
}

/** The constructor that one class declares, for comparing with the metadata that its decorators leave. */
export interface WrittenConstructor {
  /** The decorators of the class from the top down, each by the name that its own module exports, where that shows. */
  decorators: string[];
  /** Those of the implementation, for which the compiler emits metadata. */
  parameters: Parameter[];
  /** A declaration file shows no implementation, so `parameters` are those of the last of several overloads. */
  isOverload: boolean;
}

export interface DeclaredClass extends Declaration {
  kind: 'class';
  abstract: boolean;
  /** The access modifier of its constructor. */
  readonly access: Member['access'];
  /** It or a base class has a decorator: on the class, a member or a parameter. */
  readonly decorated: boolean;
  /** The type of its instances. Each type parameter has its default, or else is a `variable`. */
  readonly type: Type;
  /**
   * The overloads of its own or inherited constructor. There are none if it inherits the constructor of a built-in class,
   * or of a class from a package that ships no types.
   */
  readonly signatures: Signature[] | Unread;
  /** The constructors that it and its base classes declare, the nearest first. */
  readonly constructors?: WrittenConstructor[];
  readonly statics: ReadonlyMap<string, Member>;
  /** The same class with these type arguments. Missing if it is known only as a constant with construct signatures. */
  applied?(args: readonly Type[]): DeclaredClass;
}

/** A function, a static method, or a constant that holds a function. */
export interface DeclaredFunction extends Declaration {
  kind: 'function';
  /** One for each overload. */
  readonly signatures: Signature[];
}

/** Any other value: a constant, an enum or a namespace. */
export interface DeclaredValue extends Declaration {
  kind: 'value';
  readonly type: Type;
  /** The type of its instances, in case it is a class that a mixin makes: `const Users = Timed(Repo<User>)`. */
  readonly instanceType?: Type | undefined;
}

/** An export of a built-in module, or of a package that ships no types. Only its name is known. */
export interface External {
  kind: 'external';
  id: string;
  /** Such as `pg#Pool`. */
  name: string;
  /** The type of its instances, in case it is a class. */
  readonly type: Type;
}

/** What an exported name stands for at run time. */
export type Declared = DeclaredClass | DeclaredFunction | DeclaredValue | External | Unread;

/** The types that a value of `type` serves for: that type, and all of its supertypes that could be read. */
export function typesOf(type: Type): Exclude<Type, Unread>[] {
  if (type.kind === 'array' && type.readonlyForm && !type.named) return [type, type.readonlyForm];
  const all = type.kind === 'object' ? [type, ...type.supertypes] : [type];
  return all.filter((it) => it.kind !== 'unread');
}

/** Whether a type is `undefined` or `null`. */
export const isNothing = (type: Type): boolean => type.kind === 'primitive' && /^(undefined|null)$/.test(type.id);

/** Each option of a union, or else the type itself, without `undefined` and `null`. */
export function presentOptions(type: Type): Type[] {
  if (type.kind === 'union') return type.options.flatMap(presentOptions);
  return isNothing(type) ? [] : [type];
}

/** The overloads of a class or a function, as far as they can be read. Any other value has none. */
export const callSignatures = (it: Declared | undefined): Signature[] =>
  it && 'signatures' in it && Array.isArray(it.signatures) ? it.signatures : [];
