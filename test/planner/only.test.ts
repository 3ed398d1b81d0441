import { beforeAll, describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import castlist from 'castlist/fastify';
import fastify from 'fastify';
import { Container as Inversify } from 'inversify';
import { autowired, outline } from '../support/autowired.js';
import { failure } from '../support/project.js';

const holder = (name) =>
  `export class ${name} { given: unknown[]; constructor(...given: unknown[]) { this.given = given; } }`;
const holders = (...names) => Object.fromEntries(names.map((name) => [`${name.toLowerCase()}.ts`, holder(name)]));
const imported = (app) => [...app.imported].sort();

async function expectOutside(work, entry) {
  const { problems } = await failure(work);
  expect(problems).toMatchObject([{ code: 'unknown-token', hint: expect.stringContaining(`Add ${entry} to only`) }]);
}

const sources = {
  ...holders('Signup', 'Db', 'Smtp', 'Outbox', 'Pool', 'Home', 'Admin', 'Lyrics', 'Logged'),
  'reports.ts': `throw new Error('reports was imported');\nexport class Reports {}`,
};

const config = `
defaults: { scope: singleton }
bindings:
  request: { input: true, scope: scoped }
  user: { input: true, scope: scoped }
  secrets: { input: true, scope: singleton }
  reports: { class: ./reports#Reports, args: ['\${REPORTS_KEY}', '@request', '@nothing', '@secrets'], tags: [job] }
  missing: ./missing#Missing
  misspelt: { clas: ./db#Db }
  storage: { select: '\${STORAGE}', cases: { disk: ./db#Db } }
  db: { class: ./db#Db, args: ['\${DB_URL}'], tags: [job], wrap: [./logged#Logged] }
  pool: { class: ./pool#Pool, args: ['\${SMTP_URL}', '@all(relay)'] }
  relay: { value: 1, tags: [relay] }
  mailer:
    select: '\${MAIL:-outbox}'
    cases: { outbox: ./outbox#Outbox, smtp: { class: ./smtp#Smtp, args: ['@pool'] } }
  signup: { class: ./signup#Signup, args: ['@db', '@mailer'] }
  home: { class: ./home#Home, tags: [route] }
  admin: { class: ./admin#Admin, tags: [route], priority: 1, lazy: true }
  lyrics: { class: ./lyrics#Lyrics, tags: [route], when: '\${bool:LYRICS}' }
`;

describe.each(['live', 'compiled'])('only (%s)', (way) => {
  const only = ['signup', '@all(route)'];
  let app;
  let open;
  beforeAll(async () => {
    app = autowired(sources);
    const file = app.config(config);
    let create = (options) => app.container({ config: file, only, ...options });
    if (way === 'compiled') {
      const flags = only.flatMap((it) => ['--only', it]);
      const result = await app.cli(['compile', '--config', file, '--out', 'wiring.mjs', ...flags]);
      expect(result).toMatchObject({ status: 0, stderr: '' });
      create = (await import(app.path('wiring.mjs'))).createContainer;
    }
    open = (variables = {}, options = {}) => create({ variables: { DB_URL: 'url', ...variables }, ...options });
  });

  test('imports and builds what the entries reach, and needs no other variable', async () => {
    const container = await open();
    await container.start();
    expect(imported(app)).toEqual(['db', 'home', 'logged', 'outbox', 'signup']);
    expect(outline(container.get('signup'))).toBe('Signup([Logged([Db([url])]), Outbox([])])');
    expect(outline(await container.getAllAsync('route'))).toBe('[Admin([]), Home([])]');
  });

  test('refuses any other token, and says why', async () => {
    const container = await open();
    expect(container.has('reports')).toBe(false);
    await expectOutside(() => container.get('reports'), 'reports');
    await expectOutside(container.createScope().getAsync('storage'), 'storage');
    await expectOutside(() => container.getAll('reports'), 'reports');
    expect((await failure(() => container.get('signupp'))).problems[0].hint).toMatch(/^Did you mean signup/);
    expect((await failure(() => container.get('lyrics'))).problems[0].hint).toContain('Set LYRICS');
  });

  test('never gives some of the members of a tag or a class for all of them', async () => {
    const container = await open();
    await expectOutside(() => container.getAll('job'), '@all(job)');
    expect((await failure(() => container.getAll(class Job {}))).code).toBe('unknown-token');
  });

  test('holds what a case needs only if that case is selected', async () => {
    const outbox = await open();
    await expectOutside(() => outbox.get('pool'), 'pool');
    await expectOutside(() => outbox.getAll('relay'), '@all(relay)');
    expect((await failure(open({ MAIL: 'smtp' }))).problems).toMatchObject([{ code: 'variable-unset', token: 'pool' }]);
    const smtp = await open({ MAIL: 'smtp', SMTP_URL: 'mx' });
    expect(outline(smtp.get('mailer'))).toBe('Smtp([Pool([mx, [1]])])');
  });

  test('reads the when of a member as the whole does', async () => {
    expect(await (await open({ LYRICS: 'true' })).getAllAsync('route')).toHaveLength(3);
    expect((await failure(open({ LYRICS: 'perhaps' }))).code).toBe('variable-invalid');
  });

  test('serves an HTTP adapter, whose inputs it does not hold', async () => {
    const server = fastify();
    await server.register(castlist, { container: await open(), inputs: () => ({ user: 'ann' }) });
    server.get('/', async (request) => outline(request.scope.get('home')));
    const response = await fetch(await server.listen({ host: '127.0.0.1', port: 0 }));
    const body = await response.text();
    await server.close();
    expect(body).toBe('Home([])');
  });

  test('takes the inputs that it does not hold, and still refuses a misspelt one', async () => {
    const container = await open({}, { inputs: { secrets: {} } });
    const scope = container.createScope({ request: {} });
    expect(scope.get('home')).toBe(container.get('home'));
    await expectOutside(() => scope.get('request'), 'request');
    expect((await failure(() => container.createScope({ reqest: {} }))).code).toBe('unknown-token');
  });
});

describe('the option only', () => {
  const app = autowired(sources);

  test.each([['signup'], [[1]], [['@later(db)']], [['']]])('refuses %j', async (only) => {
    expect(await app.problems(config, { only })).toMatchObject([{ code: 'invalid-value' }]);
  });

  test('refuses a token or tag that the config does not have', async () => {
    expect(await app.problems(config, { only: ['singup', '@all(routes)'] })).toMatchObject([
      { code: 'unknown-token', hint: expect.stringContaining('Did you mean signup?') },
      { code: 'unknown-token', hint: expect.stringContaining('Did you mean route?') },
    ]);
  });

  test('reports the problems of the part', async () => {
    const problems = await app.problems(config, { only: ['missing', 'misspelt', 'storage'] });
    expect(problems.map(({ code }) => code).sort()).toEqual(['module-not-found', 'unknown-key', 'variable-unset']);
  });

  test('stops at an override, and takes one for a token outside', async () => {
    const container = await app.open(config, {
      only: ['signup'],
      overrides: { mailer: 'fake', db: 'memory', home: 1 },
    });
    expect(outline(container.get('signup'))).toBe('Signup([Logged([memory]), fake])');
    expect(container.has('home')).toBe(false);
  });

  test('follows an overlay, and reports its amendment of a misspelt token', async () => {
    const options = { only: ['home'], env: 'test' };
    const overlaid = (text) => ({ yaml: config, 'test.yaml': `bindings: { ${text} }` });
    expect(outline((await app.open(overlaid("home: { args: ['@relay'] }"), options)).get('home'))).toBe('Home([1])');
    expect(await app.problems(overlaid('hom: { args: [1] }'), options)).toMatchObject([{ token: 'hom' }]);
  });

  test('grows and shrinks at a reload', async () => {
    const text = (needs) =>
      `bindings:\n  a: { value: [${needs}] }\n  b: { value: 2 }\n  c: { value: 3 }\n  d: ./missing`;
    const file = app.config(text("'@b'"));
    const container = await app.container({ config: file, only: ['a'] });
    app.write({ [file]: text("'@c'") });
    expect(await container.reload()).toMatchObject({ added: ['c'], removed: ['b'] });
    expect(container.get('a')).toEqual([3]);
    await expectOutside(() => container.get('b'), 'b');
  });

  test('reaches a parent, which does not stand in for a token outside', async () => {
    const parent = new Inversify();
    for (const name of ['clock', 'relay', 'job']) parent.bind(name).toConstantValue(`old ${name}`);
    const text = `${config}  now: { value: '@clock' }`;
    const container = await app.open(text, { only: ['now', 'clock'], parent, chained: true });
    expect([container.get('now'), container.get('clock')]).toEqual(['old clock', 'old clock']);
    await expectOutside(() => container.get('relay'), 'relay');
    await expectOutside(() => container.getAll('job'), '@all(job)');
  });

  test('serves check, which lists the variables of the part', async () => {
    const { problems, environments } = await check({ config: app.path(app.config(config)), only: ['signup'] });
    expect(problems).toEqual([]);
    expect(environments[0].variables.map(({ name, conditional }) => [name, conditional])).toEqual([
      ['DB_URL', false],
      ['MAIL', false],
      ['SMTP_URL', true],
    ]);
  });
});

describe('only, with autowiring', () => {
  const typed = {
    'types.ts':
      'export interface Handler { readonly kind?: string }\nexport interface Store { readonly name?: string }',
    'src/clock.ts': 'export class Clock {}',
    'src/memory.ts': `import type { Store } from '../types.js';\nexport class Memory implements Store {}`,
    'src/greet.ts': `import type { Handler } from '../types.js'; import type { Clock } from './clock.js';
      export class Greet implements Handler { constructor(public clock?: Clock) {} }`,
    'src/export.ts': `import type { Store } from '../types.js';
      export class Export { constructor(public store: Store, public user: string) {} }`,
    'src/reports.ts': `import type { Export } from './export.js';
      export class Reports { constructor(public open: (user: string) => Export) {} }`,
    'disk.ts': `import type { Store } from './types.js';\nexport class Disk implements Store {}`,
    'unfilled.ts': 'export class Unfilled { constructor(public url: string) {} }',
    'alarm.ts': `import type { Clock } from './src/clock.js';
      export class Alarm { constructor(public clock: Clock) {} }`,
    'worker.ts': holder('Worker'),
    'bus.ts': holder('Bus'),
  };
  const text = `
defaults: { autowire: true }
scan: [src/*.ts]
rules: [{ for: ./types#Handler, tags: [handler] }]
bindings:
  disk: ./disk#Disk
  unfilled: ./unfilled#Unfilled
  misspelt: { clas: ./disk#Disk }
  message: { input: true }
  worker: { class: ./worker#Worker, args: ['@current(message)'], scope: scoped }
  bus: { class: ./bus#Bus, args: ['@all(handler)', '@inScope(worker)'], scope: singleton }
`;

  test('binds a scanned class that it names, and follows types and @make', async () => {
    const app = autowired(typed);
    const container = await app.open(text, { only: ['reports'] });
    expect(outline(container.get('reports').open('ann'))).toBe('Export(Disk, ann)');
    expect(imported(app)).toEqual(['disk', 'src/export', 'src/reports']);
    await expectOutside(() => container.get('clock'), 'clock');
  });

  test('follows the tags of rules, @inScope and @current', async () => {
    const container = await autowired(typed).open(text, { only: ['bus'] });
    const [handlers, inScope] = container.get('bus').given;
    expect(outline(handlers)).toBe('[Greet(Clock)]');
    expect(await inScope({ message: 'hello' }, ({ given: [current] }) => current())).toBe('hello');
  });

  test('reports a parameter that cannot be filled, though a binding outside is broken', async () => {
    const app = autowired(typed);
    const needy = 'defaults: { autowire: true }\nbindings: { bad: { clas: x }, alarm: ./alarm#Alarm }';
    expect(await app.problems(needy, { only: ['alarm'] })).toMatchObject([{ code: 'unwired', token: 'alarm' }]);
  });

  test('has no doubts about what lies outside, even under strict', async () => {
    const app = autowired({ ...typed, 'src/fake-store.ts': 'export class FakeStore {}' });
    const strict = 'strict: true\nscan: [{ glob: src/fake*.ts, tags: [store] }]\nbindings: { disk: ./disk#Disk }';
    expect(await app.problems(strict)).toMatchObject([{ code: 'doubtful' }]);
    expect((await app.open(strict, { only: ['disk'] })).has('disk')).toBe(true);
  });
});

describe('only, with decorators', () => {
  const head = `import { inject, injectable, multiInject, optional } from 'inversify';
    import { Plugin, Store, TYPES } from './types.js';`;
  const decorated = {
    'types.ts': `export abstract class Store {}\nexport abstract class Plugin {}
      export const TYPES = { Clock: Symbol('time') };`,
    'disk.ts': `${head} @injectable() export class Disk extends Store { @inject('path') path: unknown; }`,
    'one.ts': `${head} export class One extends Plugin {}`,
    'two.ts': `${head} export default class Second extends Plugin {}`,
    'other.ts': 'export class Other {}',
    'app.ts': `${head} @injectable() export class App { constructor(@inject(Store) public store: unknown,
      @multiInject(Plugin) public plugins: unknown, @inject(TYPES.Clock) @optional() public clock: unknown) {} }`,
  };
  const text = `
identifiers: { clock: '@import(./types#TYPES.Clock)', other: '@import(./other#Other)' }
bindings:
  path: { value: /data }
  clock: { value: noon }
  time: { value: wrong }
  disk: ./disk#Disk
  one: ./one#One
  two: ./two
  other: ./other#Other
  app: ./app#App
  lazy: { class: ./disk#Disk, lazy: true }
`;
  const APP = 'App(Disk(/data), [One, Second], noon)';
  const withoutLazy = text.replace(/ {2}lazy.*/, '');

  test('finds subclasses and mapped symbols without importing the other classes', async () => {
    const app = autowired(decorated).link('inversify');
    const container = await app.open(withoutLazy, { only: ['app'] });
    expect(imported(app)).toEqual(['app', 'disk', 'one', 'two', 'types']);
    expect([container, await app.open(withoutLazy)].map((it) => outline(it.get('app')))).toEqual([APP, APP]);
    expect(container.has('time')).toBe(false);
  });

  test('reports the ambiguity that the whole has', async () => {
    const app = autowired(decorated).link('inversify');
    const problems = await app.problems(text.replace(', lazy: true', ''), { only: ['app'] });
    expect(problems).toMatchObject([{ code: 'ambiguous-name', token: 'app' }]);
  });

  test('holds what the decorators of a lazy class ask for', async () => {
    const container = await autowired(decorated)
      .link('inversify')
      .open(text, { only: ['lazy'] });
    expect(outline(await container.getAsync('lazy'))).toBe('Disk(/data)');
  });
});
