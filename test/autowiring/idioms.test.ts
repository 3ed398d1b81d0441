import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { autowired, outline } from '../support/autowired.js';

const sources = {
  'ports.ts': `export interface Store {}
    export interface Handler<T> { handle?(event: T): void }
    export interface Table<T> { rows?: T[] }
    export interface Repo<T> { find?(): T }
    export interface User { name: string }
    export interface Order { id: number }
    export interface Log {}
    export interface Deps { store: Store }
    export type Users = Repo<User>;
    export const config: { port: number } = { port: 80 };
    export type Config = typeof config;
    export async function openDb(): Promise<{ url: string }> { return { url: 'db' }; }
    export const makeKeys = (): { key: string } => ({ key: 'k' });
    export function makeClock(): () => number { return () => 7; }
    export type Keys = ReturnType<typeof makeKeys>;
    export type Clock = ReturnType<typeof makeClock>;
    export type Db = Awaited<ReturnType<typeof openDb>>;`,
  'parts.ts': `import type { Handler, Order, Repo, Store, Table, User } from './ports.js';
    export class Pg implements Store {}
    export class Memory implements Store {}
    export class OnUser implements Handler<User> {}
    export class OnOrder implements Handler<Order> {}
    export class UserTable implements Table<User> {}
    export class OrderTable implements Table<Order> {}
    export class Sql<T = unknown> implements Repo<T> { constructor(readonly table: Table<T>) {} }
    export class Cache<T> implements Repo<T> { constructor(readonly table: Table<T>, readonly inner: Repo<T>) {} }
    export const traced = <T>(table: Table<User>, inner: T): T => Object.assign(inner as object, { table }) as T;
    export const either = (): Pg | Memory => new Memory();`,
  'scanned/pool.ts': `export class Connection { constructor(readonly from: string = 'scan') {} }
    export class Pool { connect(): Connection { return new Connection('pool'); } }
    export const maybe = (): Connection | null => new Connection('factory');
    export class Connections { constructor(readonly one: Connection, readonly all: Connection[]) {} }`,
  'askers.ts': `import type { Clock, Config, Db, Deps, Handler, Keys, Log, Repo, Store, Table, User } from './ports.js';
    export enum Role { Admin }
    export class One { constructor(readonly store?: Store) {} }
    export class All implements Store { constructor(readonly stores: Store[]) {} }
    export class Spelt { constructor(readonly a?: Readonly<Store>, readonly b?: Deps['store']) {} }
    export class Nameless { constructor(readonly config: Config, readonly db: Db) {} }
    export class Made { constructor(readonly keys?: Keys, readonly now?: Clock) {} }
    export class Bus { constructor(readonly a: Handler<any>[], readonly b: Handler<unknown>[], readonly c: Handler<User>[]) {} }
    export class Signup { constructor(readonly users: Repo<User>) {} }
    export class Perhaps { constructor(readonly store: () => Store | undefined) {} }
    export class Roles { constructor(readonly roles: Role[]) {} }
    export class Spread { constructor(...args: [Store, Log]) { void args; } }
    export class Deferred implements Store { constructor(readonly inner: () => Store) {} }
    export class Logged implements Store { constructor(readonly log?: Log, readonly inner?: Store) {} }
    export class Reader { constructor(readonly table: Table<User>) {} }
    export class Stranger {}`,
};

const yaml = (lines) =>
  `defaults: { autowire: true }\nscan: ['scanned/*.ts']\nbindings:\n${lines.map((it) => `  ${it}\n`).join('')}`;
const PG = 'pg: ./parts#Pg';
const TABLES = ['a: ./parts#UserTable', 'b: ./parts#OrderTable'];
const USERS = 'class: ./parts#Sql, implements: ./ports#Users';
const CONNECTIONS = 'it: ./scanned/pool#Connections';

describe.each([
  ['sources', true],
  ['built output', false],
])('from %s', (_, fromSources) => {
  const app = autowired(sources, fromSources);

  test.each([
    ['Readonly and a member of a type', ['it: ./askers#Spelt', PG], 'Spelt(Pg, Pg)'],
    [
      'the type of a value and of a result',
      [
        'it: ./askers#Nameless',
        "config: { value: '@import(./ports#config)', implements: ./ports#Config }",
        'db: { factory: ./ports#openDb }',
      ],
      'Nameless(Object(80), Object(db))',
    ],
    [
      'every instance of a generic type',
      ['it: ./askers#Bus', 'a: ./parts#OnUser', 'b: ./parts#OnOrder'],
      'Bus([OnUser, OnOrder], [OnUser, OnOrder], [OnUser])',
    ],
    [
      'a service once, whatever its aliases',
      ['it: ./askers#All', PG, 'main: { alias: pg, implements: ./ports#Store }'],
      'All([Pg])',
    ],
    [
      'an alias in place of a service that counts for nothing',
      ['it: ./askers#All', 'pg: { class: ./parts#Pg, count: 0 }', 'main: { alias: pg, implements: ./ports#Store }'],
      'All([Pg])',
    ],
    [
      'no alias of the asker',
      ['it: ./askers#One', PG, 'all: ./askers#All', 'main: { alias: all, implements: ./ports#Store }'],
      'One(All([Pg]))',
    ],
    [
      'a generic class by its implements',
      ['it: ./askers#Signup', `r: { ${USERS} }`, ...TABLES],
      'Signup(Sql(UserTable))',
    ],
    [
      'a generic wrapper by what it wraps',
      ['it: ./askers#Signup', `r: { ${USERS}, wrap: ./parts#Cache }`, ...TABLES],
      'Signup(Cache(UserTable, Sql(UserTable)))',
    ],
    [
      'the parameter that a wrapper passes on',
      ['it: { class: ./parts#Pg, wrap: [{ factory: ./parts#traced }] }', ...TABLES],
      'Pg(UserTable)',
    ],
    [
      'the type that a wrapper stands in for',
      ['it: { class: ./askers#Stranger, wrap: ./askers#Logged }'],
      'Logged(undefined, Stranger)',
    ],
    [
      'the one that implements a generic type',
      ['it: ./askers#Reader', 'b: ./parts#UserTable', 'c: { class: ./parts#UserTable, implements: ./ports#Table }'],
      'Reader(UserTable)',
    ],
    [
      'the result of an arrow function, and one that is a function',
      ['it: ./askers#Made', 'a: { factory: ./ports#makeKeys }', 'b: { factory: ./ports#makeClock }'],
      'Made(Object(k), () => 7)',
    ],
    [
      'one of two aliases of a service',
      [
        'it: ./askers#All',
        's: ./askers#Stranger',
        'a: { alias: s, implements: ./ports#Store }',
        'b: { alias: s, implements: ./ports#Store }',
      ],
      'All([Stranger])',
    ],
    ['what both results of a factory are', ['it: ./askers#One', 's: { factory: ./parts#either }'], 'One(Memory)'],
    ['a function that may give nothing', ['it: ./askers#Perhaps', PG], 'Perhaps(() => Pg)'],
    [
      'a result that may be null, and no second by scan',
      [CONNECTIONS, 'c: { factory: ./scanned/pool#maybe }'],
      'Connections(Connection(factory), [Connection(factory)])',
    ],
    [
      'the result of a method, and no second by scan',
      [CONNECTIONS, 'main: { alias: pool }', "c: { factory: '@main#connect' }"],
      'Connections(Connection(pool), [Connection(pool)])',
    ],
  ])('gives %s', async (_, lines, expected) => {
    expect(outline(await (await app.open(yaml(lines))).getAsync('it'))).toBe(expected);
  });

  test.each([
    ['a list of an enum', ['it: ./askers#Roles'], /parameter roles /],
    ['a rest parameter that is a tuple', ['it: ./askers#Spread', PG], /parameter args /],
    [
      'what is wrapped, in place of a function',
      ['it: { class: ./parts#Pg, wrap: ./askers#Deferred }'],
      /parameter inner /,
    ],
  ])('refuses to guess %s', async (_, lines, message) => {
    expect(await app.problems(yaml(lines))).toMatchObject([
      { code: 'unwired', message: expect.stringMatching(message) },
    ]);
  });
});

describe('what only a source leaves unsaid', () => {
  const app = autowired(
    {
      'scanned/db.ts': `export class Db {
          constructor(readonly from = 'scan') {}
          static open() { return new this('open'); }
        }
        export const pick = (fast = true) => (fast ? new Db('fast') : new Db('slow'));
        export const retried = () => [new Db('retried')][0];
        export class App { constructor(readonly db: Db) {} }`,
      'entities.ts': `export class Entity {}
        const Stamped = <T extends new (...args: any[]) => object>(Base: T) => class extends Base {};
        function Named<T extends new (...args: any[]) => object>(_: string, Base: T) { class Mixed extends Base {} return Mixed; }
        const unrelated = (_: unknown) => class {};
        const Both = Named('a', Stamped(Entity));
        export class Order extends Both { constructor() { super(); } }
        export class Dto extends unrelated(Entity) { constructor() { super(); } }
        export class All { constructor(readonly all: Entity[]) {} }`,
      'built.js': 'export class Built {}',
      'built.d.ts': `import type { Entity } from './entities.js';
        declare const Built_base: { new (...args: any[]): {} } & typeof Entity;
        export declare class Built extends Built_base { constructor(); }
        export {};`,
      'lost.ts': `import type { Db } from '~/db';
        export class Fake implements Db {}
        export class Asker { constructor(readonly db?: Db) {} }`,
    },
    true,
  );

  test.each([
    [['it: ./scanned/db#App', 'x: { factory: ./scanned/db#Db.open }'], 'App(Db(open))'],
    [['it: ./scanned/db#App', 'x: { factory: ./scanned/db#pick }'], 'App(Db(fast))'],
    [['it: ./entities#All', 'a: ./entities#Order', 'b: ./entities#Dto', 'c: ./built#Built'], 'All([Order, Built])'],
  ])('%j gives %s', async (lines, expected) => {
    expect(outline((await app.open(yaml(lines))).get('it'))).toBe(expected);
  });

  const checked = (lines) => check({ config: app.path(app.config(yaml(lines))), noImport: true });

  test('a factory that declares no result, and may make the wanted class, is a note', async () => {
    expect(await checked(['it: ./scanned/db#App', 'x: { factory: ./scanned/db#retried }'])).toMatchObject({
      problems: [],
      notes: [{ token: 'it', message: expect.stringMatching(/db of "it".* passes over "x".*declares no result/) }],
    });
  });

  test.each([
    [['it: ./scanned/db#App', 'x: ./lost#Fake'], /db of "it".* passes over "x".*~\/db/],
    [['it: ./lost#Asker'], /db of "it".* is left out, and does not get "db".*~\/db/],
  ])('%j is unwired, since an unreadable type has the wanted name', async (lines, message) => {
    const { problems } = await checked(lines);
    expect(problems).toMatchObject([{ code: 'unwired', token: 'it', message: expect.stringMatching(message) }]);
  });
});

describe('an optional parameter whose type is put together of others', () => {
  const notesFor = async (type) => {
    const app = autowired({
      'parts.ts': `export interface A {}
        export interface B {}
        export interface Nobody {}
        export class Both implements A, B {}
        export class Asker { constructor(readonly it?: ${type}) {} }`,
    });
    const config = app.config('defaults: { autowire: true }\nbindings: { both: ./parts#Both, asker: ./parts#Asker }');
    const { problems, notes } = await check({ config: app.path(config), noImport: true });
    expect(problems).toEqual([]);
    return notes.map(({ message }) => message);
  };

  test.each(['A & B', 'A | B', '(A | B)[]', '() => A[]', '() => Promise<A>', '{ a: A }'])(
    '%s is not left out in silence',
    async (type) => {
      expect(await notesFor(type)).toEqual([
        expect.stringMatching(/is left out, .*"both" has the type A.*args: \{ it:/),
      ]);
    },
  );

  test.each(['Nobody | string', '(a: A) => void', 'string[]'])('%s asks for no service', async (type) => {
    expect(await notesFor(type)).toEqual([]);
  });
});
