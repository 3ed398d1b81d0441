import { readdirSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { project } from '../support/project.js';
import { migrate } from '../support/migration.js';

const SERVICES = { 'a.js': 'export default class A {}', 'services.yaml': 'services:\n  a: { class: ./a }' };

test.each([
  [
    'an export that is no container',
    { 'a.js': 'export const a = {};' },
    ['./a#a'],
    'invalid-value',
    'gives no container',
  ],
  [
    'a module that throws',
    { 'a.js': 'throw new Error("no " + process.env.DB_URL);' },
    ['./a#a'],
    'module-failed',
    'no ${DB_URL}',
  ],
  [
    'a function that throws',
    { 'a.js': 'export const a = () => { throw new Error("oops"); };' },
    ['./a#a'],
    'build-failed',
    'oops',
  ],
  [
    'an object that only looks like a container',
    { 'a.js': 'export const a = { isBound() {} };' },
    ['./a#a'],
    'invalid-value',
    'cannot be read as a container',
  ],
  ['a missing module', {}, ['./a#a'], 'module-not-found', './a'],
  ['a file that does not parse', { 's.yaml': 'services:\n  a: [' }, ['s.yaml'], 'syntax', ''],
  [
    'a YAML file of another kind',
    { 's.yaml': 'bindings: {}' },
    ['s.yaml'],
    'invalid-value',
    'not a file of node-dependency-injection',
  ],
  ['a missing import', { 's.yaml': 'imports: [{ resource: b.yaml }]' }, ['s.yaml'], 'file-not-found', 'b.yaml'],
  ['a ring of imports', { 's.yaml': 'imports: [{ resource: s.yaml }]' }, ['s.yaml'], 'cycle', 'imports itself'],
  [
    'a missing class',
    { 'services.yaml': SERVICES['services.yaml'] },
    ['services.yaml'],
    'module-not-found',
    'the service a names',
  ],
  [
    'an existing config',
    { ...SERVICES, 'castlist.yaml': '' },
    ['services.yaml'],
    'duplicate',
    'castlist.yaml already exists',
  ],
  [
    'an existing overlay',
    { ...SERVICES, 'services_test.yaml': '', 'castlist.test.yaml': '' },
    ['services.yaml'],
    'duplicate',
    'castlist.test.yaml already exists',
  ],
  [
    'a second file that cannot be written',
    { ...SERVICES, 'all.yaml': 'imports: [{ resource: services.yaml }]', wiring: 'not a folder' },
    ['all.yaml', '--out', 'wiring.yaml'],
    'file-not-found',
    'cannot be written',
  ],
  ['a check with no config', SERVICES, ['services.yaml', '--check'], 'file-not-found', 'castlist.yaml'],
])('%s is a problem, and nothing is written', async (_, files, args, code, words) => {
  const app = project(files);
  const before = readdirSync(app.folder);
  const { status, problems, stdout } = await migrate(app, args, { DB_URL: 'postgres://ann:tr0ub4dor@db' });
  expect([status, problems[0]]).toEqual([
    1,
    expect.objectContaining({ code, message: expect.stringContaining(words) }),
  ]);
  expect(stdout).not.toContain('tr0ub4dor');
  expect(readdirSync(app.folder)).toEqual(before);
  for (const [name, text] of Object.entries(files)) expect(app.read(name)).toBe(text);
});

test('TypeScript that relies on emitted types is told to build first', async () => {
  const app = project({
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } },
    'a.ts': `import { Container, injectable } from 'inversify';
      @injectable() export class Db {}
      @injectable() export class App { constructor(readonly db: Db) {} }
      export const container = new Container();
      container.bind(Db).toSelf();
      container.bind(App).toSelf();`,
  }).link('inversify');
  const { status, problems } = await migrate(app, ['./a#container']);
  expect([status, problems[0].hint]).toEqual([1, expect.stringContaining('build it and migrate the output')]);
});
