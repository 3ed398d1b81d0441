import { describe, expect, test } from '@jest/globals';
import { matrix } from '../support/matrix.js';
import { expectations, outcome, typedProject } from '../support/typed.js';

const shop = `
import type { Gateway, Card } from './gone.js';
import type * as Gone from 'not-installed';
import type { Client } from 'bare';
export { Bare as Passed } from 'bare';
export type Alias = Gateway;
export type Maybe = Gateway | null;
export interface Repo<T> { find(): T }
export class Pay { constructor(readonly gateway: Gateway) {} }
export class Spaced { constructor(readonly it: Gone.Thing<string>) {} }
export class Global { constructor(readonly it: NoSuchGlobal) {} }
export class ByClient { constructor(readonly client: Client) {} }
export class Optional { constructor(readonly size: number, readonly gateway?: Gateway) {} }
export class Nullable { constructor(readonly gateway: Maybe) {} }
export class Many { constructor(readonly all: readonly Gateway[]) {} }
export class Rest { constructor(...all: Alias[]) { void all; } }
export class Later { constructor(readonly get: () => Promise<Gateway>) {} }
export class Nested { constructor(readonly options: { size: number; deep: { gateway?: Gateway } }) {} }
export class Cards { constructor(readonly repo: Repo<Card>) {} }
export class Bounded<T extends Gateway> { constructor(readonly it: T) {} }
export class Either { constructor(size: number); constructor(gateway: Gateway); constructor(it: unknown) { void it; } }
export class Plain { gateway!: Gateway; hook!: Gateway; size = 1; card!: Card; use(card: Card) { void card; } find() { return 1; } }
export class Holder { constructor(readonly plain: Plain) {} }
export class Sized { constructor(readonly size: number) {} }
export class Loose { it: any; constructor(a: any, b?: any, c?: unknown, d?: any[], e?: { it: any }, f?: any | null) { void [a, b, c, d, e, f]; } }
export interface Wider extends Gateway {}
export class Heir { constructor(readonly it: Wider) {} }
export const makeGateway = (): Gateway => 1;
export const awaitGateway = async (): Promise<Gateway | undefined> => 1;
export const makeAny = (): any => 1;`;

const config = `
bindings:
  plain: { class: ./shop#Plain, tags: all }
  n1: { class: ./shop#Pay, args: [42] } # [note] argument 1 of Pay is not checked, since TypeScript cannot resolve the type Gateway.
  n2: { class: ./shop#Spaced, args: [42] } # [note] the type Gone.Thing
  n3: { class: ./shop#Global, args: ['@plain'] } # [note] the type NoSuchGlobal
  n4: { class: ./shop#ByClient, args: [{ a: 1 }] } # [note] the type Client
  n5: { class: ./shop#Optional, args: [1, 42] } # [note] argument 2 of Optional is not checked
  n6: { class: ./shop#Nullable, args: [42] } # [note] argument 1 of Nullable is not checked
  n7: { class: ./shop#Many, args: ['@all(all)'] } # [note] argument 1 of Many is not checked
  n8: { class: ./shop#Many, args: [[1, 2, 3]] } # [note] [0] in argument 1 of Many is not checked
  n9: { class: ./shop#Rest, args: [1] } # [note] argument 1 of Rest is not checked
  n10: { class: ./shop#Nested, args: [{ size: 1, deep: { gateway: 42 } }] } # [note] deep.gateway in argument 1
  n11: { class: ./shop#Cards, args: ['@plain'] } # [note] the type Card
  n12: { class: ./shop#Bounded, args: [42] } # [note] argument 1 of Bounded is not checked
  n13: { class: ./shop#Either, args: [text] } # [note] argument 1 of Either is not checked
  n14: { class: ./shop#Plain, props: { gateway: 42 } } # [note] the property gateway of Plain is not checked
  n15: { class: ./shop#Plain, calls: [{ use: [42] }] } # [note] argument 1 of the method use of Plain is not checked
  n16: { class: ./shop#Plain, init: hook } # [note] its init method hook is not checked
  n17: { class: ./shop#Plain, implements: ./shop#Alias } # [note] whether it is a ./shop#Alias is not checked
  n18: { factory: ./shop#makeGateway } # [note] what makeGateway returns is not checked
  n19: { factory: ./shop#awaitGateway } # [note] what awaitGateway returns is not checked
  n20: { class: ./shop#Sized, args: ['@plain#card'] } # [note] argument 1 of Sized is not checked
  n21: { class: ./shop#Passed, args: [1] } # [note] Passed is not checked
  n22: { class: ./shop#Plain, implements: bare#Client } # [note] whether it is a bare#Client is not checked
  n23: { class: ./script#Script, args: [42] } # [note] the type Nope
  # The rest of a class is still checked.
  m1: { class: ./shop#Optional, args: [big] } # argument 1 of Optional must be number
  # What is not checked is told once, and an any that is written is right.
  bare: { class: bare#Bare, args: [1], props: { a: 1 }, init: open }
  declared: { class: declared#Bare }
  anything: { factory: ./shop#makeAny }
  r1: { class: ./shop#Sized, args: ['@n18'] }
  r2: { class: ./shop#Sized, args: ['@bare'] }
  r3: { class: ./shop#Sized, args: ['@anything'] }
  r4: { class: ./shop#Loose, args: [1, 2, 3, [4], { it: 5 }, 6], props: { it: 1 } }
  r5: { class: ./shop#Holder, args: ['@plain'] }
  r6: { class: ./shop#Either, args: [1] }
  r7: { class: ./shop#Nested, args: [{ size: 1, deep: {} }] }
  r8: { class: ./shop#Sized, args: ['\${json:SIZE}'] }
`;

const untyped = 'exports.Bare = class { open() {} };';

describe.each(matrix([4, 5, 6, 7], [6]))('with TypeScript %i', (version) => {
  test('what passes only for want of a type is named', async () => {
    // Version 7 gives no way to see what an interface extends.
    const text = config + (version < 7 ? '  heir: { class: ./shop#Heir, args: [42] } # [note] the type Gateway' : '');
    const files = {
      'castlist.yaml': text,
      'script.js': 'export class Script {\n/** @param {Nope} it */\nconstructor(it) {} }',
      'shop.ts': shop,
      'modules.d.ts': "declare module 'declared';",
      'node_modules/bare/index.js': untyped,
      'node_modules/bare/package.json': { main: 'index.js' },
      'node_modules/declared/index.js': untyped,
      'node_modules/declared/package.json': { main: 'index.js' },
    };
    const result = await typedProject(files, version, { noImplicitAny: false }).check('--types');
    expect(outcome(result)).toEqual(expectations(text));
    expect(result.untyped).toEqual(['bare', 'declared']);
  });
});

test('a TypeScript older than 4.7 is refused by name', async () => {
  const app = typedProject({
    'app/castlist.yaml': 'bindings: { a: ./a#A }',
    'app/a.js': 'export class A {}',
    'app/tsconfig.json': {},
    'app/node_modules/typescript/package.json': { version: '4.6.4' },
  });
  expect((await app.check('--types', '--config', 'app/castlist.yaml')).problems).toMatchObject([
    { message: 'checking types needs TypeScript 4.7 or later, and the project has 4.6.4' },
  ]);
});
