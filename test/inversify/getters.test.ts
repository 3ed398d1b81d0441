import { describe, expect, jest, test } from '@jest/globals';
import { Container } from 'inversify';
import { application, describeBoth } from '../support/behaviour.js';
import { failure } from '../support/project.js';

const files = {
  'types.js': `export const TYPES = { Db: Symbol('Database'), Job: Symbol('Task'), cache: Symbol('cache') };`,
  'classes.js': `
    export class Command {}
    export class Ping extends Command {}
    export class Quit extends Command {}
    export class Mailer {}
    export class Smtp extends Mailer {}
    export class Outbox extends Mailer {}
    export class Clock {}
    export class Logged { constructor(inner) { this.inner = inner; } }
    export class Report {}
    export class Session {}
    export class Stray {}`,
  'castlist.yaml': `
identifiers:
  db: ['@import(./types#TYPES.Db)', 'Pool<Db>', Legacy]
  job: '@import(./types#TYPES.Job)'
  cache: '@import(./types#TYPES.cache)'
bindings:
  db: { value: db }
  Legacy: { value: namesake }
  cache: { value: cache }
  sweep: { value: sweep, tags: [job] }
  ping: { class: ./classes#Ping, tags: [Command], scope: singleton }
  quit: { class: ./classes#Quit, tags: [Command], scope: singleton, priority: 1 }
  mailer: { select: '\${MAIL:-smtp}', cases: { smtp: ./classes#Smtp, outbox: ./classes#Outbox } }
  clock: { class: ./classes#Clock, wrap: [./classes#Logged] }
  report: { class: ./classes#Report, lazy: true }
  session: { class: ./classes#Session, scope: scoped }`,
};

describeBoth('the getters', files, (it) => {
  const load = async () => ({
    ...(await import(it.app.path('types.js'))),
    ...(await import(it.app.path('classes.js'))),
  });

  test('take strings, symbols and mapped identifiers, on the container and on a scope', async () => {
    const { TYPES } = await load();
    const ids = [TYPES.Db, 'Pool<Db>', Symbol.for('Pool<Db>'), Symbol.for('Legacy'), Symbol('db'), Symbol.for('db')];
    for (const getter of [it.container, it.container.createScope()]) {
      for (const id of ids) {
        expect([getter.has(id), getter.get(id), await getter.getAsync(id)]).toEqual([true, 'db', 'db']);
        expect([getter.getAll(id), await getter.getAllAsync(id)]).toEqual([['db'], ['db']]);
      }
      const commands = ['quit', 'ping'].map(it.container.get);
      expect([getter.getAll(Symbol('Command')), getter.getAll(Symbol.for('Command'))]).toEqual([commands, commands]);
      expect([getter.getAll(TYPES.Job), getter.get(TYPES.Job), getter.getAll('db')]).toEqual([
        ['sweep'],
        'sweep',
        ['db'],
      ]);
      expect(getter.get('Legacy')).toBe('namesake');
    }
  });

  test('take a class, its base, a selected case, and a wrapped or lazy class', async () => {
    const { Ping, Command, Mailer, Smtp, Outbox, Clock, Report, Session } = await load();
    const { container } = it;
    expect(container.get(Ping)).toBe(container.get('ping'));
    expect(container.getAll(Command).map((command) => command.constructor.name)).toEqual(['Ping', 'Quit']);
    expect([container.get(Mailer).constructor, container.has(Smtp), container.has(Outbox)]).toEqual([
      Smtp,
      true,
      false,
    ]);
    expect((await it.open({ MAIL: 'outbox' })).get(Mailer)).toBeInstanceOf(Outbox);
    expect(container.get(Clock).inner).toBeInstanceOf(Clock);
    expect(await container.getAsync(Report)).toBeInstanceOf(Report);
    const scope = container.createScope();
    expect(scope.get(Session)).toBe(scope.get('session'));
  });

  test('refuse what is unbound or ambiguous', async () => {
    const { Command, Stray } = await load();
    const refusal = async (id) => (await failure(() => it.container.get(id))).message;
    expect(await refusal(Command)).toMatch(/ambiguous-name.*the class Command[^]*ping, quit/);
    expect(await refusal(Stray)).toMatch(/unknown-token.*the class Stray/);
    expect(await refusal(Symbol('mailr'))).toMatch(/unknown-token[^]*Did you mean mailer/);
    expect(await refusal(Symbol('cache'))).toMatch(/ambiguous-name.*Symbol\(cache\)/);
    expect((await failure(() => it.container.getAll(Symbol('cache')))).code).toBe('ambiguous-name');
  });

  test('warn once of a symbol or class that finds no members, and never of a string', async () => {
    const { Stray } = await load();
    const emitWarning = jest.spyOn(process, 'emitWarning').mockImplementation(() => {});
    for (const id of [Symbol('Comand'), Symbol('Comand'), Symbol.for('absent'), Symbol(), Stray, 'unheard']) {
      expect(it.container.getAll(id)).toEqual([]);
    }
    const warnings = emitWarning.mock.calls.map(([message]) => message);
    emitWarning.mockRestore();
    const expected = [/Symbol\(Comand\)\. Did you mean Command/, /absent/, /Symbol\(\)/, /the class Stray/];
    expect(warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  });
});

test('getAll of container.inversify finds a tag by a symbol that no decorator asks for', async () => {
  const container = await application(files).container();
  expect(container.inversify.getAll(Symbol('Command'))).toEqual(['quit', 'ping'].map(container.get));
  expect(await container.inversify.getAllAsync(Symbol('job'))).toEqual(['sweep']);
});

describe('with a parent, the getters', () => {
  test("prefer its bindings where a decorator would: to a subclass, and to a symbol's description", async () => {
    const app = application(files);
    const { Mailer, Ping } = await import(app.path('classes.js'));
    const db = Symbol('db');
    const parent = new Container();
    for (const id of [Mailer, Ping, db, Symbol.for('db')]) parent.bind(id).toConstantValue('parent');
    const container = await app.container({ parent });
    expect([Mailer, db, Symbol.for('db')].map((id) => container.get(id))).toEqual(['parent', 'parent', 'db']);
    expect(container.get(Ping)).toBeInstanceOf(Ping);
  });
});
