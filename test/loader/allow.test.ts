import { symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from '@jest/globals';
import { check, configObject, createContainer, forName } from 'castlist';
import { installed, lookUp } from '../support/names.js';
import { specifierFor } from '../support/platform.js';
import { failure, project } from '../support/project.js';

const X = 'export class X {}';
const index = { 'index.js': 'exports.X = class X {};' };
const imports = {
  '#ok': './safe/ok.js',
  '#secret': './secret/x.js',
  '#shell': 'child_process',
  '#pg': 'pg',
  '#other': 'other',
};
const app = project({
  'app/package.json': { type: 'module', imports },
  'app/tsconfig.json': { compilerOptions: { paths: { '~/*': ['./*'] } } },
  ...Object.fromEntries(
    [
      'app/safe/ok',
      'app/safe/deep/index',
      'app/safe/private/x',
      'app/safe/(admin)/x',
      'app/safer/x',
      'app/secret/x',
      'app/secret/safe/ok',
      'outside/x',
      'outside/safe/ok',
    ].map((path) => [`${path}.js`, X]),
  ),
  ...installed(
    'pg',
    {},
    { ...index, 'lib/x.js': index['index.js'], 'node_modules/inner/index.js': '' },
    'app/node_modules',
  ),
  ...installed('pg-native', {}, index, 'app/node_modules'),
  ...installed('other', {}, index, 'app/node_modules'),
  ...installed('@acme/one', {}, index, 'app/node_modules'),
  ...installed('pg', {}, index, 'outside/node_modules'),
});
symlinkSync(app.path('app/secret/x.js'), app.path('app/safe/link.js'));
symlinkSync(app.path('outside'), app.path('app/safe/door'), 'junction');
symlinkSync(app.path('app'), app.path('current'), 'junction');

const allow = ['safe/**', '!safe/private/**', 'pg', '@acme/*', 'node:events'];

/** Makes a container from a config file in app/, and gives its problems' codes and all that was imported. */
async function attempt(config, options = {}) {
  app.write({ 'app/castlist.json': config });
  const imported = [];
  const importer = async (it) => (imported.push(it.replace(specifierFor(app.folder), '')), { X: class {} });
  const made = app.container({ config: 'app/castlist.json', allow, importer, ...options });
  const codes = await made.then(
    () => [],
    (error) => error.problems.map(({ code }) => code),
  );
  return { codes, imported };
}
const named = (name, options?) => attempt({ bindings: { x: name } }, options);
const refused = { codes: ['not-allowed'], imported: [] };

test.each([
  './safe/ok#X',
  './secret/../safe/ok.js#X',
  'safe.ok.X',
  'safe.deep.X',
  '#ok#X',
  '~/safe/ok#X',
  'pg#X',
  'pg/lib/x.js#X',
  '#pg#X',
  '@acme/one#X',
  'node:events#X',
  'events#X',
])('%s is let in', async (name) => expect(await named(name)).toEqual({ codes: [], imported: [expect.any(String)] }));

const forbidden = [
  './secret/x#X',
  './safer/x#X',
  './safe/private/x#X',
  './safe/../secret/x#X',
  '.\\safe\\..\\secret\\x#X',
  '../outside/safe/ok#X',
  './safe/link#X',
  './safe/door/x#X',
  'secret.x.X',
  'safe.link.X',
  'safe.door.x.X',
  'node:child_process#ChildProcess',
  'child_process#ChildProcess',
  '#secret#X',
  '#shell#X',
  '#other#X',
  '~/secret/x#X',
  'other#X',
  'other',
  'pg-native#X',
  'pg/../other/index.js#X',
  'pg/%2e%2e/other/index.js#X',
  'pg/../../secret/x.js#X',
  'pg/node_modules/inner/index.js#X',
  '@acme/../other/index.js#X',
  './node_modules/other/index#X',
];
test.each(forbidden)('%s is refused, with nothing imported', async (name) =>
  expect(await named(name)).toEqual(refused),
);

test('an absolute path and a file URL are refused', async () => {
  expect(await named(`${app.path('app/secret/x.js')}#X`)).toEqual(refused);
  expect(await named(`${pathToFileURL(app.path('app/secret/x.js'))}#X`)).toEqual(refused);
});

test.each(['../outside/x#X', './safe/door/x#X', 'node:child_process#X', 'other#X', './node_modules/other#X'])(
  '** does not reach %s',
  async (name) => expect(await named(name, { allow: ['**'] })).toEqual(refused),
);

test.each([
  ['./safe/(admin)/x#X', 'safe/(admin)/**', '!safe/(admin)/**'],
  ['./safe/(admin)/x#X', 'safe\\(admin)\\*', '!safe/\\(admin\\)/**'],
  ['./safe/(admin)/x#X', '**/(admin)/*', '!**/(admin)'],
  ['./safe/private/x#X', 'safe/@(private|deep)/*', '!safe/(private|deep)/**'],
  ['./safe/private/x#X', 'safe/**', '!safe/private'],
  ['./safe/private/x#X', 'safe/**', '!./safe/private/'],
  ['./safe/private/x#X', '../**', '!*/private'],
  ['./safe/private/x#X', 'safe/**', '!../*/safe/**'],
  ['./safe/private/x#X', 'safe/**', `!${app.path('app/safe')}`],
  ['../outside/safe/ok#X', '../outside/**', '!**/safe/**'],
  ['../outside/safe/ok#X', app.path('outside/**'), '!**/safe'],
  ['pg/lib/x.js#X', 'pg', '!**/lib/**'],
])('%s is let in by %s, and taken out by %s', async (name, glob, exception) => {
  expect(await named(name, { allow: [glob] })).toMatchObject({ codes: [] });
  expect(await named(name, { allow: [glob, exception] })).toEqual(refused);
});

test.each(['!', '!safe/o', '!ok', '!safe/ok/x', '!**/app/**'])('%s takes out no more than it names', async (it) => {
  expect(await named('./safe/ok#X', { allow: ['safe/**', it] })).toMatchObject({ codes: [] });
});

test('an empty list lets nothing in', async () => expect(await named('./safe/ok#X', { allow: [] })).toEqual(refused));

test('a module that is not on disk is not offered to the importer', async () => {
  expect(await named('./safe/virtual#X')).toEqual({ codes: ['module-not-found'], imported: [] });
});

describe('wherever the name stands, not even the allowed modules are imported', () => {
  const [ok, bad] = ['./safe/ok#X', './secret/x#X'];
  test.each([
    ['preload', { preload: ['./safe/ok', './secret/x'] }],
    ['factory', { bindings: { ok, x: { factory: bad } } }],
    ['wrap', { bindings: { x: { class: ok, wrap: [ok, bad] } } }],
    ['a case', { bindings: { ok, x: { select: '${KIND:-b}', cases: { a: ok, b: bad } } } }],
    ['a lazy binding', { bindings: { ok, x: { class: bad, lazy: true } } }],
  ])('%s', async (_, config) => expect(await attempt(config)).toEqual(refused));

  test('a case that is not selected is never imported, and check reports it', async () => {
    const config = { bindings: { x: { select: '${KIND:-a}', cases: { a: ok, b: bad } } } };
    expect(await attempt(config)).toEqual({ codes: [], imported: ['/app/safe/ok.js'] });
    const { problems } = await check({ config: app.path('app/castlist.json'), allow });
    expect(problems.map(({ code }) => code)).toEqual(['not-allowed']);
  });

  test('a config from code, and forName', async () => {
    const options = { allow, roots: [app.path('app')] };
    const providers = [configObject({ bindings: { x: bad } })];
    expect((await failure(createContainer({ ...options, providers }))).code).toBe('not-allowed');
    expect((await failure(forName(bad, options))).code).toBe('not-allowed');
  });

  test('a reload', async () => {
    app.write({ 'app/live.json': { bindings: { x: ok } } });
    const container = await app.container({ config: 'app/live.json', allow });
    app.write({ 'app/live.json': { bindings: { x: bad } } });
    expect((await failure(container.reload())).code).toBe('not-allowed');
  });
});

describe('no file widens it', () => {
  const bindings = { x: './safe/ok#X' };
  test.each(['secret', '../outside', 'safe/door'])('by roots: [%s]', async (root) => {
    expect(await attempt({ roots: [root], bindings })).toEqual(refused);
  });

  test('by importing a file from another folder', async () => {
    app.write({ 'outside/more.json': { bindings } });
    expect(await attempt({ imports: ['../outside/more.json'] })).toEqual(refused);
  });

  test('by choosing another copy of an allowed package', async () => {
    const { imported } = await attempt({ roots: ['../outside'], bindings: { x: 'pg#X' } });
    expect(imported).toEqual(['/app/node_modules/pg/index.js']);
  });

  test('by a key of its own', async () => {
    const { codes, imported } = await attempt({ allow: ['**'], bindings: { x: './secret/x#X' } });
    expect([codes.sort(), imported]).toEqual([['not-allowed', 'unknown-key'], []]);
  });
});

test("globs start from the caller's roots, which may be links", async () => {
  const options = { roots: [app.path('current/safe')], allow: ['ok'] };
  expect(await named('./ok#X', options)).toMatchObject({ codes: [] });
  expect(await named('./deep#X', options)).toEqual(refused);
});

test('a name does not go on through a module that an allowed one passes on whole', async () => {
  const barrel = project({
    'secret.js': X,
    'secret-too.cjs': index['index.js'],
    'safe/esm.js': `export * as secret from '../secret.js';
      export { default as shell } from 'node:child_process';
      export const own = { X: class X {} }, world = globalThis;`,
    'safe/old.cjs':
      "module.exports = { secret: require('../secret-too.cjs'), shell: require('child_process'), own: { X: class {} } };",
  }).link('castlist');
  const through = [
    'esm#secret.X',
    'esm#shell.ChildProcess',
    'esm#world.Function',
    'old#secret.X',
    'old#shell.ChildProcess',
  ];
  const names = [...through, 'esm#own.X', 'old#own.X'].map((name) => `./safe/${name}`);
  const found = await lookUp(barrel, names, { allow: ['safe/**'] });
  expect(names.map((name) => found[name].code ?? found[name])).toEqual([...through.map(() => 'not-allowed'), 'X', 'X']);
});
