import { pathToFileURL } from 'node:url';
import { expect, test } from '@jest/globals';
import { className, configFile, configObject, createContainer, propertiesFile, staticFactory } from 'castlist';
import { classOf, farm } from '../support/farm.js';
import { failure } from '../support/project.js';

test('every provider binds, and a later one overrides an earlier one', async () => {
  const app = farm({
    'a.conf': 'c = actors.Pony\nd = ./poison',
    'b.json': '{"bindings": {"d": "actors.Saddle",}, } // Done.',
  });
  const container = await createContainer({
    providers: [
      staticFactory({ a: () => new Date(0), b: () => 1 }, { tags: 'all' }),
      className({ b: 'actors.Buffalo', c: './poison' }, { tags: 'all' }),
      propertiesFile(app.path('a.conf')),
      configFile(pathToFileURL(app.path('b.json'))),
      configObject({ bindings: { d: { tags: ['all'] }, e: { class: Map, tags: ['all'] } } }),
    ],
  });
  expect(container.getAll('all').map(classOf)).toEqual(['Date', 'Buffalo', 'Pony', 'Saddle', 'Map']);
});

test('a properties file of any extension has overlays', async () => {
  const app = farm({ 'a.conf': 'horse = actors.Horse', 'a.small.conf': 'horse = actors.Pony' });
  const container = await createContainer({ providers: [propertiesFile(app.path('a.conf'))], env: 'small' });
  expect(classOf(container.get('horse'))).toBe('Pony');
});

test('an object passes on instances and objects with methods as they are', async () => {
  const [date, logger] = [new Date(), { log() {} }];
  const bindings = { it: { value: { date, logger, sum: '@sum' } }, sum: () => 3 };
  const it = (await createContainer({ providers: [configObject({ bindings })] })).get('it');
  expect(it.date).toBe(date);
  expect(it.logger).toBe(logger);
  expect(it.sum).toBe(3);
});

test('a problem in code points to the line that made the provider', async () => {
  const app = farm({
    'main.js': `import { className, createContainer } from 'castlist';
      const provider = className({ horse: './actors#Hrose' });
      await createContainer({ providers: [provider] }).catch((it) => console.log(it.message));`,
  }).link('castlist');
  expect((await app.node(['main.js'])).stdout).toMatch(/^main\.js:2:\d+ export-not-found[^]*Did you mean Horse/);
});

test("a user's provider is given the environments, and asked again at a reload", async () => {
  const rows = { base: './actors#Horse', small: './actors#Pony' };
  const table = {
    name: 'table',
    environments: ['small'],
    load: async ({ env }) => ({ bindings: { horse: rows[env.at(-1) ?? 'base'] } }),
  };
  const app = farm({ 'castlist.yaml': 'bindings: { horse: ./poison }' });
  expect(classOf((await app.container({ providers: [table] })).get('horse'))).toBe('Horse');
  expect((await failure(app.container({ providers: [table], env: 'big' }))).code).toBe('unknown-environment');

  const container = await app.container({ providers: [table], env: 'small' });
  expect(classOf(container.get('horse'))).toBe('Pony');
  rows.small = './actors#Buffalo';
  await container.reload();
  expect(classOf(container.get('horse'))).toBe('Buffalo');
});

test("a user's provider that never finishes is named, and does not end the process in silence", async () => {
  const app = farm({
    'main.js': `import { createContainer } from 'castlist';
      const providers = [{ name: 'table', load: () => new Promise(() => {}) }];
      createContainer({ providers }).catch((it) => console.log(it.message));`,
  }).link('castlist');
  expect((await app.node(['main.js'])).stdout).toMatch(/^table file-not-found: .*never finishes/);
});

test("a user's provider that fails is named, with its cause", async () => {
  const cause = new Error('no connection');
  const providers = [
    { name: 'table', load: () => Promise.reject(cause) },
    { name: 'mute', load() {} },
    { name: 'sloppy', load: () => ({ bindings: { a: { vaule: 1 }, b: { alias: 'lost' } } }) },
  ];
  expect((await failure(createContainer({ providers }))).problems).toMatchObject([
    { code: 'file-not-found', file: 'table', cause },
    { code: 'invalid-value', file: 'mute' },
    { code: 'unknown-key', file: 'sloppy', token: 'a' },
  ]);
});

test.each([
  ['no factories', () => staticFactory(undefined)],
  ['a class in place of the factories', () => staticFactory(class {})],
  ['a Map of names', () => className(new Map([['a', 'b']]))],
  ['a class that failed to import', () => configObject({ bindings: { a: { class: undefined } } })],
  ['a list in place of a config', () => configObject([])],
  ['no path', () => configFile(undefined)],
])('%s is an invalid value', async (_, provider) => {
  expect((await failure(() => createContainer({ providers: [provider()] }))).code).toBe('invalid-value');
});

test('a class that is given as a factory is refused before anything is built', async () => {
  const { problems } = await failure(createContainer({ providers: [staticFactory({ horse: class Horse {} })] }));
  expect(problems).toMatchObject([{ code: 'not-constructible', token: 'horse' }]);
});
