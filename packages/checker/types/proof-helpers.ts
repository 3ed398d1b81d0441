const OVERLOADS = [1, 2, 3, 4, 5, 6];

/** Declares the type of `F`'s parameters. It searches the overloads only if the last does not take the arguments `A`. */
const takes = (name: string, head: string): string => {
  const signatures = OVERLOADS.map((n) => `${head}(...args: infer A${n} extends any[]): any`);
  return `type ${name}<F, A> = [unknown] extends [F] ? []
  : F extends ${head}(...args: infer P) => any
    ? A extends P ? ([unknown] extends [P[number]] ? ${name}First<F, A> : P) : ${name}First<F, A>
    : [];
type ${name}First<F, A> = F extends { ${signatures.join('; ')} } ? $First<[${OVERLOADS.map((n) => `A${n}`).join(', ')}], A> : [];`;
};

/** Helpers that stand in for config values, and that work out the type which a binding's users get. */
const VALUES = `declare function $get<T>(): T;
type $Texts<T> = T extends string ? \`\${T}\` : never;
declare function $member<T>(text: [$Texts<T>][T extends any ? 0 : never]): T;
declare function $gives<T>(it: unknown extends T ? true : [T] extends [never] ? true : [T] extends [void | null] ? false : true): void;
type $IsAny<T> = [unknown] extends [T] ? ({ it: 0 } extends { it: 1 & T } ? true : false) : false;
type $Same<A, B> = (<T>() => T extends A ? 1 : 2) extends (<T>() => T extends B ? 1 : 2) ? true : false;
type $CleanAny<T> = $IsAny<T> extends true ? any : T;
type $Awaited<T> = $IsAny<T> extends true ? T : T extends Promise<infer U> ? U : T;
type $Present<T> = unknown extends T ? T : [T] extends [void | null] ? any : NonNullable<T>;
type $As<T, I> = unknown extends T ? $CleanAny<I> : { it: T } extends { it: I } ? T : any;`;

/**
 * `$Bind` gives a generic class the type arguments that follow from `implements: I`. `Bound` is the type of `new C()`
 * where an `I` is expected, and `Free` where nothing is. If they are equal, `I` says nothing about the type arguments,
 * and the result is `Open`, which has `any` for each.
 */
const GENERICS = `type $Bind<C, I, Open, Bound, Free> = $IsAny<C> extends true ? Open
  : C extends new (...args: any) => infer Widest ? [$Same<Bound, Free>, Widest] extends [true, I] ? Open : Bound
  : Open;
type $IsGeneric<F> = $IsAny<F> extends true ? false
  : [F] extends [(...args: infer P) => infer R] ? ((...args: P) => R) extends F ? false : true
  : false;`;

/** Helpers for parameter lists: those of the matching overload, those left without an argument, and one by its index. */
const PARAMETERS = `${takes('$CallTakes', '')}
${takes('$NewTakes', 'new ')}
type $First<O, A> = O extends [infer P, ...infer Rest]
  ? Rest extends [] ? P : unknown[] extends P ? $First<Rest, A> : A extends P ? P : $First<Rest, A>
  : [];
type $Missing<P, A> = A extends [any, ...infer B]
  ? P extends [any, ...infer Q] ? $Missing<Q, B> : never
  : [] extends P ? never : P;
type $At<T, K> = [unknown] extends [T] ? unknown : T extends unknown ? (K extends keyof T ? T[K] : never) : never;`;

/**
 * An unresolved type behaves like `any`, except that a mapped type over it is `any` too, whereas one over a written
 * `any` is an object. `$Unresolved` uses that to find such a type where the wanted type `W` meets the given type `G`.
 * It looks only one object deep, since a framework's types lead to thousands of others.
 */
const UNRESOLVED_TYPES = `type $Mapped<T> = { [K in keyof T]: 1 };
type $IfUnresolved<T> = [unknown] extends [T] ? ($IsAny<$Mapped<T>> extends true ? [T] : never) : never;
type $Unresolved<W, G, Depth = [], Inside = false> = [unknown] extends [W] ? $IfUnresolved<W>
  : [unknown] extends [G] ? $IfUnresolved<G>
  : [G] extends [string | number | boolean] ? never
  : Depth extends [[[[[any]]]]] ? never
  : $Within<W, G, [Depth], Inside>;
type $Within<W, G, Depth, Inside> = W extends readonly (infer X)[] ? (G extends readonly (infer Y)[] ? $Unresolved<X, Y, Depth, Inside> : never)
  : W extends Promise<infer X> ? (G extends Promise<infer Y> ? $Unresolved<X, Y, Depth, Inside> : never)
  : W extends (...args: infer P) => infer X ? (G extends (...args: infer Q) => infer Y ? $Unresolved<X, Y, Depth, Inside> | $Keyed<P, Q, Depth> : never)
  : Inside extends true ? never
  : W extends object ? (G extends object ? $Members<W, G, Depth, keyof W & keyof G> : never)
  : never;
type $Picked<T, K> = { [P in K & keyof T]: T[P] };
type $Members<W, G, Depth, K> = $Same<$Picked<W, K>, $Picked<G, K>> extends true ? never : $Keyed<W, G, Depth, K>;
type $Keyed<W, G, Depth, K = keyof W & keyof G> = K extends keyof W & keyof G
  ? [W, K] extends [any[], keyof any[]] ? never
  : $Same<W[K], G[K]> extends true ? never : $Unresolved<W[K], G[K], Depth, true>
  : never;`;

/** `$Print<T>` is an error that shows `T`, unless `T` is `never`. That is how a query gets its answer. */
const QUERIES = 'type $Print<T extends never> = T;';

/** The declarations at the top of every proof. They use nothing newer than TypeScript 4.7. */
export const PROOF_HELPERS = [VALUES, GENERICS, PARAMETERS, UNRESOLVED_TYPES, QUERIES].join('\n');
