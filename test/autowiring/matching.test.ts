import { describe, expect, test } from '@jest/globals';
import { autowired, outline } from '../support/autowired.js';

const sources = {
  'types.ts': `export interface Store { read(): string }
    export interface Ledger extends Store {}
    export interface Repo<T> { find(): T }
    export interface User { name: string }
    export interface Order { id: number }
    export type Clock = () => number;
    export type Orders = Repo<Order>;`,
  'other.ts': `export interface Store { read(): string }
    export class Stranger implements Store { read() { return ''; } }`,
  'barrel.ts': `export type { Store as Shelf } from './types.js';`,
  'stores.ts': `import type { Clock, Ledger, Order, Repo, Store, User } from './types.js';
    export class Pg implements Store { read() { return 'pg'; } }
    export class Replica extends Pg {}
    export class Memory implements Ledger { read() { return 'memory'; } }
    export class Lookalike { read() { return ''; } }
    export class Users implements Repo<User> { find() { return { name: '' }; } }
    export class OrderRepo implements Repo<Order> { find() { return { id: 1 }; } }
    export class Pool {
      static open(): Pg { return new Pg(); }
      connect(users: Repo<User>): Store { return Object.assign(new Pg(), { users }); }
    }
    export async function connect(users: Repo<User>): Promise<Store> { return Object.assign(new Pg(), { users }); }
    export const clock = (): Clock => () => 7;
    export const shelves = (): Store[] => [new Memory()];`,
  'users.ts': `import { EventEmitter } from 'node:events';
    import type { Shelf } from './barrel.js';
    import type * as types from './types.js';
    import type { Clock, Orders, Repo, Store, User } from './types.js';
    import type { Pg } from './stores.js';
    export class One { constructor(readonly store: Store) {} }
    export class Child extends One {}
    export class Spelt { constructor(readonly a: Shelf, readonly b: types.Store) {} }
    export class Concrete { constructor(readonly pg: Pg) {} }
    export class Generic { constructor(readonly orders: Orders, readonly users: Repo<User>) {} }
    export class Many { constructor(readonly a: Store[], readonly b: readonly Store[], readonly c: Array<Store>) {} }
    export class All { constructor(readonly stores: Store[]) {} }
    export class Rest { stores: Store[]; constructor(...stores: Store[]) { this.stores = stores; } }
    export class Later { constructor(readonly store: () => Store) {} }
    export class Promised { constructor(readonly store: Promise<Store>) {} }
    export class Timed { constructor(readonly now: Clock) {} }
    export class Optional { constructor(readonly size: number = 3, readonly store?: Store, readonly users?: Repo<User>) {} }
    export class Early { constructor(readonly size: number = 3, readonly store: Store) {} }
    export class Mailer { constructor(readonly store: Store, readonly smtpUrl: string, readonly retries: number = 2) {} }
    export class Loose { constructor(readonly anything: any) {} }
    export class Options { constructor({ url }: { url: string }) { void url; } }
    export class Composite implements Store { constructor(readonly stores: Store[]) {} read() { return ''; } }
    export class Cached implements Store { constructor(readonly users: Repo<User>, readonly inner: Store) {} read() { return ''; } }
    export class Fallback implements Store { constructor(readonly first: Store, readonly second: Store) {} read() { return ''; } }
    export const traced = <T>(inner: T): T => Object.assign(inner as object, { traced: true }) as T;
    export class Listener { constructor(readonly bus: EventEmitter) {} }
    export class Bus extends EventEmitter {}
    export class Overloaded {
      first: unknown;
      constructor(store: Store);
      constructor(users: Repo<User>, size?: number);
      constructor(first: unknown) { this.first = first; }
    }`,
};

const yaml = (...lines) => `defaults: { autowire: true }\nbindings:\n${lines.map((it) => `  ${it}\n`).join('')}`;
const PG = 'pg: ./stores#Pg';
const MEMORY = 'memory: ./stores#Memory';
const USERS = 'users: ./stores#Users';

describe.each([
  ['sources', true],
  ['built output', false],
])('from %s', (_, fromSources) => {
  const app = autowired(sources, fromSources);
  const made = async (lines, options = {}) => outline(await (await app.open(yaml(...lines), options)).getAsync('it'));

  test.each([
    ['an interface', ['it: ./users#One', PG], 'One(Pg)'],
    ['an interface, through what extends it', ['it: ./users#One', MEMORY], 'One(Memory)'],
    ['a base class', ['it: ./users#Concrete', 'replica: ./stores#Replica'], 'Concrete(Replica)'],
    ['an inherited constructor', ['it: ./users#Child', PG], 'Child(Pg)'],
    ['any spelling of a type', ['it: ./users#Spelt', PG], 'Spelt(Pg, Pg)'],
    ['no namesake or lookalike', ['it: ./users#One', PG, 'a: ./other#Stranger', 'b: ./stores#Lookalike'], 'One(Pg)'],
    ['type arguments', ['it: ./users#Generic', USERS, 'orders: ./stores#OrderRepo'], 'Generic(OrderRepo, Users)'],
    [
      'the awaited result of a factory',
      ['it: ./users#One', 'db: { factory: ./stores#connect }', USERS],
      'One(Pg(Users))',
    ],
    ['a static factory', ['it: ./users#One', 'db: { factory: ./stores#Pool.open }'], 'One(Pg)'],
    [
      'a method',
      ['it: ./users#One', 'pool: ./stores#Pool', "db: { factory: '@pool#connect' }", USERS],
      'One(Pg(Users))',
    ],
    [
      'implements first',
      ['it: ./users#One', PG, 'm: { class: ./stores#Memory, implements: ./types#Store }'],
      'One(Memory)',
    ],
    ['a value by its implements', ['it: ./users#One', 'v: { value: 5, implements: ./types#Ledger }'], 'One(5)'],
    ['no alias that says nothing', ['it: ./users#One', PG, 'again: { alias: pg }'], 'One(Pg)'],
    ['lists', ['it: ./users#Many', PG, MEMORY], 'Many([Pg, Memory], [Pg, Memory], [Pg, Memory])'],
    ['an empty list', ['it: ./users#All'], 'All([])'],
    ['a list that a factory makes', ['it: ./users#All', 'all: { factory: ./stores#shelves }'], 'All([Memory])'],
    ['a rest parameter', ['it: ./users#Rest', PG, MEMORY], 'Rest([Pg, Memory])'],
    [
      'a list by priority and count',
      [
        'it: ./users#All',
        PG,
        'm: { class: ./stores#Memory, priority: 1, count: 2 }',
        'r: { class: ./stores#Replica, count: 0 }',
      ],
      'All([Memory, Memory, Pg])',
    ],
    ['a list without the asker', ['it: ./users#Composite', PG], 'Composite([Pg])'],
    ['a function', ['it: ./users#Later', PG], 'Later(() => Pg)'],
    ['the alias of a function', ['it: ./users#Timed', 'clock: { factory: ./stores#clock }'], 'Timed(() => 7)'],
    ['what there is of the optional', ['it: ./users#Optional', USERS], 'Optional(3, undefined, Users)'],
    ['a default before a required parameter', ['it: ./users#Early', PG], 'Early(3, Pg)'],
    ['the rest beside args by name', ['it: { class: ./users#Mailer, args: { smtpUrl: x } }', PG], 'Mailer(Pg, x, 2)'],
    ['nothing beside a list of args', ['it: { class: ./users#Mailer, args: [a] }', PG], 'Mailer(a, undefined, 2)'],
    ['a name over a type', ["it: { class: ./users#One, args: { store: '@memory' } }", PG, MEMORY], 'One(Memory)'],
    [
      'names without autowire',
      ['it: { class: ./users#Optional, autowire: false, args: { users: u } }', PG],
      'Optional(3, undefined, u)',
    ],
    ['the overload that fits', ['it: ./users#Overloaded', USERS], 'Overloaded(Users)'],
    ['what a wrapper wraps', ['it: { class: ./stores#Pg, wrap: ./users#Cached }', USERS, MEMORY], 'Cached(Users, Pg)'],
    [
      'a generic wrapper',
      ['it: ./users#One', 'pg: { class: ./stores#Pg, wrap: [{ factory: ./users#traced }] }'],
      'One(Pg(true))',
    ],
    [
      'another of the wrapped type',
      ["it: { class: ./stores#Pg, wrap: [{ class: ./users#Fallback, args: { second: '@inner' } }] }", MEMORY],
      'Fallback(Memory, Pg)',
    ],
    [
      'the type that all cases have',
      ['it: ./users#One', 's: { select: b, cases: { a: ./stores#Pg, b: ./users#Composite } }'],
      'One(Composite([]))',
    ],
  ])('gives %s', async (_, lines, expected) => {
    expect(await made(lines)).toBe(expected);
  });

  test('gives a promise', async () => {
    const container = await app.open(yaml('it: ./users#Promised', PG));
    expect(outline(await container.get('it').store)).toBe('Pg');
  });

  test.each(['node:events#EventEmitter', './users#Bus'])(
    'knows a built-in by its module and export, as %s',
    async (name) => {
      const container = await app.open(yaml('it: ./users#Listener', `bus: { class: '${name}', scope: singleton }`));
      expect(container.get('it').bus).toBe(container.get('bus'));
    },
  );

  test('an override keeps the types of what it replaces', async () => {
    expect(await made(['it: ./users#One', PG], { overrides: { pg: 'fake' } })).toBe('One(fake)');
  });

  test('each environment is matched by itself', async () => {
    const config = {
      yaml: yaml('it: ./users#One', PG),
      'test.yaml': 'bindings: { pg: { factory: ./stores#connect }, users: ./stores#Users }',
    };
    expect(outline(await (await app.open(config, { env: 'test' })).getAsync('it'))).toBe('One(Pg(Users))');
  });

  test.each([
    [
      'ambiguous-type',
      ['it: ./users#One', PG, 'store: ./stores#Memory'],
      /store of "it" \(.*users\.(d\.)?ts:\d+:\d+\)/,
      /pg \(.*yaml:4:3\)\n {2}store \(.*yaml:5:3\)[^]*args: \{ store: '@pg' \}/,
    ],
    ['ambiguous-type', ['it: ./users#Optional', PG, MEMORY], /needs Store/, /implements/],
    ['ambiguous-type', ['it: { class: ./stores#Pg, wrap: ./users#Fallback }'], /first .* second/, /first: '@inner'/],
    [
      'unwired',
      ['it: ./users#One', 'a: ./other#Stranger'],
      /store of "it" .* needs Store/,
      /a has another type of that name/,
    ],
    ['unwired', ['it: ./users#Generic', USERS], /orders .* Repo<Order>/, /users has Repo<User>/],
    ['unwired', ['it: ./users#Mailer', PG], /smtpUrl .* string/, /args: \{ smtpUrl: '\$\{SMTP_URL\}' \}/],
    ['unwired', ['it: ./users#Loose', PG], /anything .* any/, /args: \{ anything:/],
    ['unwired', ['it: ./users#Options'], /member url /, /args: \{ url/],
    ['unwired', ['it: ./users#Later'], /needs Store/, /@later\(token\)/],
    ['unwired', ['it: ./users#Overloaded', USERS, PG], /overloads/, /as a list/],
    [
      'unwired',
      ['it: ./users#Concrete', 'pg: { class: ./stores#Pg, wrap: ./users#Cached }', USERS],
      /needs Pg/,
      /wraps/,
    ],
    [
      'unwired',
      ['it: ./users#Concrete', 's: { select: a, cases: { a: ./stores#Pg, b: ./stores#Memory } }'],
      /needs Pg/,
      /./,
    ],
    [
      'unwired',
      ['it: { select: a, cases: { a: ./stores#Users, b: ./users#Concrete } }'],
      /needs Pg/,
      /the case b of "it"/,
    ],
    [
      'unwired',
      ['it: { class: ./users#Mailer, autowire: false, args: { smtpUrl: x } }', PG],
      /store .* not among/,
      /autowire: true/,
    ],
    ['unwired', ["it: { class: 'node:events#EventEmitter', args: { options: 1 } }"], /no declarations/, /as a list/],
    [
      'unknown-key',
      ['it: { class: ./users#Mailer, args: { smtpURL: x } }', PG],
      /no parameter "smtpURL"/,
      /Did you mean smtpUrl/,
    ],
    [
      'unknown-key',
      ['it: { class: ./users#Options, args: { uri: x } }'],
      /no parameter "uri"/,
      /Its parameters are url/,
    ],
    ['cycle', ['it: ./users#Cached', USERS, 'all: ./users#Composite'], /depends on itself/, /\(\) => T/],
    [
      'captive',
      ['it: { class: ./users#One, scope: singleton }', 'pg: { class: ./stores#Pg, scope: scoped }'],
      /hold on/,
      /scoped/,
    ],
    ['export-not-found', ['pg: ./stores#Pgg', 'it: ./users#One'], /Pgg/, /Did you mean/],
  ])('reports %s for %j', async (code, lines, message, hint) => {
    expect(await app.problems(yaml(...lines))).toMatchObject([
      { code, line: 3, message: expect.stringMatching(message), hint: expect.stringMatching(hint) },
    ]);
  });
});

describe('the line to write is in the format of the file, and works', () => {
  const app = autowired(sources);

  test('in properties', async () => {
    const properties = 'it = ./users#One\nit.autowire = true\npg = ./stores#Pg\nmemory = ./stores#Memory\n';
    const [{ hint }] = await app.problems({ properties });
    const container = await app.open({ properties: properties + /write (.* = @\w+)/.exec(hint)[1] });
    expect(outline(container.get('it'))).toBe('One(Pg)');
  });

  test('in JSON', async () => {
    const json = (more) =>
      `{ "bindings": { "it": { "class": "./users#One", "autowire": true${more} }, "pg": "./stores#Pg", "m": "./stores#Memory" } }`;
    const [{ hint }] = await app.problems({ json: json('') });
    const container = await app.open({ json: json(`, ${/"args": \{.*?\}/.exec(hint)[0]}`) });
    expect(outline(container.get('it'))).toBe('One(Pg)');
  });
});

test('a script with neither source nor declarations is named, with the cures', async () => {
  const app = autowired({ 'plain.js': 'export class Plain { constructor(db) { this.db = db; } }' });
  expect(await app.problems(yaml('it: ./plain#Plain'))).toMatchObject([
    {
      code: 'unwired',
      message: expect.stringMatching(/db of "it".*plain\.js/),
      hint: expect.stringMatching(/declaration/),
    },
  ]);
  expect((await app.open(yaml('it: { class: ./plain#Plain, args: { db: 1 } }'))).get('it').db).toBe(1);
});
