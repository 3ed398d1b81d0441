import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { project } from '../support/project.js';

function link(app, links) {
  for (const [path, target] of Object.entries(links)) {
    mkdirSync(dirname(app.path(path)), { recursive: true });
    symlinkSync(app.path(target), app.path(path), 'junction');
  }
  return app;
}

/** The classes in the compiled wiring of `files`. Only a class that something needs is bound, so these are what was injected. */
async function wired(files, links = {}, config = 'castlist.yaml') {
  const app = link(project(files), links);
  const { stderr } = await app.cli(['compile', '--no-import', '--config', config, '--out', 'wiring.js']);
  if (stderr) return stderr;
  const imports = app.read('wiring.js').matchAll(/^import \{ (.*) \} from '(?!castlist)/gm);
  return [...imports].flatMap((it) => it[1].split(', ')).sort();
}

const config = (...scan) =>
  `defaults: { autowire: true }\nscan: [${scan.map((it) => `'${it}'`)}]\nbindings: { app: ./src/app#App }`;
const needs = (type, from) =>
  `import type { ${type} } from '${from}'; export class App { constructor(it: ${type}) {} }`;
const store = (name) => `export interface Store {} export class ${name} implements Store {}`;

describe('a file is resolved by the project that includes it', () => {
  test.concurrent('also if the root tsconfig has references, and no empty list of files', async () => {
    const files = {
      'castlist.yaml': config('src/*.ts'),
      'tsconfig.json': { compilerOptions: { strict: true }, references: [{ path: './tsconfig.app.json' }] },
      'tsconfig.app.json': { compilerOptions: { composite: true, paths: { '@/*': ['./src/*'] } }, include: ['src'] },
      'src/app.ts': needs('Db', '@/db'),
      'src/db.ts': 'export class Db {}',
    };
    expect(await wired(files)).toEqual(['App', 'Db']);
  });

  test.concurrent.each([
    ['includes it', ['src', '../shared']],
    ['only imports it', ['src']],
  ])('also outside the folder of a tsconfig that %s', async (_, include) => {
    const files = {
      'app/castlist.yaml': "defaults: { autowire: true }\nscan: ['src/*.ts']\nbindings: { app: ../shared/app#App }",
      'app/tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } }, include },
      'app/src/db.ts': 'export class Db {}',
      'shared/app.ts': needs('Db', '@/db'),
    };
    expect(await wired(files, {}, 'app/castlist.yaml')).toEqual(['App', 'Db']);
  });

  test.concurrent("and so is an alias in the config's own names", async () => {
    const files = {
      'castlist.yaml': "roots: [src]\nbindings: { db: { class: '@/db#Db' } }",
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
      'tsconfig.app.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } }, include: ['src'] },
      'src/db.ts': 'export class Db {}',
    };
    expect(await wired(files)).toEqual(['Db']);
  });
});

describe("conditions are the compiler's", () => {
  const branches = (condition, compilerOptions) => ({
    'castlist.yaml': config('src/*.ts'),
    'package.json': {
      type: 'module',
      imports: { '#store': { [condition]: './src/one.ts', default: './src/other.ts' } },
    },
    'tsconfig.json': { compilerOptions },
    'src/app.ts': needs('Store', '#store'),
    'src/one.ts': store('Conditional'),
    'src/other.ts': store('Fallback'),
  });

  test.concurrent.each([
    ['browser', { module: 'preserve', customConditions: ['browser'] }, 'Conditional'],
    ['browser', { module: 'preserve' }, 'Fallback'],
    ['node', { module: 'preserve' }, 'Fallback'],
    ['node', { module: 'nodenext' }, 'Conditional'],
  ])('%s under %j', async (condition, options, expected) => {
    expect(await wired(branches(condition, options))).toEqual(['App', expected]);
  });

  test.concurrent('also for a class that the config names by its package', async () => {
    const files = {
      'castlist.yaml': `${config('src/*.ts').slice(0, -1)}, client: kit#Client }`,
      'tsconfig.json': { compilerOptions: { module: 'preserve' } },
      'src/app.ts': needs('Client', 'kit'),
      'node_modules/kit/package.json': {
        name: 'kit',
        type: 'module',
        exports: { node: './node.js', default: './web.js' },
      },
      'node_modules/kit/node.js': 'export class Client {}',
      'node_modules/kit/node.d.ts': 'export declare class Client {}',
      'node_modules/kit/web.d.ts': 'export declare class Client {}',
    };
    expect(await wired(files)).toEqual(['App', 'Client']);
  });

  test.concurrent('through workspaces that are not built, and whose own tsconfigs lack the condition', async () => {
    const exports = { source: './src/index.ts', default: './dist/index.js' };
    const files = {
      'castlist.yaml': config('src/*.ts'),
      'tsconfig.json': { compilerOptions: { module: 'nodenext', customConditions: ['source'] }, include: ['src'] },
      'src/app.ts': needs('Store', 'outer'),
      'src/pg.ts': "import type { Store } from 'inner'; export class Pg implements Store {}",
      'outer/package.json': { name: 'outer', type: 'module', exports },
      'outer/tsconfig.json': { compilerOptions: { module: 'nodenext' } },
      'outer/src/index.ts': "export * from 'inner';",
      'inner/package.json': { name: 'inner', type: 'module', exports },
      'inner/src/index.ts': 'export interface Store {}',
    };
    expect(await wired(files, { 'node_modules/outer': 'outer', 'node_modules/inner': 'inner' })).toEqual(['App', 'Pg']);
  });
});

test.concurrent('two installed copies of one version of a package have the same types', async () => {
  const copy = (folder) => ({
    [`${folder}/package.json`]: { name: 'kit', version: '1.0.0', types: 'index.d.ts' },
    [`${folder}/index.d.ts`]: 'export interface Plugin {}',
  });
  const plugin = (name) => `import type { Plugin } from 'kit'; export class ${name} implements Plugin {}`;
  const [first, second] = ['a', 'b'].map((peer) => `node_modules/.pnpm/kit@1.0.0_${peer}/node_modules/kit`);
  const files = {
    ...copy(first),
    ...copy(second),
    'castlist.yaml': config('src/*.ts', 'extra/*.ts'),
    'src/app.ts': "import type { Plugin } from 'kit'; export class App { constructor(all: Plugin[]) {} }",
    'src/one.ts': plugin('One'),
    'extra/two.ts': plugin('Two'),
  };
  const links = { 'node_modules/kit': first, 'extra/node_modules/kit': second };
  expect(await wired(files, links)).toEqual(['App', 'One', 'Two']);
});

describe('a build whose declarations import an alias', () => {
  const image = {
    'castlist.yaml': "roots: [dist]\ndefaults: { autowire: true }\nscan: ['*.js']\nbindings: { app: ./app#App }",
    'dist/app.js': 'export class App { constructor(db) {} }',
    'dist/app.d.ts': "import type { Db } from '@/db.js'; export declare class App { constructor(db: Db); }",
    'dist/db.js': 'export class Db {}',
    'dist/db.d.ts': 'export declare class Db {}',
  };
  const compilerOptions = { outDir: 'dist', rootDir: 'src', paths: { '@/*': ['./src/*'] } };

  test.concurrent('is wired by the tsconfig that was shipped with it', async () => {
    expect(await wired({ ...image, 'tsconfig.build.json': { compilerOptions } })).toEqual(['App', 'Db']);
  });

  test.concurrent('is refused without one, with the cure', async () => {
    expect(await wired(image)).toMatch(/unwired[^]*@\/db\.js[^]*ship the tsconfig\.json/);
  });

  test.concurrent('is refused if that extends a package which production lacks, and says so', async () => {
    const files = { ...image, 'tsconfig.json': { extends: '@tsconfig/node22', compilerOptions } };
    expect(await wired(files)).toMatch(/unwired[^]*tsconfig\.json, which cannot be read.*@tsconfig\/node22/);
  });
});
