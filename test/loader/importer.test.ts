import { pathToFileURL } from 'node:url';
import { expect, test } from '@jest/globals';
import { forName } from 'castlist';
import { specifierFor } from '../support/platform.js';
import { failure, project } from '../support/project.js';

class Horse {}
const app = project({
  'castlist.yaml': `
    preload: [./driver]
    bindings:
      horse: ./actors#Horse
      again: actors.Horse
      events: node:events#Horse
      later: { class: ./later#Horse, lazy: true }`,
  'driver.js': 'not run',
  'actors.ts': 'not run',
  'later.js': 'not run',
  '100% #1/odd.js': 'not run',
  'old.cjs': 'not run',
});
const roots = [app.folder];

test('the importer gets each module once, the preloads first and a lazy one when it is needed', async () => {
  const asked = [];
  const container = await app.container({ importer: async (it) => (asked.push(it), { Horse }) });
  expect(asked).toEqual([specifierFor(app.path('driver.js')), specifierFor(app.path('actors.ts')), 'node:events']);
  expect(await container.getAsync('later')).toBeInstanceOf(Horse);
  expect(asked.slice(3)).toEqual([specifierFor(app.path('later.js'))]);
});

test('a lazy import that failed is tried again', async () => {
  let failures = 1;
  const importer = async (it) =>
    it.endsWith('later.js') && failures-- ? Promise.reject(new Error('busy')) : { Horse };
  const container = await app.container({ importer });
  expect((await failure(container.getAsync('later'))).code).toBe('module-failed');
  expect(await container.getAsync('later')).toBeInstanceOf(Horse);
});

test('a path that import would misread comes as a URL', async () => {
  const modules = { [pathToFileURL(app.path('100% #1/odd.js')).href]: { Horse } };
  expect(await forName('./100% #1/odd#Horse', { roots, importer: async (it) => modules[it] })).toBe(Horse);
});

test.each([
  ['the class itself', Horse],
  ['an object of exports', { Horse }],
  ['compiled exports', { __esModule: true, default: Horse, other: 1 }],
])('it may give what require gives: %s', async (_, exports) => {
  expect(await forName('./old', { roots, importer: async () => exports })).toBe(Horse);
});

test('a module that is not on disk is offered to it as written', async () => {
  const cause = new Error('unknown');
  const importer = async (it) => (it === './bundled' ? { Horse } : Promise.reject(cause));
  expect(await forName('./bundled#Horse', { roots, importer })).toBe(Horse);
  expect(await failure(forName('./other#Horse', { roots, importer }))).toMatchObject({
    code: 'module-not-found',
    cause,
  });
});

test('what it throws is the cause', async () => {
  const cause = new Error('no');
  const importer = () => {
    throw cause;
  };
  expect(await failure(forName('./actors#Horse', { roots, importer }))).toMatchObject({ code: 'module-failed', cause });
});
