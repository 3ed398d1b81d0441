import { mkdirSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { DiskView, reading, ReadLog, Sources } from '../support/reader.js';

const texts = (types) => types.map((it) => it.text);

describe('a type is known by its declaration', () => {
  const { parameters, value, type } = reading({
    'types.ts': `
      export interface Repo<T> { find(): T }
      export interface User {}
      export interface User extends Named {}
      export interface Named {}
      export interface Order {}
      export type Users = Repo<User>;
      export type Maybe<T> = T | undefined;
      export type Lazy<T> = () => T;
      export type Clock = () => Date;
      export type Timer = () => Date;
      export type Env = Record<string, string>;
      export type Headers = Record<string, string>;
      export enum Kind { A, B }
      export type Both = User & Order;
      export type Json = string | Json[] | { [key: string]: Json };
      export function makeDb() { return { query() {} }; }
      export type Db = ReturnType<typeof makeDb>;
      export const settings = { port: 1 };
      export type Settings = typeof settings;`,
    'other.ts': 'export interface User {}',
    'a.ts': `
      import type { Repo, User, Order, Users, Maybe, Lazy, Clock, Timer, Env, Headers, Both, Json, Db, Settings, Kind } from './types';
      import { settings } from './types';
      import type { User as Namesake } from './other.js';
      export class A {
        constructor(user: User, namesake: Namesake, users: Repo<User>, aliased: Users, orders: Repo<Order>,
          maybe: Maybe<User>, nullable: User | null, perhaps: Repo<User | undefined>, lazy: Lazy<User>, clock: Clock, timer: Timer,
          env: Env, headers: Headers, both: Both, a: Repo<Kind.A>, b: Repo<Kind.B>, json: Json, db: Db, named: Settings, direct: typeof settings,
          list: User[], frozen: readonly User[], generic: Array<User>, later: () => User, promised: Promise<User>) {}
      }`,
  });
  const it = parameters('a.ts#A');

  test('and not by its name or shape', () => {
    const distinct = [
      it.user,
      it.namesake,
      it.users,
      it.orders,
      it.perhaps,
      it.clock,
      it.timer,
      it.a,
      it.b,
      it.env,
      it.headers,
    ];
    expect(distinct.filter(({ kind }) => kind === 'unread')).toEqual([]);
    expect(new Set(distinct.map(({ id }) => id)).size).toBe(distinct.length);
  });

  test('through plain aliases, and without undefined and null', async () => {
    expect([it.aliased.id, (await type('./types#Users')).id]).toEqual([it.users.id, it.users.id]);
    expect([it.maybe.id, it.nullable.id]).toEqual([it.user.id, it.user.id]);
    expect(it.users.text).toBe('Repo<User>');
  });

  test('with the bases of every declaration that merges, and both sides of an intersection', () => {
    expect(texts(it.user.supertypes)).toEqual(['Named']);
    expect(texts(it.both.supertypes)).toEqual(['User', 'Named', 'Order']);
  });

  test('within arrays, functions and promises', () => {
    const within = [it.list.item, it.frozen.item, it.generic.item, it.promised.value];
    for (const one of [...within, it.later.signature.returns, it.lazy.signature.returns])
      expect(one.id).toBe(it.user.id);
  });

  test('by the function or constant that it is taken from', () => {
    expect(it.db.id).toBe(value('types.ts#makeDb').signatures[0].result.id);
    expect(it.named.id).toBe(it.direct.id);
  });

  test('also if it is recursive', () => {
    expect(it.json).toMatchObject({ kind: 'union', text: 'Json' });
  });
});

describe('built code', () => {
  const built = {
    'dist/db.js': 'export class Db {}',
    'dist/db.d.ts': 'export declare class Db {}',
    'dist/app.js': 'export class App { constructor(db) {} }',
    'dist/app.d.ts': `import type { Db } from '@/db'; export declare class App { constructor(db: Db); }`,
    'tsconfig.json': { compilerOptions: { outDir: 'dist', paths: { '@/*': ['./src/*'] } }, include: ['src'] },
  };
  const sources = {
    'src/db.ts': 'export class Db {}',
    'src/app.ts': `import { Db } from './db.js'; import type { Db as Same } from '#db'; export class App { constructor(db: Db, same: Same) {} }`,
    'package.json': { type: 'module', imports: { '#db': './dist/db.js' } },
  };

  test('is read from its declarations', () => {
    const { parameters, value } = reading(built);
    expect(parameters('dist/app.js#App').db.id).toBe(value('dist/db.js#Db').type.id);
  });

  test('is one with its source, where that is at hand', () => {
    const { parameters, value } = reading({ ...built, ...sources });
    const { db, same } = parameters('src/app.ts#App');
    expect([same.id, value('dist/db.js#Db').type.id]).toEqual([db.id, db.id]);
  });

  test('is one with its source by its source map, without a tsconfig', () => {
    const { value } = reading({
      'src/db.ts': 'export class Db {}',
      'out/db.js': 'export class Db {}',
      'out/db.js.map': { sources: ['../src/db.ts'] },
    });
    expect(value('out/db.js#Db').id).toBe(value('src/db.ts#Db').id);
  });

  test('with neither gives the names of parameters, and says why it gives no types', () => {
    const { parameters } = reading({ 'app.js': built['dist/app.js'] });
    expect(parameters('app.js#App').db).toMatchObject({
      kind: 'unread',
      reason: expect.stringMatching(/app\.js has neither a \.ts source nor a \.d\.ts/),
      cure: expect.stringContaining('"declaration": true'),
    });
  });
});

test.each([
  ['built', { 'core/dist/index.js': '', 'core/dist/index.d.ts': 'export declare class Db {}' }],
  ['not built', {}],
])('a workspace that is %s is one with its sources, behind its link', (_, output) => {
  const { app, parameters } = reading({
    ...output,
    'core/package.json': { name: '@shop/core', exports: { types: './dist/index.d.ts', default: './dist/index.js' } },
    'core/tsconfig.json': { compilerOptions: { outDir: 'dist', rootDir: 'src' } },
    'core/src/index.ts': 'export class Db {}',
    'a.ts': `import { Db } from '@shop/core'; import { Db as Same } from './core/src'; export class A { constructor(db: Db, same: Same) {} }`,
  });
  mkdirSync(app.path('node_modules/@shop'), { recursive: true });
  symlinkSync(app.path('core'), app.path('node_modules/@shop/core'), 'junction');
  const { db, same } = parameters('a.ts#A');
  expect(db).toMatchObject({ kind: 'object', id: same.id });
});

test('paths are those of the referenced project that has the file', () => {
  const { parameters, value } = reading({
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }] },
    'tsconfig.node.json': { include: ['tools'], compilerOptions: { paths: { '@/*': ['./tools/*'] } } },
    'tsconfig.app.json': { include: ['src'], compilerOptions: { paths: { '@/*': ['./src/*'] } } },
    'tools/db.ts': 'export class Db {}',
    'src/db.ts': 'export class Db {}',
    'src/a.ts': `import { Db } from '@/db'; export class A { constructor(db: Db) {} }`,
  });
  expect(parameters('src/a.ts#A').db.id).toBe(value('src/db.ts#Db').type.id);
});

describe('what has no declarations of its own is known by its module and export', () => {
  const { app, reader, parameters, value, type } = reading({
    'node_modules/pg/package.json': { name: 'pg', main: 'lib' },
    'node_modules/pg/lib/index.js': 'module.exports = make();',
    'node_modules/@types/pg/index.d.ts': 'export declare class Pool { constructor(options: object) }',
    'a.ts': `
      import pg, { Pool } from 'pg';
      import Emitter, { EventEmitter } from 'events';
      import { URL as NodeUrl } from 'node:url';
      export class A { constructor(pool: Pool, dotted: pg.Pool, emitter: EventEmitter, whole: Emitter, url: URL, same: NodeUrl) {} }
      export class Bus extends Emitter<{ ready: [] }> {}`,
  });
  const it = parameters('a.ts#A');

  test('in a package', async () => {
    const pool = reader.value({ specifier: 'pg', file: app.path('node_modules/pg/lib/index.js') }, ['Pool']);
    expect(pool).toMatchObject({ kind: 'external', name: 'pg#Pool' });
    for (const one of [it.pool, it.dotted, await type('pg#Pool')]) expect(one.id).toBe(pool.type.id);
  });

  test('in Node, with its bases', () => {
    expect(it.whole.id).toBe(it.emitter.id);
    expect(it.same.id).toBe(it.url.id);
    const stream = reader.value({ specifier: 'node:stream' }, ['PassThrough']);
    for (const one of [stream, value('a.ts#Bus')])
      expect(one.type.supertypes.map(({ id }) => id)).toContain(it.emitter.id);
    expect(value('a.ts#Bus').signatures).toEqual([]);
  });
});

describe('what cannot be read is said so, with its place', () => {
  const doubling = Array.from({ length: 40 }, (_, n) => `type D${n + 1}<T> = D${n}<D${n}<T>>;`).join('\n');
  const { parameters, value } = reading({
    'broken.ts': 'export class {{{',
    'ring.ts': `export * from './round'; export { Loop } from './round'; export interface Here {}`,
    'round.ts': `export * from './ring'; export { Loop } from './ring';`,
    'x.ts': 'export interface Twice {}',
    'y.ts': 'export interface Twice {}',
    'both.ts': `export * from './x'; export * from './y';`,
    'a.ts': `import { Broken } from './broken';
      import { Gone } from './gone';
      import { Loop, Absent, Here } from './round';
      import { Twice } from './both';
      type Self = Self; type Growing<T> = Growing<T[]>; interface D0<T> {} ${doubling}
      interface Endless<T> extends Endless<T[]> {}
      export class A {
        constructor(broken: Broken, gone: Gone, loop: Loop, absent: Absent, twice: Twice, self: Self, growing: Growing<1>,
          doubled: D40<1>, held: D0<Gone>, here: Here, endless: Endless<1>) {}
      }
      export class Mixed extends mixin(A) {}
      export class Own extends Own {}`,
  });
  const it = parameters('a.ts#A');

  test.each([
    ['broken', /broken\.ts does not parse/],
    ['gone', /a\.ts imports \.\/gone, which cannot be found/],
    ['held', /a\.ts imports \.\/gone, which cannot be found/],
    ['loop', /leads back to itself/],
    ['absent', /round\.ts does not export Absent/],
    ['twice', /two exports named Twice/],
    ['self', /refers to itself/],
    ['growing', /refers to itself/],
    ['doubled', /nested too deeply/],
  ])('%s', (name, reason) => {
    expect(it[name]).toMatchObject({ kind: 'unread', reason: expect.stringMatching(reason) });
    expect(it[name].at.line).toBeGreaterThan(0);
  });

  test('a base that is computed, or the class itself', () => {
    expect(value('a.ts#Mixed').signatures.reason).toBe('mixin(A) is a base that only running would make');
    expect(value('a.ts#Own').signatures.reason).toBe('Own extends itself');
  });

  test('while a ring that has an answer gives it', () => {
    expect(it.here.text).toBe('Here');
    expect(it.endless.supertypes[0].text).toBe('Endless<1[]>');
  });
});

test('a file behind a link is one with its target, also in a crowded folder', () => {
  const files = Array.from({ length: 20 }, (_, index) => [`c${index}.ts`, 'export class C {}']);
  const { app, value } = reading(Object.fromEntries(files));
  symlinkSync(app.path('c19.ts'), app.path('link.ts'));
  const ids = files.map(([name]) => value(`${name}#C`).id);
  expect(new Set(ids).size).toBe(20);
  expect(value('link.ts#C').id).toBe(ids[19]);
});

test('barrels that all pass each other on are no maze', () => {
  const stars = Array.from({ length: 20 }, (_, index) => `export * from './b${index}';`).join('');
  const files = Array.from({ length: 20 }, (_, index) => [`b${index}.ts`, `${stars} export class C${index} {}`]);
  expect(reading(Object.fromEntries(files)).value('b0.ts#C19')).toMatchObject({ kind: 'class', name: 'C19' });
});

test('a later reader sees edits and unsaved texts, and each knows the files that it read', async () => {
  const { app } = reading({ 'a.ts': `export { B } from './b';`, 'b.ts': 'export class B {}', 'c.ts': '' });
  const unsaved = new Map();
  const sources = await Sources.open();
  const signature = (reader = sources.reader()) => reader.value({ file: app.path('a.ts') }, ['B']).signatures[0].text;

  expect(signature()).toBe('new B()');
  app.write({ 'b.ts': 'export class B { constructor(a: 1) {} }' });
  expect(signature()).toBe('new B(a: 1)');
  unsaved.set(app.path('b.ts'), 'export class B { constructor(a: 2) {} }');
  const log = new ReadLog();
  const reader = sources.reader(new DiskView(unsaved, log));
  expect(signature(reader)).toBe('new B(a: 2)');
  expect(log.reads.filter(({ aspect }) => aspect === 'content').map(({ path }) => path)).toEqual([
    app.path('a.ts'),
    app.path('b.ts'),
  ]);
});
