import { symlinkSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { installed } from '../support/names.js';
import { cli, project } from '../support/project.js';

const kind = (name) => `export class It { static kind = '${name}'; run() { console.log(It.kind); } }`;
const required = (name) => `exports.It = class It { static kind = '${name}'; };`;

const files = {
  'package.json': {
    type: 'module',
    imports: { '#pay': { development: './fake.js', default: './real.js' } },
  },
  'fake.js': kind('fake'),
  'real.js': kind('real'),
  ...installed(
    'synced',
    { exports: { 'module-sync': './sync.mjs', import: './a.mjs', require: './b.cjs' } },
    { 'sync.mjs': kind('sync'), 'a.mjs': kind('import'), 'b.cjs': required('require') },
  ),
  ...installed(
    'nested',
    { exports: { development: { import: './dev.mjs', require: './dev.cjs' }, default: './b.cjs' } },
    { 'dev.mjs': kind('dev-import'), 'dev.cjs': required('dev-require'), 'b.cjs': required('default') },
  ),
  'castlist.yaml': "bindings: { pay: '#pay#It', synced: synced#It, nested: nested#It }",
};
const app = project(files).link('castlist');

/** Prints the kind of each service, and whether it is of the class that the application's own import gives. */
const compare = (from, load) => `import('${from}').then(async ({ createContainer }) => {
  const container = await createContainer();
  for (const [token, specifier] of [['pay', '#pay'], ['synced', 'synced'], ['nested', 'nested']]) {
    const { It } = await ${load}(specifier);
    console.log(container.get(token) instanceof It ? It.kind : 'another copy');
  }
});`;
app.write({ 'main.js': compare('castlist', 'import'), 'main.cjs': compare('castlist', 'require') });

async function kinds(args, env) {
  const { stdout, stderr } = await app.node(args, env);
  expect(stderr).toBe('');
  return stdout.trim().replaceAll('\n', ' ');
}

describe("a package or a subpath import gives what the application's own import does", () => {
  test.each([
    [['main.js'], {}, 'real sync default'],
    [['--conditions=development', 'main.js'], {}, 'fake sync dev-import'],
    [['main.js'], { NODE_OPTIONS: '-C development' }, 'fake sync dev-import'],
    [['-C', 'development', 'main.cjs'], {}, 'fake sync dev-require'],
    // Here Node cannot be asked.
    [['--no-experimental-require-module', '-C', 'development', 'main.js'], {}, 'fake import dev-import'],
  ])('under node %j with %j', async (args, env, expected) => expect(await kinds(args, env)).toBe(expected));

  test('through a hook that the application has registered', async () => {
    app.write({
      'hooks.js': "export const resolve = (it, context, next) => next(it === '#pay' ? './fake.js' : it, context);",
      'register.js': "(await import('node:module')).register('./hooks.js', import.meta.url);",
    });
    expect(await kinds(['--import', './register.js', 'main.js'])).toBe('fake sync default');
  });

  test('in compiled wiring, by the conditions under which that runs', async () => {
    expect((await app.cli(['compile', '--out', 'wiring.js'])).status).toBe(0);
    app.write({ 'compiled.js': compare('./wiring.js', 'import') });
    expect(await kinds(['--conditions=development', 'compiled.js'])).toBe('fake sync dev-import');
  });
});

test("a linked package's config gets that package's own dependencies", async () => {
  const linked = project({
    ...installed('plugin', {}, { 'castlist.yaml': 'bindings: { db: db#It }' }, 'store/node_modules'),
    ...installed('db', {}, { 'index.js': required('its own') }, 'store/node_modules'),
    ...installed('db', {}, { 'index.js': required("the application's") }),
    'castlist.yaml': 'imports: [./node_modules/plugin/castlist.yaml]',
  });
  symlinkSync(linked.path('store/node_modules/plugin'), linked.path('node_modules/plugin'), 'junction');
  expect((await linked.container()).get('db').constructor.kind).toBe('its own');
});

test('the command line follows conditions, sources and paths as tsx does', async () => {
  const typed = project({
    'package.json': files['package.json'],
    'tsconfig.json': { compilerOptions: { paths: { lib: ['./lib/index.ts'] } } },
    'fake.ts': kind('fake'),
    'real.ts': kind('real'),
    'lib/index.ts': kind('source'),
    ...installed('lib', { type: 'module', main: 'index.js' }, { 'index.js': kind('built') }),
    'app.ts': `import { It as Pay } from '#pay'; import { It as Lib } from 'lib';
      export class App {
        constructor(readonly pay: Pay, readonly lib: Lib) {}
        run() { console.log(Pay.kind, this.pay instanceof Pay, Lib.kind, this.lib instanceof Lib); }
      }`,
    'castlist.yaml': "bindings: { pay: '#pay#It', lib: lib#It, app: { class: ./app, args: ['@pay', '@lib'] } }",
  });
  const { stdout, stderr } = await typed.node([cli, 'run', 'app'], { NODE_OPTIONS: '--conditions=development' });
  expect(stdout + stderr).toBe('fake true source true\n');
});
