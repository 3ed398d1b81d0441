import { expect, test } from '@jest/globals';
import { classOf, farm, problemsOf } from '../support/farm.js';

const member = (token, value = token) => `bindings: { ${token}: { value: ${value}, tags: all } }\n`;
const all = async (files, options = {}) => (await farm(files).container(options)).getAll('all');

test('a glob imports its matches in order of name, in any format, and may match nothing', async () => {
  const files = {
    'castlist.yaml': "imports: ['plugins/**/*', 'none/*.yaml', '*.{yaml,yml}']",
    'castlist.production.yaml': member('overlay'),
    'plugins/b/x.properties': 'b.value = b\nb.tags = all',
    'plugins/a/x.json': { bindings: { a: { value: 'a', tags: 'all' } } },
    'plugins/a/notes.txt': 'Not a config.',
    'plugins/a/node_modules/x/package.json': { name: 'x' },
    'c.yml': member('c'),
  };
  expect(await all(files)).toEqual(['a', 'b', 'c']);
});

test('an imported file has overlays, which a glob does not take for imports', async () => {
  const files = {
    'castlist.yaml': `imports: conf/*\n${member('b', 'importer')}`,
    'conf/db.yaml': member('a', 'base'),
    'conf/db.production.properties': 'a.value = production\nb.value = production',
  };
  expect(await all(files)).toEqual(['base', 'importer']);
  expect(await all(files, { env: 'production' })).toEqual(['production', 'importer']);
});

test('two sibling imports may bind one token only if their importer does too', async () => {
  const siblings = { 'a.yaml': member('x', 'a'), 'b.yaml': member('x', 'b') };
  expect(await all({ ...siblings, 'castlist.yaml': `imports: a.yaml, b.yaml\n${member('x', 'c')}` })).toEqual(['c']);
  expect(await problemsOf({ ...siblings, 'castlist.yaml': 'imports: [a.yaml, b.yaml]' })).toMatchObject([
    {
      code: 'duplicate',
      token: 'x',
      file: expect.stringMatching(/b\.yaml$/),
      hint: expect.stringMatching(/a\.yaml:1/),
    },
  ]);
});

test.each(['a.yaml, b.yaml', 'b.yaml, a.yaml', 'common.yaml, b.yaml', 'b.yaml, common.yaml'])(
  'a file that is reached by two ways is no rival of what overrides it: %s',
  async (imports) => {
    const files = {
      'castlist.yaml': `imports: ${imports}`,
      'common.yaml': member('x', 'common'),
      'a.yaml': 'imports: common.yaml',
      'b.yaml': `imports: common.yaml\n${member('x', 'b')}`,
    };
    expect(await all(files)).toEqual(['b']);
  },
);

test("a plugin may add a case to its sibling's select", async () => {
  const files = {
    'castlist.yaml': 'imports: [a.yaml, b.yaml]',
    'a.yaml': "bindings: { x: { select: '${KIND}', cases: { a: { value: a } }, tags: all } }",
    'b.yaml': 'bindings: { x: { cases: { b: { value: b } } } }',
  };
  expect(await all(files, { variables: { KIND: 'b' } })).toEqual(['b']);
});

test("an import's names are looked up in its own folder, then under its importer's roots", async () => {
  const container = await farm({
    'castlist.yaml': 'imports: plugin/castlist.yaml',
    'plugin/castlist.yaml': 'bindings: { own: ./horse, shared: ./actors#Pony }',
    'plugin/horse.js': 'export class Own {}',
    'horse.js': 'export class Shared {}',
  }).container();
  expect([classOf(container.get('own')), classOf(container.get('shared'))]).toEqual(['Own', 'Pony']);
});

test("the roots option moves an import's folder with its importer's", async () => {
  const app = farm({
    'castlist.yaml': 'roots: src\nimports: src/plugin/castlist.yaml',
    'src/plugin/castlist.yaml': 'bindings: { own: ./horse }',
    'src/plugin/horse.js': 'export class Source {}',
    'dist/plugin/horse.js': 'export class Built {}',
  });
  expect(classOf((await app.container({ roots: [app.path('dist')] })).get('own'))).toBe('Built');
});

test('a missing import is one problem, at the line that asks for it', async () => {
  const files = { 'castlist.yaml': 'bindings: { a: { alias: x } }\nimports: [lbi.yaml]', 'lib.yaml': member('x') };
  expect(await problemsOf(files)).toMatchObject([
    { code: 'file-not-found', line: 2, column: 11, hint: expect.stringContaining('Did you mean lib.yaml') },
  ]);
});

test('imports in a loop are named in order', async () => {
  const files = { 'castlist.yaml': 'imports: a.json', 'a.json': { imports: ['b.yaml'] }, 'b.yaml': 'imports: a.json' };
  expect(await problemsOf(files)).toMatchObject([
    { code: 'cycle', line: 1, message: expect.stringMatching(/loop: \S*a\.json -> \S*b\.yaml -> \S*a\.json$/) },
  ]);
});

test.each([
  ['../*/wiring.yaml', ['admin', 'app', 'billing']],
  ['../**/wiring.yaml', ['admin', 'app', 'sub', 'billing']],
  ['../{app,billing}/wiring.yaml', ['app', 'billing']],
  ['../@(app|billing)/*g.yaml', ['app', 'billing']],
  ['../(admin)/*.yaml', ['admin']],
  ['../**/(admin)/*.yaml', ['admin']],
  ['../billing/node_modules/*/wiring.yaml', ['dep']],
  ['../billing/!*.yaml', ['bang']],
])('the glob %s imports %j', async (glob, expected) => {
  const files = {
    'app/castlist.yaml': `imports: ['${glob}']`,
    'app/wiring.yaml': member('app'),
    'app/x/wiring.yaml': member('sub'),
    '(admin)/wiring.yaml': member('admin'),
    'billing/wiring.yaml': member('billing'),
    'billing/!a.yaml': member('bang'),
    'billing/node_modules/dep/wiring.yaml': member('dep'),
  };
  expect(await all(files, { config: 'app/castlist.yaml' })).toEqual(expected);
});
