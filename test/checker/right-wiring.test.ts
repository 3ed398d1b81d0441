import { readFileSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { matrix, matrixTest } from '../support/matrix.js';
import { project } from '../support/project.js';
import { farm, strictest, typedProject } from '../support/typed.js';

const config = `
preload: [./setup]
bindings:
  horse: { class: ./farm#Horse, implements: ./farm#Actor, tags: actor, wrap: [./farm#Loud] }
  spare: { class: ./farm#Rock, tags: stone, count: 0 }
  port: { value: '\${int:PORT:-80}' }
  mode: { value: fast }
  options: { value: { size: 1, mode: slow }, implements: ./farm#Options }
  server: { class: ./farm#Server, args: ['@port', '\${HOST:-a}:\${int:PORT:-80}', '\${bool:TLS:-false}'] }
  tuned: { class: ./farm#Tuned, args: [{ size: '\${json:SIZE:-1}', mode: '@mode', tags: [] }] }
  tuned2: { class: ./farm#Tuned, args: ['@options'] }
  logger: { class: ./farm#Logger, args: [debug] }
  maybe: { class: ./farm#Maybe, args: ['@optional(horse)'] }
  maybeNot: { class: ./farm#Maybe, args: ['@optional(nothing)'] }
  herd: { class: ./farm#Herd, args: ['@all(actor)'] }
  noHerd: { class: ./farm#Herd, args: ['@all(plugins)'] }
  caller: { class: ./farm#Caller, args: ['@lookup(actor)'] }
  waiter: { class: ./farm#Waiter, args: ['@later(horse)'] }
  memory: { class: ./farm#Memory, implements: ./farm#Store }
  madeMemory: { factory: ./farm#makeMemory }
  names: { class: ./farm#Names, args: ['@memory', '@madeMemory'] }
  byId: { class: ./farm#Either, args: [1] }
  byName: { class: ./farm#Either, args: [a, 2] }
  hidden: { factory: ./farm#Hidden.make }
  hand: { class: farm.Ranch$Hand, args: [3] }
  barn: { class: ./farm#Barn, scope: singleton, props: { name: a, doors: 2, mount: '@horse' }, init: open, dispose: close }
  foal: { factory: '@barn#horse', args: [a] }
  awaited: { factory: ./farm#awaitHorse, lazy: true }
  mount: { alias: awaited }
  rider: { class: ./farm#Rider, args: ['@mount'] }
  chosen:
    select: \${KIND:-plain}
    cases: { plain: ./farm#Horse, made: { factory: ./farm#makeHorse, args: [1] }, same: { alias: horse } }
  chooser: { class: ./farm#Rider, args: ['@chosen'] }
  request: { input: true, implements: ./shapes#Request }
  db: { class: pg#Pool, args: [{ max: 2 }], scope: singleton, dispose: end }
  client: { factory: '@db#connect', scope: scoped, dispose: release }
  repository: { class: ./repository, args: ['@client', '@request'], scope: scoped }
  map: { factory: ./repository#makeMap }
  orders: { class: ./farm#Memory, implements: ./farm#Orders }
  madeOrders: { factory: ./farm#makeMemory, implements: ./farm#Orders }
  seeded: { class: ./farm#Seeded, args: [{ total: 1 }], implements: ./farm#Orders }
  till: { class: ./farm#Till, args: ['@madeOrders', '@orders'] }
  till2: { class: ./farm#Till, args: ['@seeded'] }
  settings: ./farm#Settings
  delay: { value: '@settings#retry.delay' }
  byMember: { class: ./farm#Server, args: ['@delay', '@settings#hosts.0'] }
  limits: { value: '@import(./farm#limits)' }
  byImport: { class: ./farm#Server, args: ['@import(./farm#limits.retry.ms)', '@limits#host'], lazy: true }
  breeder: { class: ./farm#Breeder, args: ['@import(./farm#Horse)'] }
  patient: { class: ./farm#Patient, args: ['@promise(awaited)'] }
  painted: { class: ./farm#Barn, calls: [{ paint: ['\${COLOUR:-\${PAINT:?no paint}}'] }, { open: [] }] }
  byKey: { class: ./farm#Server, args: { host: a, port: 1 } }
  byType: { class: ./farm#Rider, autowire: true }
  leftOut: { class: ./farm#Till, args: { store: '@orders' } }
  env: { input: true, scope: singleton, implements: ./farm#Options }
  tuned3: { class: ./farm#Tuned, args: ['@env'], scope: singleton }
  stall: { class: ./farm#Stall, props: { mount: '@optional(horse)' } }
  stall2: { class: ./farm#Stall, props: { mount: '@optional(nothing)' } }
`;

const files = {
  'castlist.yaml': config,
  'castlist.stone.yaml': 'bindings: { maybe: ./farm#Rock, extra: ./farm#Rock }',
  'farm.ts': farm,
  'setup.ts': 'export {};',
  'shapes.d.ts': 'export interface Request { url: string }',
  'globals.d.ts': 'type Address = string;',
  'repository.ts': `
    import type { PoolClient } from 'pg';
    export const makeMap = () => new Map<string, number>();
    export default class Repository { constructor(readonly client: PoolClient, readonly request: { url: Address }) {} }`,
};

const use = (module) => `
  import type { Container } from 'castlist/runtime';
  import type { PoolClient } from 'pg';
  import type { Actor, Horse } from './farm.js';
  import type { Services } from './${module}.js';
  declare const container: Container<Services>;
  const scope = container.createScope({ request: { url: '/' } });
  export const right: [Actor, Actor[], number, PoolClient, Promise<Horse>, Map<string, number>] = [
    container.get('horse'), container.getAll('actor'), container.get('port'), scope.get('client'),
    container.getAsync('mount'), container.get('map'),
  ];
  // @ts-expect-error misspelt token
  container.get('hrose');
  // @ts-expect-error misspelt tag
  container.getAll('actors');
  // @ts-expect-error the token is an Actor, whatever its class
  container.get('horse').inner;
  // @ts-expect-error a client is not any
  scope.get('client').nonsense;
  // @ts-expect-error a factory's result is not any
  container.get('foal').nonsense;
  // @ts-expect-error a member has its type
  container.get('delay').length;
  // @ts-expect-error and so has an import
  container.get('limits').nonsense;
  // @ts-expect-error missing input
  container.createScope();
  // @ts-expect-error input of the wrong type
  container.createScope({ request: 1 });`;

describe.each(matrix([4, 5, 6, 7], [6]))('with TypeScript %i', (version) => {
  test('right wiring passes, whatever is wrong elsewhere in the project', async () => {
    const broken = { 'wrong.ts': "export const n: number = '';", 'unparsed.ts': 'export const = ;' };
    const result = await typedProject({ ...files, ...broken }, version).check('--types');
    expect(result).toMatchObject({ problems: [], notes: [], untyped: [] });
  });

  matrixTest('a file that does not parse hides no mismatch, and global types count', async () => {
    const wrong = "bindings: { repository: { args: ['@client', { url: 1 }] } }";
    const app = typedProject({ ...files, 'castlist.wrong.yaml': wrong, 'unparsed.ts': 'export const = ;' }, version);
    expect((await app.check('--types')).problems).toMatchObject([{ code: 'type-mismatch', env: 'wrong' }]);
  });

  test('compiled wiring and the Services interface pass the strictest tsc, and refuse wrong use', async () => {
    const app = typedProject(files, version, JSON.parse(readFileSync(strictest, 'utf8')).compilerOptions);
    expect(await app.cli(['compile', '--out', 'wiring.ts'])).toMatchObject({ status: 0 });
    expect(await app.cli(['types', '--out', 'services.ts'])).toMatchObject({ status: 0 });
    const overlay = `${use('services')}
      export const weight: number = container.get('extra').weight;
      // @ts-expect-error only in the overlay is it a Rock
      container.get('maybe').weight;`;
    app.write({ 'use-wiring.ts': use('wiring'), 'use-services.ts': overlay });
    expect(await app.tsc()).toMatchObject({ status: 0, stdout: '' });
  });
});

describe('the project', () => {
  const wrong = { 'castlist.yaml': 'bindings: { a: { class: ./src/farm#Logger, args: [1] } }', 'src/farm.ts': farm };
  const mismatch = [{ code: 'type-mismatch', line: 1 }];

  matrixTest.each([6, 7])('may be CommonJS, composite and rooted in src, with TypeScript %i', async (version) => {
    const options = { composite: true, noEmit: false, rootDir: 'src', outDir: 'dist', isolatedDeclarations: true };
    const app = typedProject({ ...wrong, 'package.json': {} }, version, options);
    expect((await app.check('--types')).problems).toMatchObject(mismatch);
  });

  matrixTest.each([5, 6, 7])('may be reached from outside and through a link, with TypeScript %i', async (version) => {
    const app = typedProject(
      {
        'castlist.yaml': 'bindings: { a: { class: ./a#A, args: [wrong] } }',
        'a.ts': 'export class A { constructor(readonly size: Size) {} }',
        'node_modules/@types/sizes/index.d.ts': 'interface Size { bytes: number }',
      },
      version,
      { types: ['sizes'] },
    );
    const outside = project();
    symlinkSync(app.folder, outside.path('current'), 'junction');
    for (const config of [app.path('castlist.yaml'), 'current/castlist.yaml']) {
      const { stdout } = await outside.cli(['check', '--types', '--json', '--config', config]);
      expect(JSON.parse(stdout).problems).toMatchObject(mismatch);
    }
  });

  matrixTest.each([5, 6, 7])('may import its own output, built or not, with TypeScript %i', async (version) => {
    const output = { noEmit: false, rootDir: 'src', outDir: 'dist', composite: true, declarationDir: 'types' };
    const app = typedProject(
      {
        'package.json': { type: 'module', imports: { '#app/*': { types: './types/*.d.ts', default: './dist/*.js' } } },
        'castlist.yaml': `bindings:
        db: ./src/db#Db
        right: { class: ./src/a#A, args: ['@db'] }
        wrong: { class: ./src/a#A, args: [text] }`,
        'src/db.ts': 'export class Db { protected open = true; }',
        'src/a.ts': "import type { Db } from '#app/db'; export class A { constructor(readonly db: Db) {} }",
      },
      version,
      output,
    );
    const expected = [{ code: 'type-mismatch', token: 'wrong' }];
    expect((await app.check('--types')).problems).toMatchObject(expected);
    expect(await app.tsc()).toMatchObject({ status: 0 });
    expect((await app.check('--types')).problems).toMatchObject(expected);
  });

  matrixTest.each([
    [6, { rootDir: 'src' }],
    [7, { rootDir: 'src' }],
    [7, {}],
  ])('may have sources outside src, with TypeScript %i and %j', async (version, options) => {
    const app = typedProject(
      {
        'castlist.yaml': 'bindings: { a: { class: ./tools/a#A, args: [wrong] } }',
        'tools/a.ts': 'export class A { constructor(readonly size: Size) {} }',
        'tools/globals.ts': 'declare global { interface Size { bytes: number } }\nexport {};',
        'src/broken.ts': 'export class {{',
      },
      version,
      { ...options, outDir: 'dist' },
    );
    expect((await app.check('--types')).problems).toMatchObject(mismatch);
  });

  matrixTest('may have a tsconfig that only lists others', async () => {
    const app = typedProject({
      'castlist.yaml': "bindings: { a: { class: ./src/farm#Rider, args: ['@optional(b)'] } }",
      'src/farm.ts': farm,
      'tsconfig.json': { compilerOptions: { strict: false }, files: [], references: [{ path: './tsconfig.app.json' }] },
      'tsconfig.app.json': { compilerOptions: { strict: true, module: 'nodenext' }, include: ['src'] },
    });
    expect((await app.check('--types')).problems).toMatchObject(mismatch);
  });

  matrixTest('may be JavaScript with JSDoc and no tsconfig', async () => {
    const app = project({
      'castlist.yaml': 'bindings: { a: { class: ./a#A, args: [x] } }',
      'a.js': 'export class A {\n/** @param {number} n */\nconstructor(n) {} }',
    });
    expect(JSON.parse((await app.cli(['check', '--types', '--json'])).stdout).problems).toMatchObject(mismatch);
  });

  matrixTest('is told of a package that has no types', async () => {
    const app = typedProject({
      'castlist.yaml': 'bindings: { a: { class: bare#A, args: [x] } }',
      'node_modules/bare/index.js': 'exports.A = class {};',
    });
    expect(await app.check('--types')).toMatchObject({ problems: [], untyped: ['bare'] });
  });

  matrixTest('is told when the compiler refuses its settings, and not that all is well', async () => {
    const { problems } = await typedProject(wrong, 7, { noSuchOption: true }).check('--types');
    expect(problems.length).toBeGreaterThan(0);
  });

  test("has its decorators' injections checked too", async () => {
    const app = typedProject({
      'castlist.yaml':
        'bindings:\n  port: { value: 80 }\n  right: ./a#Right\n  heir: { class: ./a#Heir, scope: singleton }\n  wrong: ./a#Wrong',
      'a.ts': `
        import { inject, injectFromBase, postConstruct, preDestroy } from 'inversify';
        class Base {
          @inject('port') protected readonly inherited!: number;
          @preDestroy() protected stop() {}
        }
        @injectFromBase({ extendConstructorArguments: false, extendProperties: true })
        export class Heir extends Base {}
        export class Right {
          @inject('port') private readonly again!: number;
          constructor(@inject('port') readonly port: number) {}
          @postConstruct() private ready() { return this.again; }
        }
        export class Wrong { constructor(@inject('port') readonly port: string) {} }`,
    }).link('inversify');
    const result = await app.check('--types');
    expect(result).toMatchObject({ problems: [{ code: 'type-mismatch', token: 'wrong' }], notes: [] });
  });
});
