const OVERLOADS = [1, 2, 3, 4, 5, 6];

/** Most functions have one signature, so the others are read only if the last does not plainly take the arguments. */
const takes = (name: string, head: string): string => {
  const signatures = OVERLOADS.map((n) => `${head}(...args: infer A${n} extends any[]): any`);
  return `type ${name}<F, A> = [unknown] extends [F] ? []
  : F extends ${head}(...args: infer P) => any
    ? A extends P ? ([unknown] extends [P[number]] ? ${name}First<F, A> : P) : ${name}First<F, A>
    : [];
type ${name}First<F, A> = F extends { ${signatures.join('; ')} } ? $First<[${OVERLOADS.map((n) => `A${n}`).join(', ')}], A> : [];`;
};

/** How values are written, and what type a binding has for its users. */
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
 * A generic class has the type arguments that `implements` gives it: those of `Bound`, which was constructed where
 * an `I` is wanted. If that made no difference, they stay open.
 */
const GENERICS = `type $Bind<C, I, Open, Bound, Free> = $IsAny<C> extends true ? Open
  : C extends new (...args: any) => infer Widest ? [$Same<Bound, Free>, Widest] extends [true, I] ? Open : Bound
  : Open;
type $IsGeneric<F> = $IsAny<F> extends true ? false
  : [F] extends [(...args: infer P) => infer R] ? ((...args: P) => R) extends F ? false : true
  : false;`;

/** The parameters of the first overload that takes the arguments `A`, else of the last; and a part of a type. */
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
 * What the compiler cannot resolve acts as `any`, but for one thing: a mapped type of it is itself, while that of a
 * written `any` is an object. `$Unresolved` looks for such a type wherever the wanted `W` meets the given `G`. It enters one
 * object and no more, since the types of a framework lead to thousands of others.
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

/** The compiler answers a question with an error, which shows the type `T` unless that is `never`. */
const QUERIES = 'type $Print<T extends never> = T;';

/** The helpers of the proof. They keep to what TypeScript 4.7 knows. */
export const PROOF_HELPERS = [VALUES, GENERICS, PARAMETERS, UNRESOLVED_TYPES, QUERIES].join('\n');
