import { beforeAll, describe, expect, test } from '@jest/globals';
import { TRIED } from '../support/inversify-versions.js';
import { matrix } from '../support/matrix.js';
import { ARMOURY, inversifyApp, migrate } from '../support/migration.js';

const NINJA = 'ninja: { class: ./services#Ninja,';
const ARGS = ['@weapon.heavy', '@weapon.light', '@all(Plugin)', '@Db'];
const withArgs = (changes) => `${NINJA} args: ${JSON.stringify(Object.assign([...ARGS], changes))},`;

/** An edit of the config, the token at fault, and what must be said of it. */
const SEEDS = {
  'another class': ['#SystemClock', '#Metrics', 'Clock', 'the class SystemClock in the source, but the class Metrics'],
  'another lifetime': [
    'Db: ./services#Db',
    'Db: { class: ./services#Db, scope: transient }',
    'Db',
    'singleton in the source, but transient',
  ],
  'another parameter': [
    NINJA,
    withArgs({ 1: '@weapon.heavy' }),
    'ninja',
    'parameter 2 gets weapon (named light) in the source, but weapon.heavy',
  ],
  'another property': [
    NINJA,
    `${NINJA} props: { clock: '@Db' },`,
    'ninja',
    'the property clock gets Clock in the source, but Db',
  ],
  'another order': [
    'Audit, tags',
    'Audit, priority: 1, tags',
    'Plugin',
    '[Metrics, Audit] in the source, but [audit, metrics]',
  ],
  'another value': ['5432', '5433', 'port', 'a value in both, but not the same'],
  'a missing member': ['Audit, tags: [Plugin]', 'Audit', 'Plugin', '[Metrics, Audit] in the source, but [metrics]'],
  'a member twice': ['Audit, tags', 'Audit, count: 2, tags', 'Plugin', 'but [metrics, audit, audit]'],
  'a missing binding': [/ {2}ninja:.*\n/, '', 'ninja', 'the config does not have it'],
  'a missing dependency': [/ {2}Clock:.*\n/, '', 'Clock', 'the config does not have it'],
  'a missing parameter': [
    NINJA,
    `${NINJA} args: ${JSON.stringify(ARGS.slice(0, 3))},`,
    'ninja',
    'parameter 4 gets Db in the source, but nothing',
  ],
  'an optional parameter that is now bound': [
    '  port:',
    '  log: { value: 1 }\n  port:',
    'ninja',
    'parameter 5 gets nothing in the source, but log',
  ],
  'one more property': [NINJA, `${NINJA} props: { extra: 1 },`, 'ninja', 'the property extra gets nothing'],
  'a getter for a service': [NINJA, withArgs({ 3: '@later(Db)' }), 'ninja', 'but later(Db)'],
  'another alias': ['alias: Db', 'alias: Clock', 'store.Order', 'gives Db in the source, but Clock'],
  'a copy of an exported object': ["'@import(./settings#settings)'", '{ retries: 3 }', 'settings', 'not the same'],
  'a wrapper': [
    'Db: ./services#Db',
    'Db: { class: ./services#Db, wrap: [./services#Audit] }',
    'Db',
    'but the class Audit',
  ],
  'one more call': [
    'Db: ./services#Db',
    'Db: { class: ./services#Db, calls: [{ open: [] }] }',
    'Db',
    'open in the source, but open, open',
  ],
  'an identifier that leads elsewhere': [
    'store.Order: store<Order>',
    'Clock: store<Order>',
    'Clock',
    'gives Db in the source, but Clock',
  ],
};

describe.each(matrix(TRIED, ['6.2']))('--check against inversify %s', (version) => {
  let app, written;
  const check = (text, name) =>
    migrate(app.write({ [name]: text }), ['./src/container#container', '--check', '--out', name]);
  beforeAll(async () => {
    app = inversifyApp(version, ARMOURY);
    await migrate(app, ['./src/container#container']);
    written = app.read('castlist.yaml');
  });

  test('an edit that changes nothing is no difference, and the file is not touched', async () => {
    const edited = written.replace(NINJA, withArgs({})).replace('  metrics:', '  stats:');
    expect(await check(edited, 'castlist.yaml')).toMatchObject({ status: 0, differences: [] });
    expect(app.read('castlist.yaml')).toBe(edited);
  });

  // Each version is tried on the five kinds that are promised, and one on all.
  const seeds = Object.entries(SEEDS).slice(0, version === '6.2' ? matrix(Infinity, 5) : 5);
  test.each(seeds)('it finds %s', async (_, [from, to, token, words]) => {
    const edited = written.replace(from, to);
    expect(edited).not.toBe(written);
    const { status, differences } = await check(edited, 'edited.yaml');
    expect(differences).toContainEqual({ token, message: expect.stringContaining(words) });
    expect(status).toBe(1);
  });
});

test('--check finds a singleton that was moved by hand while the old container still needs it', async () => {
  const app = inversifyApp('8', {
    container: `
      @injectable() export class Db {}
      export const container = new Container();
      container.bind('db').to(Db).inSingletonScope();
      container.bind('orders').toDynamicValue(() => ({ db: container.get('db') }));`,
  }).write({ 'castlist.yaml': 'bindings:\n  db: { class: ./src/container#Db, scope: singleton }' });
  expect(await migrate(app, ['./src/container#container', '--check'])).toMatchObject({
    status: 1,
    left: [{ id: 'orders' }],
    differences: [
      { token: 'db', message: 'it would exist twice, since orders gets the singleton of the old container' },
    ],
  });
});
