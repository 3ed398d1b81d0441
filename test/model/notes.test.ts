import { basename } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { classOf, farm, problemsOf } from '../support/farm.js';
import { installed } from '../support/names.js';

const checked = (files, options = {}) => check({ config: farm(files).path('castlist.yaml'), ...options });
const isSingleton = (container, token) => container.get(token) === container.get(token);

describe('the default scope of a file', () => {
  const base = 'defaults: { scope: singleton }\nimports: [part.yaml]\n';
  const files = { 'castlist.yaml': base, 'part.yaml': 'bindings: { conn: ./actors#Horse }' };

  test.each([
    ['yaml', 'bindings: { conn: ./actors#Pony, more: ./actors#Pony }'],
    ['json', { bindings: { conn: './actors#Pony', more: './actors#Pony' } }],
    ['properties', 'conn = ./actors#Pony\nmore = ./actors#Pony'],
  ])('serves only the new tokens of its %s overlay', async (format, overlay) => {
    const container = await farm({ ...files, [`castlist.test.${format}`]: overlay }).container({ env: 'test' });
    expect(classOf(container.get('conn'))).toBe('Pony');
    expect([isSingleton(container, 'conn'), isSingleton(container, 'more')]).toEqual([false, true]);
  });

  test('leaves an imported token the scope and tags of its own file', async () => {
    const container = await farm({
      'castlist.yaml': 'defaults: { scope: transient, tags: outer }\nimports: [part.yaml]',
      'part.yaml': 'defaults: { scope: singleton, tags: inner }\nbindings: { conn: ./actors#Horse }',
      'castlist.test.yaml': 'bindings: { conn: ./actors#Pony }',
    }).container({ env: 'test' });
    expect(container.getAll('inner')[0]).toBe(container.get('conn'));
  });

  test('gives way to the defaults that an overlay states, and serves a token bound again after its removal', async () => {
    const app = farm({
      ...files,
      'castlist.own.yaml': 'defaults: { scope: singleton }\nbindings: { conn: ./actors#Pony }',
      'castlist.gone.yaml': 'bindings: { conn: { remove: true } }',
      'castlist.back.yaml': 'bindings: { conn: ./actors#Pony }',
    });
    for (const env of ['own', 'gone,back']) expect(isSingleton(await app.container({ env }), 'conn')).toBe(true);
  });

  test('is noted at an import that it does not reach, also through another', async () => {
    const message = expect.stringContaining('singleton does not pass into an import, so "conn" is transient');
    expect((await checked(files)).notes).toMatchObject([{ message, token: 'conn', line: 2, env: 'base' }]);
    const deeper = { ...files, 'part.yaml': 'imports: [deep.yaml]', 'deep.yaml': files['part.yaml'] };
    expect((await checked(deeper)).notes).toMatchObject([{ message, file: expect.stringMatching(/part.yaml$/) }]);
  });

  test.each([
    ['has its own', { 'part.yaml': `defaults: { scope: transient }\n${files['part.yaml']}` }],
    ['states each scope', { 'part.yaml': 'bindings: { conn: { class: ./actors#Horse, scope: scoped } }' }],
    ['builds nothing', { 'part.yaml': 'bindings: { a: { value: 1 }, b: { alias: a }, c: { input: true } }' }],
    ['is given a scope', { 'castlist.yaml': `${base}bindings: { conn: { scope: singleton } }` }],
    ['is replaced', { 'castlist.yaml': `${base}bindings: { conn: ./actors#Pony }` }],
    [
      'is a plug-in',
      { 'castlist.yaml': base.replace('part', 'p*'), 'part.yaml': `defaults: { tags: all }\n${files['part.yaml']}` },
    ],
    ['would be transient anyway', { 'castlist.yaml': base.replace('singleton', 'transient') }],
  ])('is not noted where the import %s', async (_, more) => {
    expect(await checked({ ...files, ...more })).toMatchObject({ problems: [], notes: [] });
  });
});

describe('an import from an installed package', () => {
  const core = installed(
    '@shop/core',
    { type: 'module', exports: { './wiring': './a.yaml' } },
    {
      'a.yaml': 'bindings: { a: ./parts#Part }',
      'a.live.yaml': 'bindings: { a: { value: live } }',
      'b.yaml': 'bindings: { b: { value: 1 } }',
      'parts.js': 'export class Part {}',
    },
  );
  const open = (path, more = {}, env = 'base') =>
    farm({ ...core, 'app/castlist.yaml': `imports: ['${path}']`, ...more }).container({
      config: 'app/castlist.yaml',
      env,
    });

  test.each([
    ['@shop/core/*.yaml', true],
    ['@shop/*/{a,b}.yaml', true],
    ['@shop/core/a.yaml', false],
    ['@shop/core/wiring', false],
  ])('may be %s', async (path, hasBoth) => {
    const container = await open(path);
    expect([classOf(container.get('a')), container.has('b')]).toEqual(['Part', hasBoth]);
    expect((await open(path, {}, 'live')).get('a')).toBe('live');
  });

  test('gives way to a folder of that name', async () => {
    const container = await open('@shop/core/*.yaml', { 'app/@shop/core/c.yaml': 'bindings: { c: { value: 1 } }' });
    expect([container.has('a'), container.has('c')]).toEqual([false, true]);
  });

  test('that lacks the file is a problem', async () => {
    const problems = await problemsOf({ ...core, 'castlist.yaml': "imports: ['@shop/core/c.yaml']" });
    expect(problems).toMatchObject([{ code: 'file-not-found', hint: expect.stringContaining('node_modules') }]);
  });

  test.each([
    ['plugnis/*.yaml', [/there is no folder .*plugnis/]],
    ['@shop/croe/*.yaml', [/no such package is installed/]],
    ['@shop/core/conf/*.yaml', [/no folder .*core.conf/]],
    ['@shop/core/*.yml', [/no config in .*core.* matches/]],
    ['plugins/*.yaml', []],
  ])('or a folder, by the glob %s, has the notes %s', async (glob, messages) => {
    const { problems, notes } = await checked({
      ...core,
      'plugins/README': '',
      'castlist.yaml': `imports: ['${glob}']`,
    });
    expect(problems).toEqual([]);
    expect(notes).toMatchObject(messages.map((it) => ({ message: expect.stringMatching(it), token: '', line: 1 })));
  });
});

describe('NODE_ENV', () => {
  const overlays = (names) => Object.fromEntries(names.map((it) => [`castlist.${it}.yaml`, '']));

  test('that just misses an overlay is warned of, live and on the command line', async () => {
    const cases = [
      ...['prodution', 'Production', 'PRODUCTION', 'prod', 'prd', '"production"', 'production-eu'].map((it) => [
        it,
        'production',
      ]),
      ['development', 'dev'],
      ['stage', 'staging'],
      ['test', 'Test'],
    ];
    const quiet = [
      ['development', 'production'],
      ['production', 'preproduction'],
      ['production', 'production-eu'],
      ['production', 'production'],
      ['test', 'west'],
      ['node1', 'node2'],
    ];
    const all = [...cases, ...quiet];
    const app = farm({
      ...Object.fromEntries(
        all.flatMap(([, overlay], i) => [
          [`c${i}.yaml`, ''],
          [`c${i}.${overlay}.yaml`, ''],
        ]),
      ),
      ...overlays(['production']),
      'castlist.yaml': '',
      'main.js': `import { createContainer } from 'castlist';
        process.on('warning', ({ name, message }) => console.log(name, message));
        for (const [i, [name]] of ${JSON.stringify(all)}.entries()) {
          process.env.NODE_ENV = name;
          await createContainer({ config: 'c' + i + '.yaml' });
        }`,
    }).link('castlist');
    const { stderr } = await app.cli(['compile', '--out', 'wiring.mjs'], { NODE_ENV: 'prodution' });
    expect(stderr).toMatch(/CastlistWarning: .*"prodution".*Did you mean production\?/);
    const { stdout } = await app.node(['main.js']);
    expect(stdout.trim().split('\n')).toEqual(
      cases.map(([, overlay], i) => expect.stringMatching(`^CastlistWarning c${i}.yaml.*Did you mean ${overlay}\\?`)),
    );
  });
});

test('check lists the variables within a default, and requires one with a reason', async () => {
  const { problems, environments } = await checked({
    'castlist.yaml': "bindings: { it: { value: ['${int:A:-${B:-${C}}}', '${D:?set it}', '${E:-${D}}'] } }",
  });
  expect(problems).toEqual([]);
  expect(environments[0].variables.map(({ name, required, conditional }) => [name, required, conditional])).toEqual([
    ['A', false, false],
    ['B', false, true],
    ['C', false, true],
    ['D', true, false],
    ['E', false, false],
  ]);
});

test('check tells the variables that every deployment needs from those that some do', async () => {
  const lazy = (name, more = '') => `{ class: ./actors#Horse, lazy: true, args: ['\${${name}}'${more}] }`;
  const { problems, environments } = await checked({
    'castlist.yaml': `bindings:
      queue: ${lazy('QUEUE', ", '@deep'")}
      deep: ${lazy('DEEP')}
      shared: ${lazy('SHARED')}
      later: ${lazy('LATER')}
      alone: ${lazy('ALONE')}
      member: ${lazy('MEMBER').replace('lazy', 'tags: all, lazy')}
      mailer:
        select: \${MAILER:-a}
        cases:
          a: { value: ['@shared'] }
          b: { value: ['@shared', '@queue', '@later', '@member'] }
      app: { value: ['@later(later)', '@all(all)'] }`,
  });
  expect(problems).toEqual([]);
  const conditional = Object.fromEntries(environments[0].variables.map((it) => [it.name, it.conditional]));
  expect(conditional).toEqual({
    QUEUE: true,
    DEEP: true,
    ALONE: false,
    LATER: false,
    SHARED: false,
    MEMBER: false,
    MAILER: false,
  });
});

describe('a file that is named as an overlay of base', () => {
  const files = { 'castlist.base.yaml': 'bindings: { conn: ./actors#Horse }' };

  test('is noted if nothing reads it', async () => {
    const { notes } = await checked({
      ...files,
      'castlist.yaml': 'imports: [db.yaml]',
      'db.yaml': '',
      'db.base.json': '{}',
    });
    expect(notes.map(({ file }) => basename(file)).sort()).toEqual(['castlist.base.yaml', 'db.base.json']);
    expect(notes[0].message).toContain('is not read');
  });

  test('is not noted in any environment if an overlay imports it', async () => {
    const overlay = { 'castlist.yaml': '', 'castlist.test.yaml': 'imports: [./castlist.base.yaml]' };
    expect(await checked({ ...files, ...overlay })).toMatchObject({ problems: [], notes: [] });
  });

  test.each(['castlist.base.yaml', '*.yaml'])('is not noted if %s imports it', async (path) => {
    expect(await checked({ ...files, 'castlist.yaml': `imports: ['${path}']` })).toMatchObject({
      problems: [],
      notes: [],
    });
  });
});

test('a function that replaces a method is not noted, unless the method is a setter', async () => {
  const { notes } = await checked({
    'hooks.js': 'export class Hooks { onError() {} load() {} setLoader() {} }\nexport function log() {}',
    'castlist.yaml': `bindings:
  horse: ./actors#Horse
  hooks:
    class: ./hooks#Hooks
    props: { onError: '@import(./hooks#log)', load: '@later(horse)', setLoader: '@later(horse)' }`,
  });
  expect(notes).toMatchObject([{ message: expect.stringContaining('the method setLoader') }]);
});

test.each([
  [false, 0],
  [true, 1],
])('an implements whose type the build has erased, with autowire %s, has %i notes', async (autowire, count) => {
  const { notes } = await checked({
    'ports.js': '',
    'mailer.js': 'export class Mailer { constructor(url) {} }',
    'castlist.yaml': `bindings:
  horse: { class: ./actors#Horse, implements: ./ports#Actor }
  mailer: { class: ./mailer#Mailer, args: { url: smtp }, autowire: ${autowire} }`,
  });
  expect(notes).toHaveLength(count);
});
