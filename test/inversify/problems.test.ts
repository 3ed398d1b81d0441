import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { application } from '../support/behaviour.js';
import { decorated } from '../support/decorated.js';
import { failure } from '../support/project.js';

/** An application whose token `it` is the class It. */
const withClass = (source, { keys = {}, bindings = {}, metadata = false } = {}) =>
  application({
    'classes.js': decorated(`export class Db {}\n${source}`, metadata),
    'castlist.json': { bindings: { it: { class: './classes#It', ...keys }, ...bindings } },
  });
const taking = (parameter) => `@injectable() export class It { constructor(${parameter}) {} }`;

describe('what decorators ask for is checked, and what cannot be honoured is named', () => {
  const cases: [string, string, RegExp, object?][] = [
    [taking(`@inject('dv') db`), 'unknown-token', /"dv"[^]*Did you mean db/, { db: { value: 1 } }],
    [taking('@inject(Db) db'), 'unknown-token', /parameter 1 of It asks for the class Db/],
    [`export class It { @inject('db') db; }`, 'unknown-token', /"db"/],
    [taking('@inject(Db) db'), 'ambiguous-name', /@a, @b/, { a: './classes#Db', b: './classes#Db' }],
    [taking(`@inject('db') db`), 'cycle', /it -> db -> it/, { db: { alias: 'it' } }],
    [`@injectable('Singleton') export class It { @inject('db') db; }`, 'captive', /"db"/, { db: { input: true } }],
    [taking(`@inject('db') @named('main') db`), 'unknown-token', /@named\(main\), and "db.main"/, { db: { value: 1 } }],
    [taking(`@inject(Db) @named('main') db`), 'invalid-value', /@named with the class Db/, { db: './classes#Db' }],
    [taking(`@inject('db') @tagged('main', true) @optional() db`), 'invalid-value', /@tagged/, { db: { value: 1 } }],
    [taking(`@inject(Symbol('dv')) db`), 'unknown-token', /Symbol\(dv\)[^]*Did you mean db/, { db: { value: 1 } }],
    [taking(`@inject(Symbol()) db`), 'invalid-value', /Symbol\(\), which is no token/],
    [taking(`@inject('Factory<Db>') db`), 'unknown-token', /Factory<Db>[^]*identifiers/],
    [
      taking(`@inject(Symbol('db')) a, @inject(Symbol('db')) b`),
      'ambiguous-name',
      /2 of It.*1 of It/,
      { db: { value: 1 } },
    ],
    [taking(`@inject(new LazyServiceIdentifier(() => undefined)) db`), 'invalid-value', /asks for undefined/],
    [taking(`@inject(new LazyServiceIdentifier(() => absent)) db`), 'invalid-value', /absent is not defined/],
    [taking('@unmanaged() db'), 'invalid-value', /@unmanaged/],
    [taking('db: Db'), 'invalid-value', /parameter 1 of It has no @inject/, { db: './classes#Db' }],
    ['export class It { @optional() db; }', 'invalid-value', /property db of It has no @inject/],
    [`const key = Symbol('key'); export class It { @inject('it') [key]; }`, 'invalid-value', /Symbol\(key\)/],
    ['export class It { @preDestroy() end() {} }', 'invalid-value', /@preDestroy, but a transient/],
  ];

  test.each(cases.map(([source, code, words, bindings = {}]) => [source, code, words, bindings] as const))(
    '%s is %s',
    async (source, code, words, bindings) => {
      const error = await failure(withClass(source, { bindings }).container());
      expect(error.problems).toMatchObject([{ code, token: 'it', line: 4 }]);
      expect(error.message).toMatch(words);

      const lazy = await withClass(source, {
        bindings,
        keys: { lazy: true, ...(code === 'captive' && { scope: 'singleton' }) },
      }).container();
      for (const _ of ['at first', 'and again'])
        expect([_, (await failure(lazy.getAsync('it'))).code]).toEqual([_, code]);
    },
  );

  test('the scope of a lazy class must be in the file, as check says beforehand', async () => {
    const app = withClass(`@injectable('Singleton') export class It {}`, { keys: { lazy: true } });
    const expected = [{ code: 'invalid-value', hint: 'Write scope: singleton in the config.' }];
    expect((await failure((await app.container()).getAsync('it'))).problems).toMatchObject(expected);
    expect((await check({ config: app.path('castlist.json') })).problems).toMatchObject(expected);
  });
});

describe('a class as an identifier', () => {
  const user = taking('@inject(Db) public db');
  const dbOf = async (app, options?) => (await app.container(options)).get('it').db;

  test('emitted metadata stands in for @inject, but not for an interface', async () => {
    const options = { metadata: true, bindings: { db: './classes#Db' } };
    expect((await dbOf(withClass(taking('public db: Db'), options))).constructor.name).toBe('Db');
    const error = await failure(withClass(`interface Log {}\n${taking('db: Db, log: Log')}`, options).container());
    expect(error.message).toContain('parameter 2 of It has no @inject');
  });

  test('its own binding goes before that of a subclass', async () => {
    const bindings = { sub: './classes#Sub', db: './classes#Db' };
    const db = await dbOf(withClass(`export class Sub extends Db {}\n${user}`, { bindings }));
    expect(db.constructor.name).toBe('Db');
  });

  test('a subclass that asks for its base gets another subclass', async () => {
    const source = 'export class Sub extends Db {}\nexport class It extends Db { @inject(Db) db; }';
    expect((await dbOf(withClass(source, { bindings: { sub: './classes#Sub' } }))).constructor.name).toBe('Sub');
  });

  test.each([
    './classes#Db',
    './storage/db.js',
    { select: '${KIND}', cases: { real: './classes#Db' } },
    { class: './postgres#Postgres', implements: './classes#Db' },
  ])('it finds the override of %j', async (db) => {
    expect(await dbOf(withClass(user, { bindings: { db } }), { overrides: { db: 'fake' } })).toBe('fake');
  });

  test('it finds an override that is an instance of it', async () => {
    const app = withClass(user, { bindings: { db: './postgres#Postgres' } });
    const db = new (await import(app.path('classes.js'))).Db();
    expect(await dbOf(app, { overrides: { db } })).toBe(db);
  });
});

test('a CommonJS class may be the first to require inversify', async () => {
  const app = application({
    'package.json': {},
    'castlist.properties': 'it = ./it#It',
    'it.js': `exports.It = class It {};\nrequire('inversify').injectable('Singleton')(exports.It);`,
    'main.js': `require('castlist').createContainer().then((it) => console.log(it.get('it') === it.get('it')));`,
  });
  expect(await app.node(['main.js'])).toMatchObject({ status: 0, stdout: 'true\n' });
});
