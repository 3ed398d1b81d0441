import { inspect } from 'node:util';
import { expect, test } from '@jest/globals';
import { describeBoth, lineOf } from '../support/behaviour.js';
import { failure } from '../support/project.js';

const config = `
bindings:
  app: { class: ./parts#Holder, args: ['@all(route)'], scope: singleton }
  route: { class: ./parts#Holder, args: ['@clock', '@db'], tags: [route] }
  clock: ./parts#Holder
  db: { class: ./parts#Part, args: [db] }
  slowApp: { class: ./parts#Holder, args: ['@slow'] }
  slow: { factory: ./parts#connect, args: [slow], scope: singleton }
  noInit: { class: ./parts#Holder, init: open }
  noDispose: { class: ./parts#Holder, dispose: end, scope: singleton }
  hasty: { class: ./more#Hasty, args: ['@later(route)'] }
  hen: { class: ./more#Hasty, args: ['@later(egg)'], scope: singleton }
  egg: { class: ./parts#Holder, args: ['@hen'], scope: singleton }
  endless: { class: ./more#Hasty, args: ['@later(endless)'] }
  lost: { class: ./more#Hasty, args: ['@lookup(route)'] }
  needy: ./more#Needy
  heir: ./more#Heir
  content: ./more#Content
  given: { class: ./more#Needy, args: [null] }
`;

const more = `
export class Hasty { constructor(get) { get(); } }
export class Needy { constructor(db, log) { db.query(log); } }
export class Heir extends Needy {}
export class Content extends Needy { constructor(db = null) { super(db); } }`;

describeBoth('failures', { 'castlist.yaml': config, 'more.js': more }, (it) => {
  test.each(['get', 'getAsync'])('%s gives the path, the line and the cause', async (method) => {
    const cause = it.world.fail('new db');
    const error = await failure(() => it.container[method]('app'));
    const line = lineOf(config, '  db:');
    expect(error.problems).toMatchObject([{ code: 'build-failed', token: 'db', path: ['app', 'route', 'db'], line }]);
    expect(error.cause).toBe(cause);
    expect(error.problems[0].cause).toBe(cause);
    expect(error.message).toMatch(new RegExp(`castlist.yaml:${line}:\\d+ build-failed: .*new db failed`));
    expect(error.message).toContain('app -> route -> db');
  });

  test('a misspelt token gets a guess', async () => {
    expect((await failure(() => it.container.get('clokc'))).problems[0].hint).toMatch(/^Did you mean clock\?/);
  });

  test('callers who share a failure each get their own path', async () => {
    it.world.fail('init slow');
    const errors = await Promise.all(['slow', 'slowApp'].map((name) => failure(it.container.getAsync(name))));
    expect(errors.map(({ problems }) => problems[0].path)).toEqual([['slow'], ['slowApp', 'slow']]);
  });

  test.each([['text'], [null], [0], [Object.create(null)], [Symbol('odd')]])('%p may be thrown', async (thrown) => {
    it.world.fail('new db', thrown);
    const { problems } = await failure(() => it.container.get('db'));
    expect([problems[0].code, problems[0].cause]).toEqual(['build-failed', thrown]);
  });

  test('a constructor that throws is tried again', async () => {
    it.world.fail('new db');
    await failure(() => it.container.get('app'));
    it.world.mend('new db');
    expect(it.container.get('app')).toBeInstanceOf(it.Holder);
  });

  test('a misnamed init or dispose method shows as the object is built', async () => {
    expect((await failure(() => it.container.get('noInit'))).message).toMatch(/build-failed.*no method open/);
    expect((await failure(() => it.container.get('noDispose'))).message).toMatch(/build-failed.*no method end/);
  });

  test('the path goes on through a @later that a constructor calls', async () => {
    const cause = it.world.fail('new db');
    const { problems } = await failure(() => it.container.get('hasty'));
    expect(problems).toMatchObject([{ code: 'build-failed', token: 'db', path: ['hasty', 'route', 'db'], cause }]);
  });

  test.each(['hen', 'egg', 'endless'])('a constructor that closes a cycle with @later is told so: %s', async (name) => {
    expect((await failure(() => it.container.get(name))).code).toBe('cycle');
    expect((await failure(it.container.getAsync(name))).code).toBe('cycle');
  });

  test('any other problem that a constructor meets is the cause of its failure', async () => {
    const { problems } = await failure(() => it.container.get('lost'));
    expect(problems).toMatchObject([{ code: 'build-failed', token: 'lost', cause: { code: 'unknown-token' } }]);
  });

  test.each(['needy', 'heir'])('%s plainly needs arguments, and gets a hint', async (name) => {
    expect((await failure(() => it.container.get(name))).problems[0].hint).toMatch(/takes 2 arguments.*args/);
  });

  test.each(['given', 'content'])('%s fails for another reason, and gets none', async (name) => {
    expect(inspect((await failure(() => it.container.get(name))).problems)).not.toContain('hint');
  });
});
