import { symlinkSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { autowired, build, outline } from '../support/autowired.js';
import { failure, until } from '../support/project.js';

const route = (name, up = '..') => `import type { Route } from '${up}/types.js';
  export class ${name} implements Route { path() { return ''; } }`;
const store = (name) => `import type { Store } from './types.js';
  export class ${name} implements Store { read() { return ''; } }`;

const sources = {
  'types.ts': `export interface Store { read(): string }
    export interface Route { path(): string }`,
  'index.ts': `export * from './app.js'; export * from './unused.js';`,
  'app.ts': `import type Checkout from './checkout.js';
    import type { Route } from './types.js';
    export class App { constructor(readonly checkout: Checkout, readonly routes: Route[]) {} }`,
  'checkout.ts': `import type { Clock } from './clock.js';
    import type { Store } from './types.js';
    export default class Checkout { constructor(readonly store: Store, readonly clock: Clock) {} }`,
  'clock.ts': `export class Clock {}
    export abstract class Timer extends Clock {}
    export class Sealed extends Clock { private constructor() { super(); } }`,
  'pg.ts': store('Pg'),
  'pg.test.ts': store('InTest'),
  '__mocks__/pg.ts': store('Mock').replace('./', '../'),
  'unused.ts': `export class Unused { constructor(readonly url: string) {} }`,
  'routes/home.ts': route('Home'),
  'routes/about.ts': route('About'),
  'spare/memory.ts': store('Memory').replace('./', '../'),
  'spare/fake.ts': `import { Clock } from '../clock.js'; export class Fake extends Clock {} export class Stopped {}`,
  'a/handler.ts': `export class Handler { from = 'a'; }`,
  'b/handler.ts': `export class Handler { from = 'b'; }`,
  'handlers.ts': `import type { Handler as A } from './a/handler.js';
    import type { Handler as B } from './b/handler.js';
    export class Both { constructor(readonly a: A, readonly b: B) {} }
    export class Single { constructor(readonly b: B) {} }`,
};

const SCAN = "scan: ['**/*.ts', '!spare']";
const yaml = (...lines) => `${SCAN}\nbindings:\n${lines.map((it) => `  ${it}\n`).join('')}`;
const APP = 'App(Checkout(Pg, Clock), [About, Home])';

describe.each([
  ['sources', true],
  ['built output', false],
])('from %s', (_, fromSources) => {
  const app = autowired(sources, fromSources);

  test('binds and imports only what is needed', async () => {
    const container = await app.open(yaml('app: {}'));
    expect(outline(container.get('app'))).toBe(APP);
    expect([...app.imported].sort()).toEqual(['app', 'checkout', 'clock', 'pg', 'routes/about', 'routes/home']);
    expect(outline(container.get('checkout'))).toBe('Checkout(Pg, Clock)');
    expect(container.has('unused')).toBe(false);
  });

  test.each([
    ['a reference needs a class', ["it: { value: ['@clock', '@optional(pg)'] }"], '[Clock, Pg]'],
    [
      'the config goes before the scan',
      ['it: { alias: checkout }', 'm: ./spare/memory#Memory'],
      'Checkout(Memory, Clock)',
    ],
    ['an amendment gives args', ['it: { alias: unused }', 'unused: { args: { url: x } }'], 'Unused(x)'],
    [
      'a class that the config binds is not on offer',
      ['it: { class: ./app#App, autowire: true }', 'start: ./routes/home#Home'],
      'App(Checkout(Pg, Clock), [Home, About])',
    ],
    [
      'priority orders a list',
      ['it: { alias: app }', 'home: { priority: 1 }'],
      'App(Checkout(Pg, Clock), [Home, About])',
    ],
    [
      'a token of the same name hides no class',
      ['it: { alias: checkout }', 'clock: ./spare/fake#Stopped'],
      'Checkout(Pg, Clock)',
    ],
    ['two classes of one name both work', ['it: { alias: both }'], 'Both(Handler(a), Handler(b))'],
  ])('%s', async (_, lines, expected) => {
    expect(outline((await app.open(yaml(...lines))).get('it'))).toBe(expected);
  });

  test('an item with tags binds its classes, with its keys', async () => {
    const container = await app.open("scan: ['**/*.ts', { glob: 'routes/*.ts', tags: [route], scope: singleton }]");
    expect(outline(container.getAll('route'))).toBe('[About, Home]');
    expect(container.get('home')).toBe(container.get('home'));
  });

  test('the defaults of the file hold for scanned classes', async () => {
    const container = await app.open(`defaults: { scope: singleton }\n${yaml('checkout: { scope: transient }')}`);
    expect(container.get('checkout')).not.toBe(container.get('checkout'));
    expect(container.get('checkout').clock).toBe(container.get('clock'));
  });

  test('default tags bind every class, so that a collection does not depend on what is needed', async () => {
    const container = await app.open("defaults: { tags: [route] }\nscan: ['routes/*.ts']");
    expect(outline(container.getAll('route'))).toBe('[About, Home]');
  });

  test('two scanned classes of one type are ambiguous', async () => {
    expect(await app.problems("scan: ['*.ts', 'spare/memory.ts']\nbindings: { checkout: {} }")).toMatchObject([
      {
        code: 'ambiguous-type',
        line: 2,
        token: 'checkout',
        hint: expect.stringMatching(/pg\.(d\.)?ts:\d[^]*memory\.(d\.)?ts:\d/),
      },
    ]);
  });

  test('only asking for a shared name is ambiguous', async () => {
    const both = await app.open(yaml('both: {}'));
    expect(await failure(() => both.get('handler'))).toMatchObject({ code: 'ambiguous-name' });
    expect((await app.open(yaml('single: {}'))).get('handler').from).toBe('b');
    for (const line of ["it: { value: '@handler' }", 'handler: { scope: singleton }']) {
      expect(await app.problems(yaml(line))).toMatchObject([
        { code: 'ambiguous-name', line: 3, hint: expect.stringMatching(/a\/handler#Handler[^]*b\/handler#Handler/) },
      ]);
    }
  });

  test('an override takes the place of a scanned class', async () => {
    const container = await app.open(yaml('checkout: {}'), { overrides: { pg: 'fake' } });
    expect(outline(container.get('checkout'))).toBe('Checkout(fake, Clock)');
  });

  describe('an overlay', () => {
    const config = (base, overlay) => ({ yaml: yaml('app: {}', ...base), 'test.yaml': overlay });

    test.each([
      [
        'replaces a scanned class',
        [],
        'bindings: { clock: ./spare/fake#Fake }',
        'App(Checkout(Pg, Fake), [About, Home])',
      ],
      ['removes a scanned class', [], 'bindings: { home: { remove: true } }', 'App(Checkout(Pg, Clock), [About])'],
      [
        'removes a bound class for good',
        ['h: ./routes/home#Home'],
        'bindings: { h: { remove: true } }',
        'App(Checkout(Pg, Clock), [About])',
      ],
      [
        'replaces a bound class for good',
        ['h: ./routes/home#Home'],
        'bindings: { h: { value: 1 } }',
        'App(Checkout(Pg, Clock), [About])',
      ],
      [
        'scans and excludes more',
        [],
        "scan: ['spare/memory.ts', '!pg.ts']",
        'App(Checkout(Memory, Clock), [About, Home])',
      ],
    ])('%s', async (_, base, overlay, expected) => {
      expect(outline((await app.open(config(base, overlay), { env: 'test' })).get('app'))).toBe(expected);
    });

    test('that replaces a class with another type is told so', async () => {
      expect(
        await app.problems(config([], 'bindings: { clock: ./spare/fake#Stopped }'), { env: 'test' }),
      ).toMatchObject([{ code: 'unwired', token: 'checkout', hint: expect.stringContaining('clock had that type') }]);
    });
  });
});

test('allow holds for scanned classes, and nothing runs', async () => {
  const app = autowired(sources);
  expect(await app.problems(yaml('checkout: {}'), { allow: ['./checkout.js', './clock.js'] })).toMatchObject([
    { code: 'not-allowed', token: 'pg' },
  ]);
  expect([...app.imported]).toEqual([]);
  expect((await app.open(yaml('clock: {}'), { allow: ['./clock.js'] })).has('clock')).toBe(true);
});

test('a lazy binding and a case that is not selected are matched without being imported', async () => {
  const app = autowired(sources);
  const container = await app.open(
    yaml(
      'checkout: { lazy: true }',
      "it: { select: '${IT:-none}', autowire: true, cases: { none: { value: 0 }, one: ./handlers#Single, ref: { value: '@home' } } }",
    ),
  );
  expect([...app.imported].sort()).toEqual(['clock', 'pg']);
  expect(outline(await container.getAsync('checkout'))).toBe('Checkout(Pg, Clock)');
});

test('a file that does not parse is a note, and a problem where its classes would be tagged', async () => {
  const app = autowired({ 'routes/good.ts': 'export class Good {}' }, true).write({
    'routes/bad.ts': 'export class {{',
  });
  const config = (text) => app.path(app.config(text));
  expect(await check({ config: config("scan: ['routes/*.ts']") })).toMatchObject({
    problems: [],
    notes: [{ message: expect.stringContaining('bad.ts') }],
  });
  expect((await check({ config: config("scan: [{ glob: 'routes/*.ts', tags: [route] }]") })).problems).toMatchObject([
    { code: 'unwired', line: 1, message: expect.stringContaining('bad.ts') },
  ]);
  expect((await check({ config: config("scan: ['src/routes/*.ts']") })).notes).toMatchObject([
    { message: expect.stringContaining('src/routes/ does not exist') },
  ]);
});

test('a binding of unknown type with the name of a scanned class is a note', async () => {
  const app = autowired(sources);
  const notes = async (line) => (await check({ config: app.path(app.config(yaml('checkout: {}', line))) })).notes;
  expect(await notes('clock: { value: 1 }')).toMatchObject([
    { line: 4, message: expect.stringContaining('implements: ./clock#Clock') },
  ]);
  expect(await notes('clock: { value: 1, implements: ./clock#Clock }')).toEqual([]);
});

test('a misspelt amendment is told of, and hides no other problem', async () => {
  expect(
    await autowired(sources).problems(yaml('chekout: {}', 'unused: {}', 'app: {}', 'pg: { remove: true }')),
  ).toMatchObject([
    { code: 'unwired', token: 'checkout' },
    { code: 'unknown-token', hint: expect.stringContaining('Did you mean checkout?') },
    { code: 'unwired', token: 'unused' },
  ]);
});

test('an imported config scans its own folder', async () => {
  const app = autowired(sources).write({ 'routes/castlist.yaml': "scan: [{ glob: '*.ts', tags: [route] }]" });
  expect(outline((await app.open('imports: [routes/castlist.yaml]')).getAll('route'))).toBe('[About, Home]');
});

test("a scanned token keeps its scope when an overlay of its config's importer replaces it", async () => {
  const app = autowired(sources).write({ 'clocks.yaml': 'scan: [clock.ts]' });
  const config = {
    yaml: 'defaults: { scope: singleton }\nimports: [clocks.yaml]',
    'test.yaml': 'bindings: { clock: ./spare/fake#Fake }',
  };
  const container = await app.open(config, { env: 'test' });
  expect(container.get('clock')).not.toBe(container.get('clock'));
});

describe('a glob', () => {
  const member = (name) => `export class ${name} {}`;
  const tree = {
    'top/a.ts': member('A'),
    'top/b.job.ts': member('B'),
    'top/.c.ts': member('Hidden'),
    'top/.cache/d.ts': member('Cached'),
    'top/deep/er/e.job.ts': member('E'),
    'top/folder.js/f.ts': member('F'),
    'top/node_modules/g.ts': member('Installed'),
    'other/h.ts': member('H'),
  };
  const found = async (app, glob) =>
    outline((await app.open(`scan: [{ glob: '${glob}', tags: [all] }]`)).getAll('all'));

  // Each is also spelt with a character class, which takes another way through the folders.
  test.each([
    ['top/*.ts', 'top/[a-z]*.ts', '[A, B]'],
    ['top/**/*.ts', 'top/**/[a-z]*.ts', '[A, B, E, F]'],
    ['top', 'top/**/[a-z]*', '[A, B, E, F]'],
    ['top/**/*.job.ts', 'top/**/*.[j]ob.ts', '[B, E]'],
    ['top/*.{ts,tsx}', 'top/[a-z]*.{ts,tsx}', '[A, B]'],
    ['top/**/*.{job,none}.ts', 'top/**/*.{[j]ob,none}.ts', '[B, E]'],
  ])('%s leaves out what is hidden or installed', async (plain, other, expected) => {
    const app = autowired(tree);
    expect([await found(app, plain), await found(app, other)]).toEqual([expected, expected]);
  });

  test('follows a link, and ends at one that leads in a circle', async () => {
    const app = autowired(tree);
    symlinkSync(app.path('other'), app.path('top/deep/linked'), 'junction');
    symlinkSync(app.path('top/deep'), app.path('top/deep/er/again'), 'junction');
    expect(await found(app, 'top/**/*.ts')).toBe('[A, B, E, H, F]');
  });
});

describe('a running container', () => {
  test('notices a new file, and matches again', async () => {
    const app = autowired(sources);
    const container = await app.open(yaml('app: { scope: singleton }'));
    const reloads = [];
    container.watch({ onReload: (it) => reloads.push(it) });
    app.write(build({ 'routes/login.ts': route('Login') }));
    await until(() => reloads.length);
    expect(reloads[0]).toEqual({ added: ['login'], changed: ['app'], removed: [] });
    expect(outline(container.get('app').routes)).toBe('[About, Home, Login]');
    await container.dispose();
  });

  test('notices a class that is saved into a new, empty file', async () => {
    const app = autowired({ ...sources, 'routes/login.ts': '' });
    const container = await app.open(yaml('app: {}'));
    container.watch({});
    app.write(build({ 'routes/login.ts': route('Login') }));
    await until(() => container.has('login'));
    await container.dispose();
  });

  test.each([
    ['one parameter fewer', ''],
    ['another type under the same name', 'readonly store: Clock, '],
  ])('refuses to give an imported class the arguments of its edited source: %s', async (_, edited) => {
    const app = autowired(sources);
    const container = await app.open(yaml('checkout: {}'));
    app.write(build({ 'checkout.ts': sources['checkout.ts'].replace('readonly store: Store, ', edited) }));
    expect(await failure(container.reload())).toMatchObject({
      code: 'unwired',
      message: expect.stringContaining('Restart'),
    });
    expect(outline(container.get('checkout'))).toBe('Checkout(Pg, Clock)');
  });

  const withoutStore = build({ 'checkout.ts': sources['checkout.ts'].replace('readonly store: Store, ', '') });

  test('refuses a reload after an edit of a class that was imported lazily', async () => {
    const app = autowired(sources);
    const container = await app.open(yaml('checkout: { lazy: true }'));
    expect(outline(await container.getAsync('checkout'))).toBe('Checkout(Pg, Clock)');
    app.write(withoutStore);
    expect(await failure(container.reload())).toMatchObject({ message: expect.stringContaining('Restart') });
  });

  test('refuses a lazy class that was edited before its import, until a reload', async () => {
    const app = autowired(sources);
    const container = await app.open(yaml('checkout: { lazy: true }'));
    app.write(withoutStore);
    expect(await failure(container.getAsync('checkout'))).toMatchObject({
      code: 'unwired',
      message: expect.stringContaining('since the config was read'),
    });
    await container.reload();
    expect(outline(await container.getAsync('checkout'))).toBe('Checkout(Clock)');
  });

  test('refuses an edit at the end of a long parameter too', async () => {
    const till = (type) => ({
      'till.ts': `import type { Clock } from './clock.js';
        import type { Store } from './types.js';
        export class Till { constructor(readonly ${'long'.repeat(50)}: ${type}) {} }`,
    });
    const app = autowired({ ...sources, ...till('Store') });
    const container = await app.open(yaml('till: {}'));
    app.write(build(till('Clock')));
    expect(await failure(container.reload())).toMatchObject({ message: expect.stringContaining('Restart') });
  });
});

describe('a decorator on a parameter wins over its type', () => {
  const decorated = {
    ...sources,
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true } },
    'till.ts': `import { inject } from 'inversify';
      import type { Clock } from './clock.js';
      import type { Route, Store } from './types.js';
      import { Home } from './routes/home.js';
      export class Till {
        constructor(@inject('backup') readonly store: Store, readonly clock: Clock, @inject(Home) readonly route: Route) {}
      }`,
  };
  const BACKUP = 'backup: { value: spare }';

  test('in built output, whose declarations do not show it', async () => {
    const app = autowired(decorated).link('inversify');
    expect(outline((await app.open(yaml('till: {}', BACKUP))).get('till'))).toBe('Till(spare, Clock, Home)');
    expect([...app.imported].sort()).toEqual(['clock', 'routes/home', 'till']);
  });

  test('also where its types ask for nothing that is not bound already', async () => {
    const app = autowired(decorated).link('inversify');
    const container = await app.open(yaml('till: {}', 'clock: {}', 'pg: {}', BACKUP));
    expect(outline(container.get('till'))).toBe('Till(spare, Clock, Home)');
  });

  test('in a lazy class, once it is imported', async () => {
    const container = await autowired(decorated)
      .link('inversify')
      .open(yaml('till: { lazy: true }', 'home: {}', BACKUP));
    expect(outline(await container.getAsync('till'))).toBe('Till(spare, Clock, Home)');
  });

  test('in sources, on the command line', async () => {
    const app = autowired(decorated, true).link('inversify');
    const { stdout } = await app.cli(['list', '--json', '--config', app.config(yaml('till: {}', BACKUP))]);
    expect(JSON.parse(stdout)).toMatchObject({
      problems: [],
      bindings: [{ token: 'backup' }, { token: 'clock' }, { token: 'home' }, { args: ['@backup', '@clock', '@home'] }],
    });
  });
});
