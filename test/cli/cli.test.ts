import { readdirSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { sample } from '../support/matrix.js';
import { signalTest } from '../support/platform.js';
import { cli, project, startNode, until } from '../support/project.js';

describe('init', () => {
  test.each(
    sample([
      ['an ES module package', {}, 'src/greeters.js'],
      ['a CommonJS package', { 'package.json': {} }, 'src/greeters.mjs'],
      ['a TypeScript project', { 'tsconfig.json': {} }, 'src/greeters.ts'],
      ['a CommonJS TypeScript project', { 'package.json': {}, 'tsconfig.json': {} }, 'src/greeters.ts'],
    ]),
  )('writes an app that runs, in %s', async (_, files, written) => {
    const app = project(files);
    expect((await app.cli(['init'])).stdout).toContain(written);
    expect(await app.cli(['run', 'app'])).toMatchObject({ status: 0, stdout: 'Hello, world.\n', stderr: '' });
  });

  test.each(['castlist.properties', 'src/greeters.js'])('writes nothing where %s exists', async (file) => {
    const app = project({ [file]: 'mine' });
    const before = readdirSync(app.folder, { recursive: true });
    expect(await app.cli(['init'])).toMatchObject({ status: 1, stderr: expect.stringContaining('already exists') });
    expect(readdirSync(app.folder, { recursive: true })).toEqual(before);
    expect(app.read(file)).toBe('mine');
  });
});

describe('run', () => {
  const app = project({
    'castlist.yaml': `
      defaults: { scope: singleton }
      bindings:
        db: { class: ./app#Db, init: open, dispose: close }
        app: { class: ./app#App, args: ['@db'] }`,
    'app.js': `
      export class Db { async open() { console.log('open'); } async close() { console.log('close'); } }
      export class App {
        async run() { console.log('run'); }
        refuse() { process.exitCode = 3; }
        crash() { throw new Error('boom'); }
        serve() { console.log('serving'); return new Promise(() => {}); }
      }`,
  });

  test('starts, calls the method and disposes', async () => {
    expect(await app.cli(['run', 'app'])).toMatchObject({ status: 0, stdout: 'open\nrun\nclose\n' });
  });

  test('disposes when the method throws', async () => {
    const result = await app.cli(['run', 'app', 'crash']);
    expect(result).toMatchObject({ status: 1, stdout: 'open\nclose\n', stderr: expect.stringContaining('boom') });
  });

  test('fails when the method sets an exit code', async () => {
    expect(await app.cli(['run', 'app', 'refuse'])).toMatchObject({ status: 1, stdout: 'open\nclose\n' });
  });

  signalTest.each(sample(['SIGINT', 'SIGTERM']))('disposes on %s', async (signal) => {
    const { child, output, done } = startNode([cli, 'run', 'app', 'serve'], { cwd: app.folder });
    await until(() => output.stdout.includes('serving'));
    child.kill(signal);
    expect(await done).toMatchObject({ status: 0, stdout: 'open\nserving\nclose\n' });
  });

  test('starts nothing for a misspelt token', async () => {
    const result = await app.cli(['run', 'ap']);
    expect(result).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('Did you mean app?') });
  });

  test('suggests a method', async () => {
    expect((await app.cli(['run', 'app', 'srve'])).stderr).toContain('Did you mean serve?');
  });

  test('gives problems as JSON', async () => {
    const { status, stdout } = await app.cli(['run', 'app', '--json', '--config', 'castlst.yaml']);
    expect([status, JSON.parse(stdout).problems[0].code]).toEqual([1, 'file-not-found']);
  });
});

describe('the tsconfig', () => {
  const compilerOptions = { experimentalDecorators: true, paths: { '@/*': ['./src/*'] } };
  const plain = { 'tsconfig.json': { compilerOptions, include: ['src'] } };
  const listing = {
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.tools.json' }, { path: './tsconfig.app.json' }] },
    'tsconfig.tools.json': { include: ['*.ts'] },
    'tsconfig.app.json': plain['tsconfig.json'],
  };

  test.each(
    sample([
      ['src/app', 'that another lists', listing],
      ['src/.gen/app', 'that another lists', listing],
      ['src/.gen/app', 'at the top', plain],
      ['src/.gen/a/.b/.app', 'at the top', plain],
    ]),
  )('of %s is the one %s', async (path, _, tsconfigs) => {
    const app = project({
      ...tsconfigs,
      'castlist.yaml': `preload: [./first.js]\nbindings: { app: ./${path}.ts#App }`,
      'first.js': '',
      'src/word.ts': "export const word = 'hello';",
      [`${path}.ts`]: `
        import { word } from '@/word.js';
        const mark = (...args: unknown[]) => {};
        export class App { run(@mark unused?: string) { console.log(word); } }`,
    });
    symlinkSync(app.folder, app.path('current'), 'junction');
    for (const config of ['castlist.yaml', 'current/castlist.yaml'])
      expect(await app.cli(['run', 'app', '--config', config])).toMatchObject({ status: 0, stdout: 'hello\n' });
  });
});

describe('calling', () => {
  test('--env may be repeated, and the last is the strongest', async () => {
    const app = project({
      'castlist.yaml': "bindings: { app: { class: ./app#App, args: ['@db', '@region'] } }",
      'castlist.production.yaml': 'bindings: { db: { value: live }, region: { value: us } }',
      'castlist.eu.yaml': 'bindings: { region: { value: eu } }',
      'app.js': 'export class App { constructor(...args) { console.log(...args); } run() {} }',
    });
    expect((await app.cli(['run', 'app', '--env', 'production', '--env', 'eu'])).stdout).toBe('live eu\n');
  });

  test.each([[[]], [['nonsense']], [['run']], [['run', 'app', '--wtach']]])('%j is a wrong call', async (args) => {
    expect((await project().cli(args)).status).toBe(2);
  });

  test('--help and --version succeed', async () => {
    expect(await project().cli(['--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('run') });
    expect(await project().cli(['--version'])).toMatchObject({ status: 0, stdout: expect.stringMatching(/^\d+\.\d+/) });
  });
});
