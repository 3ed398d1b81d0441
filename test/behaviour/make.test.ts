import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { autowired, outline } from '../support/autowired.js';
import { describeEveryFormat } from '../support/every-format.js';
import { failure } from '../support/project.js';

const sources = {
  'app.ts': `export class Db {}
    export class Order { constructor(public id: string) {} }
    export class Export { constructor(public db: Db, public userId: string, public format: string = 'csv') {} }
    export class Upload {
      constructor(public userId: string, public db: Db) {}
      async open(): Promise<void> { await new Promise((done) => setTimeout(done, this.userId.length)); }
    }
    export class Box { constructor(public inner: unknown) {} }
    export class Invoice { constructor(public deps: { db: Db; order: Order }) {} }
    export class Tree {
      children: Tree[];
      constructor(public depth: number, grow: (depth: number) => Tree) { this.children = depth ? [grow(depth - 1)] : []; }
    }
    export class Query { constructor(public db: Db) {} }
    export class Reports {
      constructor(
        public open: (userId: string) => Export,
        public openAs: (format: string, userId: string) => Promise<Export>,
        public bill: (order: Order) => Invoice,
        public grow: (depth: number) => Tree,
        public query: (db: Db) => Query,
        public callback?: (error: Error) => Export,
      ) {}
    }
    export class Holder { constructor(public make: unknown) {} }
    export class Wrong { constructor(public open: (user: string) => Export) {} }
    export class Impatient { constructor(public open: (userId: string) => Upload) {} }
    export class Direct { constructor(public it: Export) {} }
    export class Opener { constructor(public open: (userId: string) => Export) {} }`,
  'late.ts': 'export class Late { constructor(public userId: string) {} }',
};

const config = `
defaults: { autowire: true }
scan: [app.ts]
bindings:
  db: { scope: singleton }
  reports: { scope: singleton }
  upload: { class: ./app#Upload, init: open, wrap: [./app#Box, ./app#Box] }
  late: { class: ./late#Late, lazy: true, autowire: false }
  makers: { value: { export: '@make(export, userId)', upload: '@make(upload, userId)', late: '@make(late, userId)' } }
`;

describeEveryFormat('@make', sources, config, (it) => {
  test('builds a new object with its arguments, and wires the rest', async () => {
    const container = await it.open();
    const make = container.get('makers').export;
    expect(outline(make('ada'))).toBe('Export(Db, ada, csv)');
    expect(make('ada')).not.toBe(make('ada'));
    expect(make('bob').db).toBe(container.get('db'));
  });

  test('gives a promise if it has to wait, and calls keep their own arguments through wrappers', async () => {
    const { upload, late } = (await it.open()).get('makers');
    const promises = [upload('the slower one'), upload('b'), late('c'), late('d')];
    expect(promises.map((promise) => typeof promise.then)).toEqual(Array(4).fill('function'));
    expect(outline(await Promise.all(promises))).toBe(
      '[Box(Box(Upload(the slower one, Db))), Box(Box(Upload(b, Db))), Late(c), Late(d)]',
    );
    expect(await late('e').then(outline)).toBe('Late(e)');
  });

  test('is inferred from a function type, whose arguments are matched by name', async () => {
    const reports = (await it.open()).get('reports');
    expect(outline(reports.open('ada'))).toBe('Export(Db, ada, csv)');
    expect(await reports.openAs('pdf', 'bob').then(outline)).toBe('Export(Db, bob, pdf)');
    expect(reports.callback).toBeUndefined();
  });

  test('supplies a member of an object, and binds no class for what it supplies', async () => {
    const container = await it.open();
    expect(outline(container.get('reports').bill('order'))).toBe('Invoice(Object(Db, order))');
    expect(container.has('order')).toBe(false);
  });

  test('an object may make more of its own kind', async () => {
    expect(outline((await it.open()).get('reports').grow(2))).toBe('Tree(2, [Tree(1, [Tree(0, [])])])');
  });

  test('to ask for the target in another way is unwired, unless the parameter has a value of its own', async () => {
    const container = await it.open();
    container.get('reports').open('ada');
    expect((await failure(() => container.get('export'))).problems).toMatchObject([
      { code: 'unwired', token: 'export' },
    ]);
    expect((await failure(container.getAsync('upload'))).code).toBe('unwired');
    expect(container.get('reports').query('other').db).toBe('other');
    expect(container.get('query').db).toBe(container.get('db'));
  });

  test('is refused once the container is disposed', async () => {
    const container = await it.open();
    const { open, openAs } = container.get('reports');
    await container.dispose();
    expect((await failure(() => open('ada'))).code).toBe('disposed');
    expect((await failure(openAs('pdf', 'ada'))).code).toBe('disposed');
  });
});

describe('@make', () => {
  const app = autowired(sources);
  const head = 'defaults: { autowire: true }\nbindings:\n  db: ./app#Db\n';
  const maker = (reference = '@make(export, userId)', keys = '') => `  it: { value: '${reference}'${keys} }\n`;
  const EXPORT = '  export: ./app#Export\n';

  test.each([
    ['by name', "args: { db: '@db' }"],
    ['in a list', "args: ['@db']"],
  ])('works without autowiring, with the other args %s', async (_, args) => {
    const container = await app.open(`bindings:\n  db: ./app#Db\n${maker()}  export: { class: ./app#Export, ${args} }`);
    expect(outline(container.get('it')('ada'))).toBe('Export(Db, ada, csv)');
  });

  test.each([
    ['a name that no parameter has', maker('@make(export, userID)') + EXPORT, 'unwired', 'Did you mean userId?'],
    ['the same, by type', `  it: ./app#Wrong\n${EXPORT}`, 'unwired', 'matched by name'],
    ['a token that is not bound', maker('@make(exprot, userId)') + '  export: { value: 1 }', 'unknown-token', 'export'],
    [
      'a singleton',
      `${maker()}  export: { class: ./app#Export, scope: singleton }`,
      'invalid-value',
      'scope: transient',
    ],
    ['a value', `${maker()}  export: { value: 1 }`, 'invalid-value', '@later'],
    ['a malformed one', maker('@make(export, user id)'), 'invalid-value', '@make(export, userId)'],
    ['a name twice', maker('@make(export, a, a)'), 'duplicate', 'once'],
    ['a reference to the target', `  user: { alias: export }\n${maker()}${EXPORT}`, 'unwired', '@make(export, userId)'],
    [
      "a parameter of the target's type",
      `  user: ./app#Direct\n${maker()}${EXPORT}`,
      'unwired',
      '@make(export, userId)',
    ],
    [
      'the target in a collection',
      `  user: { value: '@all(t)' }\n${maker()}  export: { class: ./app#Export, tags: t }`,
      'unwired',
      '@make',
    ],
    [
      'a parameter that only some supply',
      `${EXPORT}${maker()}  other: { value: '@make(export)' }`,
      'unwired',
      'userId',
    ],
  ])('%s is one problem at its line', async (_, lines, code, hint) => {
    expect(await app.problems(head + lines)).toMatchObject([{ code, line: 4, hint: expect.stringContaining(hint) }]);
  });

  test('an argument that the caller leaves out falls back on args', async () => {
    const text = `${head}${maker('@make(export, userId, format)')}  export: { class: ./app#Export, args: { format: pdf } }`;
    const make = (await app.open(text)).get('it');
    expect([make('ada').format, make('ada', 'xml').format, make('ada', null).format]).toEqual(['pdf', 'xml', null]);
  });

  test("builds in its holder's scope, so a singleton cannot hold one that needs a scope", async () => {
    const text = (scope) =>
      `${head.replace('./app#Db', '{ class: ./app#Db, scope: scoped }')}${EXPORT}  it: { class: ./app#Opener, scope: ${scope} }`;
    expect(await app.problems(text('singleton'))).toMatchObject([{ code: 'captive', path: ['it', 'export', 'db'] }]);
    const scope = (await app.open(text('scoped'))).createScope();
    expect(scope.get('it').open('ada').db).toBe(scope.get('db'));
  });

  test('a function type that declares no promise throws instead of giving one', async () => {
    const container = await app.open(`${head}  upload: { class: ./app#Upload, init: open }\n  it: ./app#Impatient`);
    expect((await failure(() => container.get('it').open('ada'))).code).toBe('needs-async');
  });

  test('a @make that is off, or in a case that is not selected, still counts', async () => {
    const off = head + EXPORT + maker(undefined, ", when: '${KEY}'");
    expect((await app.open(off)).has('export')).toBe(true);
    const unselected = `${head}${EXPORT}  it: { select: a, cases: { a: { value: 1 }, b: ./app#Opener } }`;
    expect((await app.open(unselected)).get('it')).toBe(1);
    expect((await check({ config: app.path(app.config(unselected)) })).problems).toEqual([]);
  });

  test('an override of the target is what it gives', async () => {
    const container = await app.open(head + EXPORT + maker(), { overrides: { export: 'fake' } });
    expect(container.get('it')('ada')).toBe('fake');
  });

  test('a reload notices other parameters', async () => {
    const name = app.config(head + EXPORT + maker('@make(export, userId, format)', ', scope: singleton'));
    const container = await app.container({ config: name });
    container.get('it');
    app.write({ [name]: head + EXPORT + maker('@make(export, format, userId)', ', scope: singleton') });
    expect((await container.reload()).changed).toEqual(['it']);
    expect(outline(container.get('it')('pdf', 'ada'))).toBe('Export(Db, ada, pdf)');
  });

  test('explain and graph show it', async () => {
    const flags = ['--config', app.config(`${head}${EXPORT}  it: ./app#Opener`)];
    const { stdout } = await app.cli(['explain', 'export', ...flags]);
    expect(stdout).toContain('@make supplies it');
    expect(stdout).toContain('it [make]');
    expect((await app.cli(['graph', ...flags])).stdout).toContain('make');
  });
});
