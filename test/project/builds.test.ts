import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { project } from '../support/project.js';

const built = (path, code, declaration = code) => ({
  [`dist/${path}.js`]: `export ${code}`,
  [`dist/${path}.d.ts`]: declaration.replace(/class/, 'export declare class'),
});

const checked = (files) => check({ config: project(files).path('castlist.yaml'), noImport: true });

describe('a scan of a build', () => {
  const config = "roots: [dist]\nscan: [{ glob: 'jobs/*.js', tags: [job] }]\n";
  const output = { 'castlist.yaml': config, ...built('main', 'class Main {}'), ...built('jobs/old', 'class Old {}') };
  const tsconfig = { 'tsconfig.json': { compilerOptions: { outDir: 'dist' }, include: ['source'] } };
  const doubts = async (files) => (await checked({ ...output, ...files })).notes.map(({ message }) => message);

  test.each([
    ['its tsconfig', 'source', tsconfig],
    ['its source map', 'source', { 'dist/jobs/old.js.map': { sources: ['../../source/jobs/old.ts'] } }],
    ['the src beside it', 'src', {}],
  ])('doubts a class whose source is gone, by %s', async (_, folder, files) => {
    expect(await doubts({ ...files, [`${folder}/main.ts`]: '' })).toEqual([
      expect.stringMatching(`"old" from .*old\\.js.*${folder}.jobs.old\\.ts does not exist.*old: \\{\\}`),
    ]);
  });

  test.each([
    ['the source is there', { 'source/main.ts': '', 'source/jobs/old.ts': 'export class Old {}' }],
    ['the source is JavaScript', { 'source/main.ts': '', 'source/jobs/old.js': 'export class Old {}' }],
    ['no sources were shipped', { 'source/views/page.html': '' }],
    ['the config names it', { 'source/main.ts': '', 'castlist.yaml': `${config}bindings: { old: {} }` }],
  ])('has no doubt if %s', async (_, files) => {
    expect(await doubts({ ...tsconfig, ...files })).toEqual([]);
  });
});

test('a list whose members import their interface by an alias is refused where no tsconfig was shipped', async () => {
  const guard = (name) => `import type { Guard } from '@/guard.js'; class ${name} implements Guard {}`;
  const { problems } = await checked({
    'castlist.yaml': "roots: [dist]\ndefaults: { autowire: true }\nscan: ['*.js']\nbindings: { app: ./app#App }",
    'dist/guard.d.ts': 'export interface Guard {}',
    ...built(
      'app',
      'class App { constructor(all) {} }',
      "import type { Guard } from './guard.js'; class App { constructor(all: Guard[]); }",
    ),
    ...built('auth', 'class Auth {}', guard('Auth')),
    ...built('rate', 'class Rate {}', guard('Rate')),
  });
  const text = problems.map(({ code, message, hint }) => `${code} ${message} ${hint}`).join('\n');
  for (const part of [/^unwired/, /auth/i, /rate/i, /ship the tsconfig\.json/]) expect(text).toMatch(part);
});

test('two versions of a package have different types, and a list that loses a member so is doubted', async () => {
  const kit = (folder, version) => ({
    [`${folder}/node_modules/kit/package.json`]: { name: 'kit', version, types: 'index.d.ts' },
    [`${folder}/node_modules/kit/index.d.ts`]: 'export interface Plugin { run(): void }',
  });
  const plugin = (name) => `import type { Plugin } from 'kit'; export class ${name} implements Plugin { run() {} }`;
  const { problems, notes } = await checked({
    ...kit('src', '1.0.0'),
    ...kit('extra', '2.0.0'),
    'castlist.yaml': "defaults: { autowire: true }\nscan: ['src/*.ts', 'extra/*.ts']\nbindings: { app: ./src/app#App }",
    'src/app.ts': "import type { Plugin } from 'kit'; export class App { constructor(all: Plugin[]) {} }",
    'src/one.ts': plugin('One'),
    'extra/two.ts': plugin('Two'),
  });
  expect(problems).toEqual([]);
  expect(notes.map(({ message }) => message)).toEqual([expect.stringMatching(/"one".*"two"/)]);
});
