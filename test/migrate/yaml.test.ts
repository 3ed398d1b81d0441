import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { matrixDescribe } from '../support/matrix.js';
import { project, repository } from '../support/project.js';
import { bodyOf, evaluate, migrate, SHAPE } from '../support/migration.js';

/** Classes that keep what they are given. */
const classes = (...names) =>
  names
    .map(
      (name) =>
        `exports.${name} = class ${name} { constructor(...args) { this.args = args; } use(...args) { this.used = args; } static make(...args) { return new this('made', ...args); } };`,
    )
    .join('\n');

/** A project with each key that node-dependency-injection reads. */
const SHOP = {
  'package.json': { type: 'module' },
  'src/package.json': { type: 'commonjs' },
  'src/parts.js': classes(
    'Mailer',
    'Smtp',
    'Console',
    'Retry',
    'Logged',
    'Repo',
    'Report',
    'App',
    'Fake',
    'Cache',
    'Timed',
  ),
  'src/Clock.js': 'module.exports = class Clock {};',
  'src/Makers.js': classes('Makers'),
  'config/mail/services.yaml': `
parameters:
  host: smtp.example.com
services:
  transport.smtp: { class: ../../src/parts, main: Smtp, arguments: ['%host%', '%env(SMTP_KEY)%'], tags: [{ name: transport }] }
  transport.console: { class: ../../src/parts, main: Console, tags: [{ name: transport, attributes: { alias: tty } }], lazy: true }
  mailer: { class: ../../src/parts, main: Mailer, arguments: ['!tagged transport'] }
`,
  'config/services.yaml': `
imports:
  - { resource: mail/services.yaml }
parameters:
  limits: { daily: 5, from: '@shop' }
services:
  clock: { class: ../src/Clock, public: false, deprecated: Use Date }
  mail: '@mailer'
  mailer.logged: { class: ../src/parts, main: Logged, decorates: mailer, decoration_priority: 2, arguments: ['@mailer.logged.inner', '@clock'] }
  mailer.retry: { class: ../src/parts, main: Retry, decorates: mailer, decoration_priority: 1, arguments: ['@mailer.retry.inner'] }
  cache: { class: ../src/parts, main: Cache, tags: [{ name: warm }] }
  cache.timed: { class: ../src/parts, main: Timed, decorates: cache, arguments: ['@cache.timed.inner'] }
  repo.base: { class: ../src/parts, main: Repo, abstract: true, arguments: ['@clock'] }
  orders: { class: ../src/parts, main: Repo, parent: repo.base, arguments: [orders], shared: false }
  makers: { class: ../src/Makers }
  daily: { factory: { class: ../src/parts, main: Report, method: make }, arguments: ['%limits%'] }
  weekly: { factory: { class: '@makers', method: make }, arguments: [true, 'costs \${5}'] }
  tenant: { synthetic: true }
  app:
    class: ../src/parts
    main: App
    arguments: ['@mail', '@orders', '@orders', '@daily', '@weekly', '@cache', '!tagged warm', '@?log', '%node:querystring']
    properties: { clock: '@clock' }
    calls: [{ method: use, arguments: ['@tenant'] }]
`,
  'config/services_test.yaml': `
imports:
  - { resource: services.yaml }
parameters:
  host: localhost
services:
  transport.smtp: { class: ../src/parts, main: Fake, shared: false }
  log: { class: ../src/parts, main: Console, arguments: ['%host%'] }
`,
};

const SOURCE = 'config/services.yaml';

function withLibrary(files) {
  const app = project(files).link('castlist');
  const name = 'node_modules/node-dependency-injection';
  symlinkSync(join(repository, 'test/migrate/library', name), app.path(name), 'junction');
  return app;
}

test('each file becomes a config, an import or an overlay', async () => {
  const app = project(SHOP);
  const { status, left, stderr } = await migrate(app, [SOURCE]);
  expect([status, left]).toEqual([0, []]);
  expect(stderr).toContain('since it is not installed. So the translation is not proven.');
  expect(stderr).toContain('those of transport.console are left out');
  expect(
    ['castlist.yaml', 'castlist/services.yaml', 'castlist.test.yaml'].map((it) => bodyOf(app.read(it))).join('---\n'),
  ).toBe(`roots: [src]
imports: [./castlist/services.yaml]
defaults: { scope: singleton }
bindings:
  limits: { value: { daily: 5, from: '@@shop' } }
  clock: ./Clock
  mail: { alias: mailer }
  mailer.logged: { alias: mailer }
  cache: { class: ./parts#Timed, args: ['@cache.timed.inner'] }
  cache.timed: { alias: cache }
  orders: { class: ./parts#Repo, args: [orders, '@clock'], scope: transient }
  makers: ./Makers#Makers
  daily: { factory: ./parts#Report.make, args: ['@limits'] }
  weekly: { factory: ./Makers#Makers.make, args: [true, 'costs $\${5}'] }
  tenant: { input: true, scope: singleton }
  app:
    class: ./parts#App
    args:
      - '@mail'
      - '@orders'
      - '@orders'
      - '@daily'
      - '@weekly'
      - '@cache'
      - '@all(warm)'
      - '@optional(log)'
      - '@import(node:querystring)'
    props: { clock: '@clock' }
    calls: [{ use: ['@tenant'] }]
  cache.timed.inner: { class: ./parts#Cache, tags: [warm] }
---
roots: [../src]
defaults: { scope: singleton }
bindings:
  host: { value: smtp.example.com }
  transport.smtp: { class: ./parts#Smtp, args: ['@host', '\${SMTP_KEY}'], tags: [transport] }
  transport.console: { class: ./parts#Console, tags: [transport] }
  mailer:
    class: ./parts#Mailer
    args: ['@all(transport)']
    wrap: [./parts#Retry, { class: ./parts#Logged, args: ['@inner', '@clock'] }]
---
bindings:
  host: { value: localhost }
  transport.smtp: { class: ./parts#Fake, scope: transient, tags: [] }
  log: { class: ./parts#Console, args: ['@host'] }
`);

  app.write({ 'castlist.test.yaml': app.read('castlist.test.yaml').replace('#Fake', '#Smtp') });
  expect(await migrate(app, [SOURCE, '--check'])).toMatchObject({
    status: 1,
    differences: [
      {
        token: 'transport.smtp',
        message: 'in test, it is made by the class Fake in the source, but the class Smtp in the config',
      },
    ],
  });
});

test("Symfony's spellings are translated too, and what has no equal becomes an input", async () => {
  const app = project({
    'parts.ts': `
      export class Pool { constructor(readonly url: string, readonly size: number) {} connect() { return { size: this.size }; } }
      export class Keep { args: unknown[]; constructor(...args: unknown[]) { this.args = args; } use() {} }`,
    'services.yaml': `
parameters:
  host: db.local
  retry: { delay: 5 }
  env(SIZE): 4
services:
  pool: { class: ./parts, main: Pool, arguments: { $url: 'pg://%host%/%env(DB)%', $size: '%env(int:SIZE)%' } }
  connection: { factory: ['@pool', connect], tags: [{ name: t, priority: 5 }] }
  first: { class: ./parts, main: Keep, tags: [t], calls: [[use, [1]], { use: ['@@x'] }] }
  outer: { class: ./parts, main: Keep, decorates: all, arguments: ['@.inner', 2] }
  all:
    class: ./parts
    main: Keep
    arguments:
      - !tagged_iterator t
      - !tagged_locator t
      - !service_closure '@pool'
      - '%retry.delay%'
      - "@=service('pool').size"
      - '@service_container'
  odd: { class: ./parts, main: Keep, arguments: ['@=1 + 1'] }
when@prod:
  parameters:
    retry: { delay: 60 }
`,
  });
  const { status, reasons, differences } = await migrate(app, ['services.yaml']);
  expect([status, differences, Object.keys(reasons)]).toEqual([0, [], ['odd', 'service_container']]);
  expect(bodyOf(app.read('castlist.yaml'))).toBe(`defaults: { scope: singleton }
bindings:
  host: { value: db.local }
  retry: { value: { delay: 5 } }
  pool: { class: ./parts#Pool, args: { url: 'pg://db.local/\${DB}', size: '\${int:SIZE:-4}' } }
  connection: { factory: '@pool#connect', tags: [t], priority: 5 }
  first: { class: ./parts#Keep, calls: [{ use: [1] }, { use: ['@@x'] }], tags: [t] }
  outer: { alias: all }
  all:
    class: ./parts#Keep
    args: ['@all(t)', '@lookup(t)', '@later(pool)', '@retry#delay', '@pool#size', '@service_container']
    wrap: [{ class: ./parts#Keep, args: ['@inner', 2] }]
  odd: { input: true, scope: singleton }
  service_container: { input: true, scope: singleton }
`);
  expect(app.read('castlist.production.yaml')).toBe('bindings:\n  retry: { value: { delay: 60 } }\n');
});

matrixDescribe('with node-dependency-injection installed', () => {
  let app, written;
  beforeAll(async () => {
    app = withLibrary(SHOP);
    const { status, differences, problems, stderr } = await migrate(app, [SOURCE], { SMTP_KEY: 'a-secret-key' });
    expect([status, problems, differences]).toEqual([0, undefined, []]);
    expect(stderr).not.toContain('could not be asked');
    written = app.read('castlist.yaml');
  });

  test.each([
    ['base', 'services.yaml'],
    ['test', 'services_test.yaml'],
  ])('the config builds what the library builds, in %s', async (env, file) => {
    const [before, after] = await evaluate(
      app.write({ 'castlist.yaml': written }),
      `import library from 'node-dependency-injection';
      ${SHAPE}
      const old = new library.ContainerBuilder();
      old.logger = { warn() {} };
      await new library.YamlFileLoader(old).load(process.cwd() + '/config/${file}');
      old.set('tenant', 'acme');
      for (const it of old.definitions.values()) it.lazy = true;
      old.getDefinition('clock').public = true;
      await old.compile();
      const moved = await createContainer({ env: '${env}', inputs: { tenant: 'acme' } });
      const result = [old, moved].map((it) => shape(it.get('app')));`,
      { SMTP_KEY: 'other' },
    );
    expect(after).toEqual(before);
  });

  test.each([
    ['a class', 'class: ./Clock', 'class: ./parts#Fake', 'clock'],
    ['a lifetime', ', scope: transient', '', 'orders'],
    ['an argument', "[orders, '@clock']", "['@clock', orders]", 'orders'],
    ['a parameter', 'daily: 5', 'daily: 6', 'daily'],
    ['a property', "clock: '@clock'", "clock: '@mail'", 'app'],
    ['a call', "use: ['@tenant']", 'use: []', 'app'],
    ['a factory', 'Report.make', 'Repo.make', 'daily'],
    ['an alias', 'mail: { alias: mailer }', 'mail: { alias: clock }', 'mail'],
    ['an order', /$/, '  transport.console: { priority: 1 }\n', 'transport'],
    ['a variable', /$/, "  transport.smtp: { args: ['@host', '${OTHER}'] }\n", 'transport.smtp'],
    ['a wrapper', /$/, '  mailer: { wrap: [./parts#Retry] }\n', 'mailer'],
  ])('--check finds another choice of %s', async (_, from, to, token) => {
    const edited = written.replace('clock: ./Clock', 'clock: { class: ./Clock }').replace(from, to);
    const { status, differences } = await migrate(app.write({ 'castlist.yaml': edited }), [SOURCE, '--check']);
    expect([status, differences.map((it) => it.token)]).toEqual([1, expect.arrayContaining([token])]);
  });

  test('classes that the library autowires are scanned, and an override becomes args', async () => {
    const scanned = withLibrary({
      'package.json': { type: 'commonjs' },
      'src/Store.ts': 'export default interface Store { save(): void }',
      'src/Disk.ts': "import Store from './Store';\nexport default class Disk implements Store { save() {} }",
      'src/Tape.ts': 'export default class Tape { save() {} }',
      'src/Orders.ts':
        "import Store from './Store';\nexport default class Orders { constructor(readonly store: Store) {} }",
      'src/Backup.ts':
        "import Store from './Store';\nexport default class Backup { constructor(readonly store: Store) {} }",
      'src/old/Legacy.ts': 'export default class Legacy {}',
      'services.yaml': `services:
  _defaults: { autowire: true, rootDir: src, exclude: [old] }
  backup: { class: Backup, override_arguments: ['@Tape'] }`,
    });
    const { status, moved, differences, stderr } = await migrate(scanned, ['services.yaml']);
    expect([status, differences, stderr, moved.toSorted()]).toEqual([0, [], '', ['backup', 'disk', 'orders', 'tape']]);
    expect(scanned.read('castlist.yaml')).toContain("scan: ['**/*.ts', '!old/**']");
  });
});
