import { describe, expect, test } from '@jest/globals';
import { build } from '../support/autowired.js';
import { project } from '../support/project.js';

const sources = {
  'src/store.ts': `import type { Log } from 'kit';
    export interface Store { read(): string }
    export default class Pg implements Store { constructor(readonly log: Log) {} read(): string { return 'pg'; } }`,
  'src/app.ts': `import type { Store as Shelf } from './store.js';
    export class App { constructor(readonly store: Shelf, readonly name: string) {} }`,
  'src/main.ts': `import { createContainer } from 'castlist';
    import { App } from './app.js';
    import Pg from './store.js';
    createContainer(process.argv[2] ? { roots: [process.argv[2]] } : {}).then((container) => {
      const app = container.get<App>('app');
      console.log(app instanceof App, app.store instanceof Pg, (app.store as Pg).log.constructor.name, app.name);
    });`,
};

const rest = (type) => ({
  'package.json': { type },
  'tsconfig.json': { compilerOptions: { module: 'nodenext', strict: true } },
  'castlist.yaml': `roots: [src]
scan: ['**/*.ts']
bindings:
  log: kit#FileLog
  app: { args: { name: shop } }`,
  'node_modules/kit/package.json': { name: 'kit', main: 'index.js', types: 'types/index.d.ts' },
  'node_modules/kit/index.js': 'exports.FileLog = class FileLog {};',
  'node_modules/kit/types/index.d.ts': `export interface Log { write(): void }
    export declare class FileLog implements Log { write(): void }`,
});

describe.each([
  ['module', 'esnext'],
  ['commonjs', 'commonjs'],
])("a %s gets its own classes, and a package's by type", (type, module) => {
  const built = Object.entries(build(sources, { module })).map(([name, text]) => [name.replace('src', 'dist'), text]);
  const output = Object.fromEntries(built);

  test.concurrent.each([
    ['under tsx', sources, ['--import', 'tsx', 'src/main.ts']],
    ['from its output, beside its sources', { ...sources, ...output }, ['dist/main.js']],
    ['from its output alone', output, ['dist/main.js', 'dist']],
  ])('%s', async (_, files, args) => {
    const app = project({ ...rest(type), ...files }).link('castlist', 'tsx');
    expect(await app.node(args)).toMatchObject({ stdout: 'true true FileLog shop\n', stderr: '' });
  });

  test('and is told of output that has no declarations', async () => {
    const scripts = Object.fromEntries(built.filter(([name]) => name.endsWith('.js')));
    const { stderr } = await project({ ...rest(type), ...scripts })
      .link('castlist')
      .node(['dist/main.js', 'dist']);
    expect(stderr).toMatch(/unwired: the parameter store of "app" \(dist\/app\.js[^]*declaration/);
  });
});
