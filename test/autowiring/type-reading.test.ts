import { afterEach, beforeEach, describe, expect, jest, test } from '@jest/globals';
import { check } from 'castlist';
import { autowired, outline } from '../support/autowired.js';

beforeEach(() => void jest.spyOn(process, 'emitWarning').mockImplementation(() => undefined));
afterEach(() => jest.restoreAllMocks());

const configOf = (lines) => `bindings:\n${lines.map((it) => `  ${it}\n`).join('')}`;

/** What `it`, which is autowired, is built as, and the doubts about it. Each of `others` is a class, or a whole line. */
async function wire(app, it, ...others) {
  const lines = others.map((name) => (name.includes(':') ? name : `${name.toLowerCase()}: ./main#${name}`));
  const text = configOf([`it: { class: ./main#${it}, autowire: true }`, ...lines]);
  const { notes } = await check({ config: app.path(app.config(text)) });
  const got = Object.values((await app.open(text)).get('it'));
  const names = (value) => (Array.isArray(value) ? `[${value.map(names).join(', ')}]` : value?.constructor.name);
  return { got: got.map((value) => names(value) ?? 'nothing').join(', '), doubts: notes.map(({ message }) => message) };
}

const sure = (got) => ({ got, doubts: [] });
const doubted = (got, pattern) => ({ got, doubts: [expect.stringMatching(pattern)] });

describe.each([
  ['sources', true],
  ['built output', false],
])('from %s', (_, fromSources) => {
  const app = autowired(
    {
      'globals.d.ts': `interface Store<T = import('./main.js').User> { rows?: T[] }
        interface Check {}
        interface AuthCheck extends Check {}
        type Region = string;`,
      'more-globals.ts': `export {}; declare global { interface RateCheck extends AuthCheck {} }`,
      'main.ts': `import { BroadcastChannel } from 'node:worker_threads';
        import * as http from 'node:http';
        import * as https from 'node:https';
        import { Transform, type Writable } from 'node:stream';
        export interface User { name: string }
        export interface Order { id: number }

        export class Repo<T> { declare row: T }
        export function makeRepo<T>(): { row?: T } { return {}; }
        export class UserRows {}
        export class OrderRows {}
        export function userRows(): ReturnType<typeof makeRepo<User>> { return new UserRows(); }
        export function orderRows(): ReturnType<typeof makeRepo<Order>> { return new OrderRows(); }
        export class Rows { constructor(readonly users: ReturnType<typeof makeRepo<User>>, readonly orders: ReturnType<typeof makeRepo<Order>>) {} }
        export class Users extends Repo<User> {}
        export class Orders extends Repo<Order> {}
        export class Repos { constructor(readonly users: InstanceType<typeof Repo<User>>, readonly orders: InstanceType<typeof Repo<Order>>) {} }

        export class Plain implements Store {}
        export class Stores { constructor(readonly users?: Store<User>, readonly orders?: Store<Order>) {} }
        export class Auth implements AuthCheck {}
        export class Rate implements RateCheck {}
        export class Checks { constructor(readonly all: Check[]) {} }
        export function region(): Region { return 'eu'; }
        export class Regional { constructor(readonly region: Region) {} }

        export interface Queue<T> { push?: (item: T) => void }
        export const MAIL = 'mail';
        export class Frozen implements Queue<readonly string[]> {}
        export class Mail implements Queue<typeof MAIL> {}
        export class Queues { constructor(readonly names: Queue<string[]>[], readonly mail: Queue<'mail'>[]) {} }
        export function frozenUsers(): readonly User[] { return []; }
        export function someUsers(): User[] { return [{ name: '' }]; }
        export class Reads { constructor(readonly users: readonly User[]) {} }
        export class Writes { constructor(readonly users?: User[]) {} }

        export class Upper extends Transform {}
        export class Secure extends https.Server {}
        export class Channel extends BroadcastChannel { constructor() { super('a'); this.close(); } }
        export class Host { constructor(readonly sinks: Writable[], readonly targets: EventTarget[], readonly server?: http.Server) {} }
        export class UserCache extends Map<string, User> {}
        export class Caches { constructor(readonly orders: Map<string, Order>[], readonly users: Map<string, User>[]) {} }`,
    },
    fromSources,
  );

  test('the type arguments of typeof tell types apart', async () => {
    const factories = ['a: { factory: ./main#userRows }', 'b: { factory: ./main#orderRows }'];
    expect(await wire(app, 'Rows', ...factories)).toEqual(sure('UserRows, OrderRows'));
    expect(await wire(app, 'Repos', 'Users', 'Orders')).toEqual(sure('Users, Orders'));
  });

  test("a global type has the defaults and bases of the project's declaration", async () => {
    expect(await wire(app, 'Stores', 'Plain')).toEqual(sure('Plain, nothing'));
    expect(await wire(app, 'Checks', 'Auth', 'Rate')).toEqual(sure('[Auth, Rate]'));
  });

  test('a global alias of a primitive still names a service', async () => {
    expect(await wire(app, 'Regional', 'region: { factory: ./main#region }')).toEqual(sure('String'));
  });

  test('a constant stands for its literal, and a readonly array is not a mutable one', async () => {
    expect((await wire(app, 'Queues', 'Frozen', 'Mail')).got).toBe('[], [Mail]');
    expect(await wire(app, 'Reads', 'a: { factory: ./main#someUsers }')).toEqual(sure('[Object]'));
    expect((await wire(app, 'Writes', 'a: { factory: ./main#frozenUsers }')).got).toBe('nothing');
  });

  test("Node's classes have the bases that its types declare", async () => {
    expect(await wire(app, 'Host', 'Upper', 'Secure', 'Channel')).toEqual(sure('[Upper], [Channel], Secure'));
  });

  test('a subclass of a built-in generic class serves only for its own type arguments', async () => {
    expect(await wire(app, 'Caches', 'UserCache')).toEqual(sure('[], [UserCache]'));
  });
});

describe('a mixin', () => {
  const app = autowired(
    {
      'main.ts': `export interface User { name: string }
        export interface Order { id: number }
        export interface Timer { elapsed: number }
        export class Repo<T> { declare row: T }
        type Constructor = new (...args: any[]) => object;
        const Timed = <B extends Constructor>(Base: B) => class extends Base implements Timer { elapsed = 0; };
        const compose = (...bases: Constructor[]): any => bases.reduce((a) => a);
        export class Users extends Timed(Repo<User>) {}
        export class Orders extends Timed(Repo)<Order> {}
        export const Held = Timed(Repo<User>);
        export class Composed extends compose(Repo<User>) {}
        export class Lists { constructor(readonly users: Repo<User>[], readonly orders: Repo<Order>[]) {} }
        export class Timers { constructor(readonly all: Timer[]) {} }`,
    },
    true,
  );

  test('passes on the type arguments of its base, and adds what it implements', async () => {
    expect(await wire(app, 'Lists', 'Users', 'Orders')).toEqual(sure('[Users], [Orders]'));
    expect(await wire(app, 'Timers', 'Users', 'Orders')).toEqual(sure('[Users, Orders]'));
  });

  test('may be held by a constant', async () => {
    const text = configOf(['it: { class: ./main#Lists, autowire: true }', 'held: ./main#Held']);
    expect(outline((await app.open(text)).get('it'))).toMatch(/^Lists\(\[\w*\(0\)\], \[\]\)$/);
  });

  test('that cannot be followed is a doubt for the classes that it is given', async () => {
    expect(await wire(app, 'Lists', 'Composed')).toEqual(doubted('[], []', /users of "it".* passes over "composed"/));
  });
});

describe('a type whose declaration is not read', () => {
  const app = autowired({
    'node_modules/pg/package.json': '{ "name": "pg", "type": "module", "main": "index.js" }',
    'node_modules/pg/index.js': 'export class Pool {}',
    'main.ts': `import type { EventEmitter } from 'node:events';
      import { Pool } from 'pg';
      import type { Base } from './gone.js';
      export interface Order { id: number }
      export class Db extends Pool {}
      export class Emitters { constructor(readonly all: EventEmitter[]) {} }
      export class Auth implements AuthCheck {}
      export class Checks { constructor(readonly all: Check[]) {} }
      export class Plain implements Store {}
      export class Stores { constructor(readonly orders: Store<Order>) {} }
      export class Heir implements Base {}
      export class Orders { constructor(readonly all: Order[]) {} }
      export class Unrelated { constructor(readonly orders: Order[], readonly now?: Date, readonly closers?: Disposable[]) {} }`,
  });

  test.each([
    ['Emitters', 'Db', '[]', /passes over "db".*the declaration of pg#Pool is not read/],
    ['Checks', 'Auth', '[]', /passes over "auth".*the declaration of AuthCheck is not read/],
    ['Orders', 'Heir', '[]', /passes over "heir".*gone\.js, which cannot be found/],
    ['Stores', 'Plain', 'Plain', /"plain" may not be a Store<Order>: the defaults/],
  ])('leaves %s in doubt about %s', async (it, other, got, pattern) => {
    expect(await wire(app, it, other)).toEqual(doubted(got, pattern));
  });

  test('is no doubt for a type that it cannot extend', async () => {
    expect(await wire(app, 'Unrelated', 'Db', 'Auth')).toEqual(sure('[], nothing, nothing'));
  });
});

describe('a type that only the compiler can work out', () => {
  const app = autowired({
    'main.ts': `export interface Plugin { name?: string }
      export interface Handler<E> { handle?: (event: E) => void }
      type Element<T> = T extends (infer E)[] ? E : never;
      type Event = { type: 'paid' } | { type: 'refunded' };
      export class Audit implements Plugin {}
      export class Plugins { constructor(readonly all: Element<Plugin[]>[]) {} }
      export class Paid implements Handler<Extract<Event, { type: 'paid' }>> {}
      export class Refunded implements Handler<Extract<Event, { type: 'refunded' }>> {}
      export class Bus { constructor(readonly all: Handler<Extract<Event, { type: 'paid' }>>[]) {} }`,
  });

  test('is a doubt about the types that it is made from', async () => {
    expect(await wire(app, 'Plugins', 'Audit')).toEqual(doubted('[]', /passes over "audit".*only the compiler/));
  });

  test('is in doubt where it is written twice, and not where its arguments differ', async () => {
    expect(await wire(app, 'Bus', 'Paid', 'Refunded')).toEqual(doubted('[]', /passes over "paid" \([^"]*since/));
  });
});
