import type { Position } from './position.js';

/** What modules declare, as the package `sources` reads it. Long lists, such as `members`, are read on first use. */

/** What could not be read. */
export interface Unread {
  kind: 'unread';
  /** A clause that stands alone: `./db.js does not export Pool`. */
  reason: string;
  /** What would make it readable, as a sentence. */
  cure?: string | undefined;
  /** The bare names of the types that it may be. They serve for a warning, and never for a match. */
  mayBe?: string[] | undefined;
  at?: Position | undefined;
}

interface Known {
  /** Equal for two types exactly if they are one, with the same type arguments. It is not for showing. */
  id: string;
  /** For messages: `Repo<User>`, by the names in the declarations. */
  text: string;
  /** The declaration that gives it its identity. An array, function or union has one if an alias names it. */
  named?: Named | undefined;
}

/** A class, an interface, an enum, an alias of what has no name itself, or an export of a module with no types. */
export interface Named {
  /** A global, and what is in a built-in or a package with no declarations, is `external`. It may be a class or not. */
  kind: 'class' | 'interface' | 'enum' | 'alias' | 'external';
  /** The same for `Repo<User>` and `Repo<Order>`. */
  declaration: string;
  name: string;
  /** With the defaults of those that were left out. */
  args: Type[];
  /** Missing for a global, a built-in, and the export of a package with no declarations. */
  at?: Position | undefined;
}

/** A type, with its aliases followed and its type arguments put in. */
export type Type =
  | ObjectType
  /** `T[]`, `readonly T[]`, `Array<T>`, `ReadonlyArray<T>` */
  | (Known & { kind: 'array'; item: Type })
  | (Known & { kind: 'promise'; value: Type })
  /** `() => T` is one with no parameters. */
  | (Known & { kind: 'function'; signature: Signature })
  | (Known & { kind: 'union'; options: Type[] })
  /** Also `any`, `unknown`, `object`, `void` and literals. */
  | (Known & { kind: 'primitive' })
  /** A type parameter that nothing has filled, as in a generic class that a config names. */
  | (Known & { kind: 'variable' })
  | (Unread & { text: string });

/** Any other type. One that is written in place, such as `{ url: string }`, is the same as no other. */
export interface ObjectType extends Known {
  kind: 'object';
  /** All that it extends or implements, near or far, each once; of `A & B`, both. A base may be `unread`. */
  readonly supertypes: Type[];
  /** With the inherited ones, as far as the bases can be read. */
  readonly members: ReadonlyMap<string, Member>;
}

export interface Parameter {
  /** Missing if it is destructured. */
  name: string | undefined;
  /** Less any `| undefined` and `| null`. That of a rest parameter is the array. With none written, it is `any`. */
  readonly type: Type;
  /** It has a `?` or a default. */
  optional: boolean;
  hasDefault: boolean;
  /** Its type had `| undefined`. */
  readonly takesUndefined: boolean;
  /**
   * If its type is a bare name, as `Db`, `store.Db` and `Repo<User>` are: the import by which its file has that, and the
   * path from that module's exports. With no specifier, it is the file's own or a global.
   */
  readonly reference: { specifier: string | undefined; members: string[]; typeOnly: boolean } | undefined;
  rest: boolean;
  decorated: boolean;
  /** As written, less its decorators and modifiers: `db: Db`. */
  spelling: string;
  /** The same, cut short if it is long. */
  text: string;
  at: Position;
}

export interface Signature {
  parameters: Parameter[];
  /** What a call gives once it is awaited; of a constructor, the instance. */
  readonly result: Type;
  /** The same before it is awaited. */
  readonly returns: Type;
  /** It has the keyword, which a declaration file does not keep. */
  async: boolean;
  /** For showing: `new Orders(db: Db, limit?: number)`. */
  readonly text: string;
  at: Position;
}

export interface Member {
  /** An `accessor` has a getter, a setter or both. */
  kind: 'method' | 'property' | 'accessor';
  name: string;
  access: 'public' | 'protected' | 'private';
  /** It is `readonly`, or has a getter alone. */
  readonly: boolean;
  decorated: boolean;
  /** Each overload of a method, or of a property that holds a function. Otherwise none. */
  readonly signatures: Signature[];
  /** What reading it gives. */
  readonly type: Type;
  /** For showing: `setLog(log: Log): void`. */
  readonly text: string;
  at: Position;
}

interface Declaration {
  /** Equal for one declaration, by whichever module and name it is reached. */
  id: string;
  /** Its own name, which an export may have changed. A default export may have none: then it is `default`. */
  name: string;
  at: Position;
}

/** A constructor as it is written in one class. */
export interface WrittenConstructor {
  /** Those of its class, from the top down, each by the name that it is exported under, where that shows. */
  decorators: string[];
  /** Of its implementation, which is what metadata is emitted for. */
  parameters: Parameter[];
  /** A declaration file has only the overloads, so these are the parameters of the last of several. */
  isOverload: boolean;
}

export interface DeclaredClass extends Declaration {
  kind: 'class';
  abstract: boolean;
  /** Of its constructor. */
  readonly access: Member['access'];
  /** It or a base has a decorator: on the class, a member or a parameter. */
  readonly decorated: boolean;
  /** Its instances. A type parameter has its default, else it is a `variable`. */
  readonly type: Type;
  /**
   * Each overload of its constructor, its own or inherited. There are none if it inherits the constructor of a built-in,
   * or of a package with no declarations.
   */
  readonly signatures: Signature[] | Unread;
  /** How many `extends` lead to the class that declares its constructor: 0 if it has its own. */
  readonly inherits: number;
  /** The constructors that it and its bases declare, the nearest first. */
  readonly constructors?: WrittenConstructor[];
  readonly statics: ReadonlyMap<string, Member>;
  /** The same class with these type arguments. One that is declared as a constant has no such thing. */
  applied?(args: readonly Type[]): DeclaredClass;
}

/** A function, a static method, or a constant that holds a function. */
export interface DeclaredFunction extends Declaration {
  kind: 'function';
  /** Each overload. */
  readonly signatures: Signature[];
}

/** Any other value: a constant, an enum or a namespace. */
export interface DeclaredValue extends Declaration {
  kind: 'value';
  readonly type: Type;
}

/** An export of a built-in, or of a package with no declarations. Only its name is known. */
export interface External {
  kind: 'external';
  id: string;
  /** `pg#Pool` */
  name: string;
  /** Its instances, if it is a class. */
  readonly type: Type;
}

/** What a name stands for at run time. */
export type Declared = DeclaredClass | DeclaredFunction | DeclaredValue | External | Unread;

/** A type with all that it extends or implements, less what cannot be read. */
export function typesOf(type: Type): Exclude<Type, Unread>[] {
  const all = type.kind === 'object' ? [type, ...type.supertypes] : [type];
  return all.filter((it) => it.kind !== 'unread');
}

export const isNothing = (type: Type): boolean => type.kind === 'primitive' && /^(undefined|null)$/.test(type.id);
