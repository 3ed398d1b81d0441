import { cpSync, existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { sample } from '../support/matrix.js';
import { project, repository, startNode, cli } from '../support/project.js';

const read = (app) => check({ config: app.path('castlist.yaml'), noImport: true });

describe('modules that only another host can run', () => {
  const modules = {
    window: 'const width = window.innerWidth; export class A {}',
    env: 'const url = import.meta.env.VITE_URL; export class A {}',
    element: 'export class A extends HTMLElement { async open() {} }',
    css: `import './a.css'; import classes from './a.module.css'; export class A {}`,
    server: `import 'server-only'; export class A {}`,
    worker: `import { DurableObject, env } from 'cloudflare:workers'; export class A extends DurableObject { url = env.URL; }`,
    view: 'export class A { render() { return <p>{document.title}</p>; } }',
  };
  const app = project({
    ...Object.fromEntries(
      Object.entries(modules).map(([name, text]) => [`${name}.ts${name === 'view' ? 'x' : ''}`, text]),
    ),
    'setup.js': `import { writeFileSync } from 'node:fs'; writeFileSync('ran', '');`,
    'castlist.yaml': `preload: [./setup]\nbindings:\n${Object.keys(modules)
      .map((it) => `  ${it}: ./${it}#A\n`)
      .join('')}`,
    'castlist.other.yaml': 'bindings: { window: ./env#A }',
  }).link('castlist');

  test.each(
    sample(
      [
        ['check --strict', 'No problems'],
        ['list', './worker#A'],
        ['explain element', './element#A'],
        ['diff base other', './env#A'],
        ['graph', 'server'],
        ['types --out services.ts', 'Wrote'],
        ['compile --out wiring.js', 'Wrote'],
      ],
      2,
    ),
  )('%s reads them with --no-import, and runs no preload', async (words, printed) => {
    const result = await app.cli([...words.split(' '), '--no-import']);
    expect(result).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining(printed) });
    expect(existsSync(app.path('ran'))).toBe(false);
  });

  test('run refuses the flag, and --parent cannot be read', async () => {
    expect(await app.cli(['run', 'window', '--no-import'])).toMatchObject({ status: 2 });
    const result = await app.cli(['check', '--no-import', '--parent', './setup']);
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('only running --parent') });
    expect(existsSync(app.path('ran'))).toBe(false);
  });
});

describe('compile writes the same without importing', () => {
  const same = async (cwd, out, flags = []) => {
    const compile = (...more) => startNode([cli, 'compile', '--out', out, ...flags, ...more], { cwd }).done;
    expect(await compile()).toMatchObject({ status: 0 });
    expect(await compile('--no-import', '--check')).toMatchObject({ status: 0, stderr: '' });
  };

  test.each(
    sample([
      '3-properties-file/simulator.properties',
      '4-injection/roundup.properties',
      '5-environments/roundup.properties',
      '6-check-and-compile/roundup.properties',
    ]),
  )('for the example %s', (config) =>
    same(repository, project().path('wiring.js'), ['--config', `examples/stampede/${config}`]),
  );

  test.each(sample(['base', 'production']))('for the ZIP-code service, in %s', (env) => {
    const app = project({ 'node_modules/pg/index.js': 'exports.Pool = class Pool {};' }).link('castlist', 'fastify');
    for (const name of ['src', 'castlist.yaml', 'castlist.production.yaml']) {
      cpSync(join(repository, 'examples/zip-service', name), app.path(name), { recursive: true });
    }
    app.write({ 'node_modules/@electric-sql/pglite/index.js': 'exports.PGlite = class PGlite {};' });
    return same(app.folder, 'wiring.js', ['--env', env]);
  });

  test('for classes that are scanned and autowired', async () => {
    const app = project({
      'src/store.ts': 'export interface Store {} export class Memory implements Store {}',
      'src/app.ts': `import type { Store } from './store.js'; export class App { constructor(store: Store, n = 1) {} }`,
      'castlist.yaml': `roots: [src]\nscan: ['*.ts']\nbindings: { app: {} }`,
    });
    await same(app.folder, 'wiring.js');
    expect(app.read('wiring.js')).toContain('new Memory()');
  });

  test('for each form of export, in ES modules, CommonJS and packages', async () => {
    const app = project({
      'base.ts': `export class Base { constructor(a: 1, b?: 2, c = 3) {} async open() {} static async make() { return new this(1); } }`,
      'forms.ts': `import { EventEmitter } from 'node:events';
        import { Base } from './base.js';
        export * from './base.js';
        export * as all from './base.js';
        export class Child extends Base { field = 1; static Inner = class Inner { constructor(a) {} }; }
        export class Bus extends EventEmitter {}
        export const arrow = async () => 1, typed: () => unknown = async function () {};
        export const tools = { async make() {}, plain: () => 1, Child } as const;
        export namespace Space { export class Deep {} }
        export function twice(): unknown;
        export async function twice() {}
        export default Child;`,
      'farm/Horse.js': 'export default class { constructor(name) {} }',
      'whole.cjs': `function Old(a, b) {} Old.prototype.open = async function () {}; Old.Extra = class {}; module.exports = Old;`,
      'listed.cjs': `class A {} class B {} module.exports = { A, n: 1, B, async make() {} };`,
      'passed.cjs': `module.exports = require('./assigned.cjs');`,
      'assigned.cjs': `exports.A = class A {}; module.exports.make = async () => 1;`,
      'added.cjs': `module.exports = require('./adding.cjs');`,
      'adding.cjs': `exports = module.exports = function make() {}; exports.Router = class Router {};`,
      'built.cjs': `Object.defineProperty(exports, '__esModule', { value: true }); class A {} exports.A = A; exports.default = class D {};`,
      'castlist.yaml': `bindings:
  child: { class: ./forms#Child, init: open }
  starred: ./forms#Base
  spaced: ./forms#all.Base
  inner: ./forms#Child.Inner
  bus: ./forms#Bus
  deep: ./forms#Space.Deep
  held: ./forms#tools.Child
  main: ./forms
  horse: farm.Horse
  inherited: { factory: ./forms#Child.make }
  arrow: { factory: ./forms#arrow }
  typed: { factory: ./forms#typed }
  method: { factory: ./forms#tools.make }
  plain: { factory: ./forms#tools.plain, lazy: true }
  twice: { factory: ./forms#twice }
  old: { class: ./whole.cjs, init: open }
  extra: ./whole.cjs#Extra
  first: ./listed.cjs#A
  last: ./listed.cjs#B
  listed: { factory: ./listed.cjs#make }
  passed: ./passed.cjs#A
  assigned: { factory: ./assigned.cjs#make }
  added: ./added.cjs#Router
  built: ./built.cjs#A
  builtDefault: ./built.cjs
  emitter: node:events#EventEmitter
  server: { factory: fastify }
  log: { factory: pino }
  command: commander#Command
  document: yaml#Document
  ajv: ajv
`,
    }).link('fastify', 'pino', 'commander', 'yaml', 'ajv');
    await same(app.folder, 'wiring.js');
  });
});

test('what is wrong with a name is the same problem as when importing', async () => {
  const app = project({
    'a.js':
      'export class Horse {} export const arrow = () => 1, port = 1, tools = {}; export async function later() {}',
    'b.cjs': 'exports.Horse = class {};',
    'castlist.yaml': `bindings:
  a: ./a#Hoarse
  b: ./a#arrow
  c: { factory: ./a#Horse }
  d: ./a#port
  e: ./a#tools
  f: ./a#Horse.Foal
  g: ./a#later
  h: ./a
  i: ./b.cjs#Hoarse
  j: ./gone#X
  k: node:events#Emitter
`,
  });
  const { problems } = await read(app);
  expect(problems).toHaveLength(11);
  expect(problems).toEqual((await check({ config: app.path('castlist.yaml') })).problems);
});

test('the CommonJS build loads the parser under Jest', async () => {
  const built = createRequire(import.meta.url)(join(repository, 'dist/cjs/index.js'));
  const app = project({
    'a.ts': 'export class A extends HTMLElement {}',
    'castlist.yaml': 'bindings: { a: ./a#A, b: ./a#B }',
  });
  const { problems } = await built.check({ config: app.path('castlist.yaml'), noImport: true });
  expect(problems).toMatchObject([{ code: 'export-not-found', token: 'b' }]);
});

test('a type is no export, and a module that does not parse has failed', async () => {
  const { problems } = await read(
    project({
      'a.ts': `export interface Animal {} export declare class Ghost {} class Kept {} export type { Kept };`,
      'b.ts': '\nexport class {{{',
      'castlist.yaml': 'bindings: { a: ./a#Animal, g: ./a#Ghost, k: ./a#Kept, b: ./b#B }',
    }),
  );
  expect(problems.map(({ code }) => code)).toEqual([...Array(3).fill('export-not-found'), 'module-failed']);
  expect(problems[3].message).toMatch(/does not parse.*b\.ts:2/);
});

test('an export that is computed is named in a note, unless its package declares it', async () => {
  const { problems, notes } = await read(
    project({
      'a.js': `export const Made = mixin(class {}); export let Changed = class {}; Changed = pick(); export const settings = load();`,
      'c.cjs': `function main() {} Object.assign(main, tools); module.exports = main;`,
      'b.cjs': `for (const name of names) exports[name] = make(name);`,
      'node_modules/pg/index.js': 'module.exports = new PG();',
      'node_modules/typed/index.js': 'module.exports = new PG();',
      'node_modules/typed/index.d.ts': 'export declare class Pool {}',
      'castlist.yaml': `bindings:
  made: ./a#Made
  changed: ./a#Changed
  looped: { factory: ./b.cjs#make }
  assigned: { factory: ./c.cjs#make }
  pool: pg#Pool
  host: cloudflare:workers#DurableObject
  typed: typed#Pool
  settings: { value: '@import(./a#settings)' }
`,
    }),
  );
  expect(problems).toEqual([]);
  expect(notes.map(({ token }) => token)).toEqual(['made', 'changed', 'looped', 'assigned', 'pool', 'host']);
  expect(notes[0].message).toMatch(
    /cannot tell that \.\/a#Made is a class: .*a\.js computes it as it runs \(.*a\.js:1:/,
  );
});

describe('decorators', () => {
  const classes = `import { inject, injectable, postConstruct } from 'inversify';
    import { customElement, property } from 'lit';
    import { provide } from './provide';
    export class Db {}
    @injectable() export class Bare {}
    @injectable() export class Typed { constructor(db: Db) {} }
    @injectable('Singleton') export class Scoped {}
    export class Injected { constructor(@inject('db') private db: Db) {} }
    export class Heir extends Injected {}
    export class Property { @inject('db') db; }
    export class Hook { @postConstruct() open() {} }
    @provide() export class Wrapped {}
    @customElement('x-y') export class Element { @property() name; }`;
  const refused = async (bindings) => {
    const app = project({
      'a.ts': classes,
      'provide.ts': `import { injectable } from 'inversify'; export const provide = () => injectable();`,
      'built.js': `import { inject } from 'inversify'; let Built = class {}; Built = __decorate([inject('db')], Built); export { Built };`,
      'node_modules/lit/index.js': '',
      'castlist.yaml': `bindings:\n  db: ./a#Db\n${bindings.map((it, index) => `  t${index}: ${it}\n`).join('')}`,
    });
    return (await read(app)).problems.map(({ token, hint }) => [bindings[token.slice(1)], hint]);
  };

  test('that the plan would need are named, with what to write in their place', async () => {
    const expected = [
      ['./a#Typed', /args/],
      ['./a#Scoped', /scope/],
      ['./a#Injected', /args/],
      ['./a#Heir', /args/],
      ['./a#Property', /props/],
      ['./a#Hook', /init/],
      ['./a#Wrapped', /^Leave/],
      ['./built#Built', /^Leave/],
    ];
    expect(await refused(expected.map(([name]) => name))).toEqual(
      expected.map(([name, hint]) => [name, expect.stringMatching(hint)]),
    );
  });

  test("that the config restates, or that are not inversify's, are no problem", async () => {
    const bindings = [
      './a#Bare',
      './a#Element',
      `{ class: ./a#Typed, args: ['@db'] }`,
      `{ class: ./a#Heir, args: ['@db'] }`,
      `{ class: ./a#Scoped, scope: singleton }`,
      `{ class: ./a#Property, props: { db: '@db' } }`,
      `{ class: ./a#Hook, init: open }`,
    ];
    expect(await refused(bindings)).toEqual([]);
  });
});
