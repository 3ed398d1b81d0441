import { describe, expect, test } from '@jest/globals';
import { buildSync } from 'esbuild';
import { matrixTest } from '../support/matrix.js';
import { project } from '../support/project.js';
import { strictest, typedProject } from '../support/typed.js';

describe('the import of a source', () => {
  const esm = { 'package.json': { type: 'module' } };
  const commonJs = { 'package.json': {} };
  const tsconfig = (compilerOptions) => ({ 'tsconfig.json': { compilerOptions } });
  const bundler = { module: 'esnext', moduleResolution: 'bundler', noEmit: true };

  /** There is no class to load, so that no compiler has to start. */
  async function spelt(files, args) {
    const app = project({
      'src/a.ts': 'export interface A {}',
      'castlist.yaml': 'bindings: { a: { input: true, implements: ./src/a#A } }',
      'node_modules/typescript/package.json': { version: '0.0.0' },
      ...files,
    });
    expect(await app.cli([...args, '--out', 'src/out.ts'])).toMatchObject({ status: 0 });
    return /\{ A \} from '(.*)'/.exec(app.read('src/out.ts'))[1];
  }

  test.each([
    ['nodenext', './a.js', { ...esm, ...tsconfig({ module: 'nodenext' }) }],
    ['a bundler', './a', { ...esm, ...tsconfig(bundler) }],
    ['what tsc builds for Node', './a.js', { ...esm, ...tsconfig({ ...bundler, noEmit: false, outDir: 'dist' }) }],
    ['CommonJS', './a', { ...commonJs, ...tsconfig({ module: 'commonjs' }) }],
    ['Deno', './a.ts', { ...esm, 'deno.json': {} }],
    ['type stripping', './a.ts', { ...esm, ...tsconfig({ module: 'nodenext', allowImportingTsExtensions: true }) }],
    [
      'the project of a solution that has the file',
      './a',
      {
        'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
        'tsconfig.app.json': { compilerOptions: bundler, include: ['src'] },
      },
    ],
  ])('for %s is %s', async (_, specifier, files) => {
    expect(await spelt(files, ['compile'])).toBe(specifier);
  });

  test.each([
    ['compile', 'js', './a.js'],
    ['compile', 'ts', './a.ts'],
    ['types', 'js', './a.js'],
  ])('by %s --extension %s is %s', async (command, extension, specifier) => {
    expect(await spelt(tsconfig(bundler), [command, '--extension', extension])).toBe(specifier);
  });
});

describe('exports of every kind of module, static and lazy', () => {
  const names = ['./local', './local#Named', 'babel', 'babel#Named', 'whole', 'built#Built'];
  const expected = 'Local Named Babel Named Whole Built Made';
  const each = (prefix, more) => [
    ...names.map((name, index) => [`${prefix}${index}`, { class: name, ...more }]),
    [`${prefix}Made`, { factory: 'maker', ...more }],
  ];
  const bindings = Object.fromEntries([
    ...each('eager', { tags: 'all' }),
    ...each('lazy', { tags: 'all', lazy: true }),
    ['case', { select: '${KIND:-one}', cases: { one: 'babel' }, tags: 'all' }],
  ]);
  const pack = (name, code, types) => ({
    [`node_modules/${name}/package.json`]: { main: 'index.js' },
    [`node_modules/${name}/index.js`]: code,
    [`node_modules/${name}/index.d.ts`]: types,
  });
  const files = {
    'castlist.json': { bindings },
    'local.ts': 'export default class Local {}\nexport class Named {}',
    'main.ts': `import { createContainer } from './wiring.js';
      void createContainer().then((it) => it.getAllAsync('all')).then((all) => console.log(all.map((it) => it.constructor.name).join(' ')));`,
    ...pack(
      'babel',
      "Object.defineProperty(exports, '__esModule', { value: true }); exports.default = class Babel {}; exports.Named = class Named {};",
      'export default class Babel {}\nexport class Named {}',
    ),
    ...pack('whole', 'module.exports = class Whole {};', 'declare class Whole {}\nexport = Whole;'),
    ...pack('built', 'const all = { Built: class Built {} }; module.exports = all;', 'export class Built {}'),
    // As fastify is.
    ...pack(
      'maker',
      'module.exports = () => new (class Made {})(); module.exports.default = module.exports;',
      'declare function make(): object;\ndeclare namespace make { export { make as default }; }\nexport = make;',
    ),
  };
  const printed = { stdout: `${expected} ${expected} Babel\n`, stderr: '' };

  async function compiled(type, version, options, more = {}) {
    const compilerOptions = { target: 'es2022', outDir: 'out', types: [], ...options };
    const manifests = { 'package.json': { type }, 'tsconfig.json': { extends: strictest, compilerOptions } };
    const app = typedProject({ ...files, ...manifests, ...more }, version);
    expect(await app.cli(['compile', '--out', 'wiring.ts'])).toMatchObject({ status: 0 });
    expect(await app.tsc()).toMatchObject({ status: 0, stdout: '' });
    return app;
  }

  const builds = [
    ['module', 7, { module: 'nodenext' }],
    ['commonjs', 4, { module: 'commonjs', esModuleInterop: false, allowSyntheticDefaultImports: true }],
  ];
  matrixTest.each(builds)(
    'run in a package of the type %s, as TypeScript %i builds them with %j',
    async (...project) => {
      const app = await compiled(...project);
      expect(await app.node(['out/main.js'])).toMatchObject(printed);
      expect(await app.check('--types')).toMatchObject({ problems: [], notes: [], untyped: [] });
    },
  );

  matrixTest('run as CommonJS under node16, built or with ts-node', async () => {
    const main = { 'main.ts': files['main.ts'].replace('./wiring.js', './wiring') };
    const app = (await compiled('commonjs', 5, { module: 'node16' }, main)).link('ts-node');
    expect(await app.node(['out/main.js'])).toMatchObject(printed);
    expect(await app.node(['-r', 'ts-node/register/transpile-only', 'main.ts'])).toMatchObject(printed);
  });

  matrixTest('run in a bundle, however the bundler shows CommonJS', async () => {
    const app = await compiled('module', 7, { module: 'esnext', moduleResolution: 'bundler', noEmit: true });
    expect(await app.check('--types')).toMatchObject({ problems: [], notes: [], untyped: [] });
    // esbuild follows Node's rules only in a package of the type module.
    for (const manifest of [{ type: 'module' }, {}]) {
      app.write({ 'package.json': manifest });
      buildSync({ entryPoints: [app.path('main.ts')], bundle: true, format: 'esm', outfile: app.path('bundle.mjs') });
      expect(await app.node(['bundle.mjs'])).toMatchObject(printed);
    }
  });
});

matrixTest('a lazy fastify compiles and runs in a CommonJS project', async () => {
  const app = typedProject(
    {
      'package.json': {},
      'castlist.yaml': 'bindings: { app: { factory: fastify, lazy: true } }',
      'main.ts': `import { createContainer } from './wiring';
        createContainer().then(async (it) => console.log(typeof (await it.getAsync('app')).listen));`,
    },
    7,
    { noEmit: false, outDir: 'out' },
  ).link('fastify');
  expect(await app.cli(['compile', '--out', 'wiring.ts'])).toMatchObject({ status: 0 });
  expect(await app.tsc()).toMatchObject({ status: 0, stdout: '' });
  expect(await app.node(['out/main.js'])).toMatchObject({ stdout: 'function\n' });
});
