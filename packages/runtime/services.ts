/// <reference lib="esnext.disposable" preserve="true" />

declare const type: unique symbol;

/** A token's name that also carries the type of its service. */
export type Token<T> = string & { readonly [type]: () => T };

/** Gives a name a type: `container.get(token<Actor>('horse'))` is an `Actor`. At run time it is the name itself. */
export const token = <T>(name: string): Token<T> => name as Token<T>;

/** The services of a container that was given no `Services` interface. */
export type AnyServices = Record<string, unknown>;

// `castlist types` puts tags and inputs under keys that no token can have.
export type Names<S> = Exclude<keyof S & string, `@${string}`>;
type Tags<S> = S extends { '@tags': infer T } ? T : AnyServices;
type Inputs<S> = S extends { '@inputs': infer I } ? I : object;
/** Any string, but only where nothing is known. Its overloads stand before those whose errors list the names. */
type Loose<S> = AnyServices extends S ? (string extends keyof S ? string : never) : never;

/** What stands for a token or tag besides its name, as in inversify's decorators: a symbol, or a class. */
type Identifier<T> = symbol | (abstract new (...args: never) => T);

/** The names whose service is a `T`, or is of unknown type. There are none unless the call states `T`. */
type NamesOfType<S, T> = [T] extends [never]
  ? never
  : { [K in Names<S>]: unknown extends S[K] ? K : S[K] extends T ? K : never }[Names<S>];
/** `T`, but never inferred from where the result goes. It is `NoInfer`, for TypeScript before 5.4. */
type Stated<T> = [T][T extends unknown ? 0 : never];

/** The arguments of `createScope`: the inputs may be left out only if there are none. */
export type ScopeArguments<S> = object extends Inputs<S> ? [inputs?: Inputs<S>] : [inputs: Inputs<S>];

/** The option `inputs` of `createContainer`: the values of the bindings with `input: true` and `scope: singleton`. */
export type ContainerInputs<S> = { readonly [K in Names<S>]?: S[K] };

/** What `@inScope` gives: it opens a scope with `inputs`, calls `use` with the service, and disposes the scope. */
export type InScope<T, I extends object = object> = <R>(
  inputs: I,
  use: (service: T) => R | PromiseLike<R>,
) => Promise<R>;

/** What `@current` gives: it gets the service from the scope in which its caller is running. */
export type Current<T> = () => T;

/** The options of `start` and `dispose`. */
export interface WaitOptions {
  /** The longest wait for any one factory, `init`, `stop` or disposer, in milliseconds. Default: no limit. */
  timeout?: number | undefined;
}

/** How long one step of one singleton took. */
export interface Timing {
  readonly token: string;
  /** `build` is the constructor or factory, and `init` covers `calls` too. */
  readonly step: 'build' | 'init' | 'stop' | 'dispose';
  /** When it began, in milliseconds on the clock of `performance.now()`. */
  readonly start: number;
  /** In milliseconds, without the time that its dependencies took. */
  readonly duration: number;
}

/** A unit of work, such as a request, with its own instance of each scoped binding. */
export interface Scope<S = AnyServices> {
  /** The service. Throws `needs-async` rather than give one that is half built. */
  get<T>(token: Token<T>): T;
  get<T>(token: Loose<S> | Identifier<T>): T;
  get<T = never>(token: NamesOfType<S, T>): Stated<T>;
  get<K extends Names<S>>(token: K): S[K];
  /** The service, after the imports, async factories and `init` methods that it needs. */
  getAsync<T>(token: Token<T>): Promise<T>;
  getAsync<T>(token: Loose<S> | Identifier<T>): Promise<T>;
  getAsync<T = never>(token: NamesOfType<S, T>): Promise<Stated<T>>;
  getAsync<K extends Names<S>>(token: K): Promise<S[K]>;
  /** The members of a tag by priority and then in the order declared, `count` of each. */
  getAll<T>(tag: Token<T>): T[];
  getAll<T>(tag: Loose<Tags<S>> | Identifier<T>): T[];
  getAll<T = never>(tag: NamesOfType<Tags<S>, T>): Stated<T>[];
  getAll<K extends keyof Tags<S>>(tag: K): Tags<S>[K][];
  /** As `getAll`, waiting for the members that need it. */
  getAllAsync<T>(tag: Token<T>): Promise<T[]>;
  getAllAsync<T>(tag: Loose<Tags<S>> | Identifier<T>): Promise<T[]>;
  getAllAsync<T = never>(tag: NamesOfType<Tags<S>, T>): Promise<Stated<T>[]>;
  getAllAsync<K extends keyof Tags<S>>(tag: K): Promise<Tags<S>[K][]>;
  /** Whether the token is bound. */
  has(token: string | Identifier<unknown>): boolean;
  /** Calls `work` and gives its result. Within it, and all that follows from it, `@current` reads this scope. */
  run<T>(work: () => T): T;
  /** Disposes what was built, dependants first, going on past failures. Safe to call twice. */
  dispose(options?: WaitOptions): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}

/** A container, live or compiled. */
export interface Container<S = AnyServices> extends Scope<S> {
  /** Builds every singleton that is not lazy. On failure it disposes all that was built, and rejects. */
  start(options?: WaitOptions): Promise<void>;
  /** Opens a scope, given the values of the `input: true` bindings. */
  createScope(...inputs: ScopeArguments<S>): Scope<S>;
  /** The time of each step that a singleton has finished so far, the earliest first. */
  timings(): Timing[];
}
