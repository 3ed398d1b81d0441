import { expect, test } from '@jest/globals';
import { failure, project } from '../support/project.js';
import { closing, editable, tracked } from '../support/tracked.js';

const nothing = { added: [], changed: [], removed: [] };
const actors = `
  export class Horse {}
  export class FastHorse {}
  export const saddle = () => ({});
  export class Stable { constructor(...args) { this.args = args; } static open() { return new Stable(); } }`;

test('an edited properties file changes the next actor', async () => {
  const app = project({ 'actors.js': actors, 'castlist.properties': 'horse = ./actors#Horse' });
  const container = closing(await app.container());
  expect(container.get('horse').constructor.name).toBe('Horse');
  app.write({ 'castlist.properties': 'horse = ./actors#FastHorse' });
  expect(await container.reload()).toEqual({ ...nothing, changed: ['horse'] });
  expect(container.get('horse').constructor.name).toBe('FastHorse');
  expect(container.inversify.get('horse').constructor.name).toBe('FastHorse');
});

test('unchanged singletons stay the same objects, though moved, respelt or put in another file', async () => {
  const lines = [
    'a: { class: ./actors#Stable, args: [1, { b: ["@b"] }, "${json:J}"], wrap: [./actors#Stable] }',
    'b: { factory: ./actors#saddle }',
    'c: { factory: ./actors#Stable.open, props: { x: "@a" } }',
    'd: { class: ./actors#Horse, lazy: true }',
  ];
  const config = (some) => `defaults: { scope: singleton }\nbindings:\n  ${some.join('\n\n  ')}\n`;
  const app = project({ 'actors.js': actors, 'castlist.yaml': config(lines) });
  const container = closing(await app.container({ variables: { J: '{"a":[1]}' } }));
  const all = () => Promise.all([...'abcd'].map((token) => container.getAsync(token)));
  const before = await all();
  app.write({
    'castlist.yaml': `imports: [more.yaml]\n${config(lines.slice(1).reverse()).replaceAll('actors', 'actors.js')}`,
    'more.yaml': config([lines[0]]),
  });
  for (let n = 0; n < 2; n++) expect(await container.reload()).toEqual(nothing);
  (await all()).forEach((service, index) => expect(service).toBe(before[index]));
});

test('builds what changed and its dependants, then disposes what they replace, dependants first', async () => {
  const { single, transient, log } = tracked();
  const { container, edit } = await editable({
    api: single('api', '@between', '@clock'),
    between: transient('between', '@db'),
    db: single('db'),
    clock: single('clock'),
    gone: single('gone', '@api'),
  });
  await container.start();
  log.length = 0;
  const changes = await edit({ db: single('db2'), gone: undefined, extra: single('extra') });
  expect(changes).toEqual({ added: ['extra'], changed: ['db'], removed: ['gone'] });
  expect(log).toEqual(['+db2', '+between', '+api', '+extra', '-gone', '-api', '-db']);
  expect(container.has('gone')).toBe(false);
});

test('@lookup and @later functions follow the new wiring, and their holder stays', async () => {
  const { single } = tracked();
  const actor = (name) => ({ ...single(name), tags: ['actor'] });
  const { container, edit } = await editable({
    show: single('show', '@lookup(actor)', '@later(horse)'),
    horse: actor('horse'),
    cow: actor('cow'),
  });
  const show = container.get('show');
  const [lookup, later] = show.needs;
  for (const name of ['horse2', 'horse3']) {
    await edit({ horse: actor(name), cow: undefined, fox: actor('fox') });
    expect([lookup('horse').name, later().name, lookup('fox').name]).toEqual([name, name, 'fox']);
  }
  expect((await failure(() => lookup('cow'))).code).toBe('unknown-token');
  expect(container.get('show')).toBe(show);
});

test('the holder of a @promise is rebuilt with what that gives, also in a cycle', async () => {
  const { single } = tracked();
  const { container, edit } = await editable({ api: single('api', '@promise(db)'), db: single('db', '@api') });
  await container.start();
  expect(await edit({ db: single('db2', '@api') })).toEqual({ ...nothing, changed: ['db'] });
  expect(await container.get('api').needs[0]).toMatchObject({ name: 'db2', closed: 0 });
});

test('a change of tags, count or order rebuilds the holders of @all, and not the members', async () => {
  const { single } = tracked();
  const [a, b] = ['a', 'b'].map((name) => ({ ...single(name), tags: ['t'] }));
  const { container, edit } = await editable({ herd: single('herd', '@all(t)'), a, b });
  const herd = () => container.get('herd').needs[0].map(({ name }) => name);
  const first = container.get('a');
  expect(await edit({ a: { ...a, count: 2 } })).toEqual({ ...nothing, changed: ['a'] });
  expect(herd()).toEqual(['a', 'a', 'b']);
  await edit({ b: single('b') });
  expect(herd()).toEqual(['a', 'a']);
  expect(container.get('a')).toBe(first);
});

test('a token that appears or goes reaches those that ask for it with @optional', async () => {
  const { single } = tracked();
  const { container, edit } = await editable({ api: single('api', '@optional(cache)') });
  await edit({ cache: single('cache') });
  expect(container.get('api').needs[0].name).toBe('cache');
  await edit({ cache: undefined });
  expect(container.get('api').needs).toEqual([undefined]);
});

test('reads variables, secret files and selects again', async () => {
  const { single } = tracked();
  const app = project({ secret: 'one\n' });
  const variables = { SECRET: app.path('secret'), MODE: 'a', SIZE: '1' };
  const { container } = await editable(
    {
      db: single('db', '${file:SECRET}'),
      pool: single('pool', 'size ${SIZE}'),
      mode: { select: '${MODE}', cases: { a: { value: 'A' }, b: { value: 'B' } } },
    },
    { variables },
  );
  app.write({ secret: 'two\n' });
  expect((await container.reload()).changed).toEqual(['db']);
  Object.assign(variables, { MODE: 'b', SIZE: '2' });
  expect((await container.reload()).changed).toEqual(['pool', 'mode']);
  variables.SIZE = undefined;
  expect((await failure(container.reload())).code).toBe('variable-unset');
  expect([container.get('db').needs, container.get('pool').needs, container.get('mode')]).toEqual([
    ['two'],
    ['size 2'],
    'B',
  ]);
});

test('a lazy binding is imported by a reload only if it had been used', async () => {
  const config = (used, idle) => ({
    defaults: { scope: 'singleton' },
    bindings: { used: { class: used, lazy: true }, idle: { class: './throws.js', args: [idle], lazy: true } },
  });
  const files = { 'actors.js': actors, 'throws.js': 'throw new Error("imported");' };
  const app = project({ ...files, 'castlist.json': config('./actors#Horse', 1) });
  const container = closing(await app.container());
  await container.start();
  await container.getAsync('used');
  app.write({ 'castlist.json': config('./actors#FastHorse', 2) });
  expect((await container.reload()).changed).toEqual(['used', 'idle']);
  expect(container.get('used').constructor.name).toBe('FastHorse');
});

test('a lazy transient is built as any other once its class is at hand, by a reload or from code', async () => {
  const { container, edit } = await editable({
    named: { class: 'node:events#EventEmitter', lazy: true },
    given: { class: Map, lazy: true },
  });
  expect(container.get('given')).toEqual(new Map());
  const first = await container.getAsync('named');
  expect(await edit({})).toEqual(nothing);
  for (const next of [container.get('named'), await container.getAsync('named')]) {
    expect(next).toBeInstanceOf(first.constructor);
    expect(next).not.toBe(first);
  }
});

test('overrides hold across a reload', async () => {
  const { single } = tracked();
  const fake = {};
  const { container, edit } = await editable({ db: single('db') }, { overrides: { db: fake } });
  expect(await edit({ db: single('broken') })).toEqual(nothing);
  expect(container.get('db')).toBe(fake);
});

test.each([
  ['syntax', 'bindings: { horse: ['],
  ['export-not-found', 'bindings: { horse: ./actors#Hrose }'],
  ['unknown-token', 'bindings: { horse: { alias: nothing } }'],
  ['cycle', 'bindings: { horse: { alias: horse } }'],
  ['file-not-found', 'imports: [absent.yaml]'],
  ['build-failed', 'bindings: { horse: { factory: "node:fs#readFileSync", scope: singleton } }'],
])('a reload that meets %s rejects, and harms nothing', async (code, text) => {
  const good = 'bindings: { horse: { class: ./actors#Horse, scope: singleton } }';
  const app = project({ 'actors.js': actors, 'castlist.yaml': good });
  const container = closing(await app.container());
  const horse = container.get('horse');
  app.write({ 'castlist.yaml': text });
  expect((await failure(container.reload())).code).toBe(code);
  expect(container.get('horse')).toBe(horse);
  app.write({ 'castlist.yaml': good });
  expect(await container.reload()).toEqual(nothing);
});

test('a failure to dispose the old wiring does not undo the reload, and dispose reports it', async () => {
  const { single } = tracked();
  const { container, edit } = await editable({ db: single('stuck') });
  await container.start();
  await edit({ db: single('db') });
  expect(container.get('db').name).toBe('db');
  expect(await failure(container.dispose())).toMatchObject({ code: 'dispose-failed' });
});

test.each([undefined, 'close'])('an object that both wirings give stays open (dispose: %s)', async (dispose) => {
  const { single, Part } = tracked();
  const shared = new Part('shared');
  shared.close = shared[Symbol.asyncDispose];
  const db = (n) => ({ factory: () => shared, args: [n], scope: 'singleton', dispose });
  const { container, edit } = await editable({ db: db(1) });
  await container.start();
  await edit({ db: db(2) });
  await failure(edit({ db: db(3), api: single('broken', '@db') }));
  expect(shared.closed).toBe(0);
  await edit({ db: undefined, api: undefined });
  expect(shared.closed).toBe(1);
});
