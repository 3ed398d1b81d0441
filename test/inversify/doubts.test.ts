import { expect, test } from '@jest/globals';
import { check } from 'castlist';
import { application } from '../support/behaviour.js';
import { decorated } from '../support/decorated.js';
import { typedProject } from '../support/typed.js';

const bindings = { redisCache: { value: 1 }, ping: { value: 2, tags: ['command'] }, 'weapon.light': { value: 3 } };

async function notesOf(decorators, { identifiers = {}, keys = {} } = {}) {
  const app = application({
    'classes.js': decorated(`export class RedisCache {}
      export const CACHE = Symbol('RedisCache');
      @injectable() export class It { constructor(${decorators} it) {} }`),
    'castlist.json': { identifiers, bindings: { it: { class: './classes#It', ...keys }, ...bindings } },
  });
  const { problems, notes } = await check({ config: app.path('castlist.json') });
  expect(problems).toEqual([]);
  return notes.map(({ message }) => message);
}

test.each([
  ['@inject(CACHE) @optional()', /parameter 1 of It asks for Symbol\(RedisCache\) and gets nothing.*token redisCache/],
  [`@inject('IRedisCache') @optional()`, /identifiers: \{ redisCache: 'IRedisCache' \}/],
  ['@inject(RedisCache) @optional()', /the class RedisCache.*token redisCache/],
  [`@inject('command') @optional()`, /tag command/],
  [`@inject('weapon') @named('Light') @optional()`, /weapon.Light: \{ alias: weapon.light \}/],
  [`@multiInject(Symbol.for('Commands')) @optional()`, /an empty list.*tag command/],
  [`@multiInject(Symbol('Plugin'))`, /an empty list.*tags: \[Plugin\]/],
])('%s, which finds nothing, is a doubt', async (decorators, message) => {
  expect(await notesOf(decorators)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [`@inject(Symbol('Metrics')) @optional()`, {}],
  [`@multiInject(Symbol('Plugin')) @optional()`, {}],
  [`@multiInject('plugin')`, {}],
  ['@inject(CACHE) @optional()', { identifiers: { redisCache: '@import(./classes#CACHE)' } }],
  ['@inject(CACHE) @optional()', { keys: { args: ['@optional(other)'] } }],
])('%s is no doubt with %j', async (decorators, options) => {
  expect(await notesOf(decorators, options)).toEqual([]);
});

test('check --types names an unbound @optional() whose parameter cannot be undefined', async () => {
  const files = {
    'shop.ts': `import { inject, injectable, optional } from 'inversify';
      @injectable() export class Shop { constructor(@inject('cache') @optional() readonly cache: Map<string, string>) {} }`,
    'castlist.yaml': 'bindings: { shop: ./shop#Shop }',
  };
  const app = typedProject(files, 6, { experimentalDecorators: true }).link('inversify');
  const { status, stdout, stderr } = await app.cli(['check', '--types']);
  expect(status).toBe(1);
  expect(stdout + stderr).toMatch(/argument 1 of Shop must be Map.*@optional\(\).*"cache" is not bound/);
});
