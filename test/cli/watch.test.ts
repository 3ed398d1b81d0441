import { existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { afterEach, describe, expect, test } from '@jest/globals';
import { matrixTest, sample } from '../support/matrix.js';
import { ENDED_BY_SIGNAL } from '../support/platform.js';
import { cli, project, startNode, until } from '../support/project.js';

const running = [];
afterEach(() => running.splice(0).forEach((child) => child.kill()));

const binding = (name) => `bindings:\n  pet: ${name}\n`;
const pets = { 'castlist.yaml': binding('./pets#Cat'), 'pets.js': 'export class Cat {}\nexport class Dog {}' };

function watching(files, ...flags) {
  const app = project(files);
  const out = flags.includes('--out') ? flags[flags.indexOf('--out') + 1] : 'wiring.js';
  const { child, output, done } = startNode([cli, 'compile', '--watch', '--out', out, ...flags], { cwd: app.folder });
  running.push(child);
  const wiring = () => (existsSync(app.path(out)) ? app.read(out) : '');
  return {
    ...app,
    child,
    output,
    done,
    wiring,
    holds: (text) => until(() => wiring().includes(text)),
    reports: (text) => until(() => output.stderr.includes(text)),
  };
}

const count = (text, part) => text.split(part).length - 1;

describe('compile --watch', () => {
  test('follows the config, keeps the last good file through bad edits, and prints each problem once', async () => {
    const app = watching(pets, '--no-import');
    await app.holds('Cat');
    const good = app.wiring();
    app.write({ 'castlist.yaml': binding('./pets#Dgo') });
    await app.reports('castlist.yaml:2:8 export-not-found');
    app.write({ 'castlist.yaml': `${binding('./pets#Dgo')}  other: '@nothing'\n` });
    await app.reports('2 problems');
    app.write({ 'castlist.yaml': '' });
    await app.reports('has become empty');
    expect([count(app.output.stderr, 'export-not-found'), app.wiring()]).toEqual([1, good]);

    // As an editor saves.
    app.write({ saved: binding('./pets#Dog') });
    renameSync(app.path('saved'), app.path('castlist.yaml'));
    await app.holds('Dog');
    rmSync(app.path('wiring.js'));
    await app.holds('Dog');
    app.child.kill('SIGINT');
    expect(await app.done).toMatchObject({ ...ENDED_BY_SIGNAL, stdout: 'Wrote wiring.js for base.\n'.repeat(3) });
    expect(readdirSync(app.folder).sort()).toEqual(['castlist.yaml', 'package.json', 'pets.js', 'wiring.js']);
  });

  matrixTest('starts with no config, and takes up each thing that was missing', async () => {
    const app = watching({}, '--no-import', '--json');
    const reports = (code) => until(() => app.output.stdout.trim().split('\n').at(-1).includes(code));
    await reports('file-not-found');
    app.write({ 'castlist.yaml': `imports: ['parts/**/*.yaml']\n${binding('./deep/er/pets#Cat')}` });
    await reports('module-not-found');
    app.write({ 'deep/er/pets.js': "export * from 'zoo';" });
    await until(() => count(app.output.stdout, '\n') === 3);
    app.write({
      'node_modules/zoo/package.json': { type: 'module', exports: './index.js' },
      'node_modules/zoo/index.js': 'export class Cat {}',
    });
    await reports('{"problems":[],"file":"wiring.js"}');
    app.write({ 'parts/new/more.yaml': 'bindings: { added: { value: 1 } }' });
    await app.holds('added');
  });

  matrixTest('follows a scan, a constructor and the tsconfig', async () => {
    const app = watching(
      {
        'castlist.yaml': "roots: [src]\nscan: [{ glob: '**/*.ts', tags: [all] }]",
        'src/cat.ts': 'export class Cat {}',
        'tsconfig.json': { extends: './base.json' },
        'base.json': { compilerOptions: { module: 'nodenext' } },
      },
      ...['--no-import', '--out', 'src/wiring.ts'],
    );
    await app.holds('./cat.js');
    app.write({ 'src/more/dog.ts': 'export class Dog {}' });
    await app.holds('new Dog()');
    app.write({ 'src/more/dog.ts': "import { Cat } from '../cat.js'; export class Dog { constructor(cat: Cat) {} }" });
    await until(() => /new Dog\([^)]/.test(app.wiring()));
    app.write({ 'base.json': { compilerOptions: { module: 'nodenext', allowImportingTsExtensions: true } } });
    await app.holds('./cat.ts');
  });

  test('follows the tsconfig of a package that is extended, and what that extends', async () => {
    const app = watching(
      {
        'castlist.yaml': binding('./cat#Cat'),
        'cat.ts': 'export class Cat {}',
        'tsconfig.json': '{ "extends": ["@shop/settings/node"], /* with a comment */ }',
        'node_modules/@shop/settings/package.json': { exports: { './node': './presets/node.json' } },
        'node_modules/@shop/settings/presets/node.json': { extends: './common' },
        'node_modules/@shop/settings/presets/common.json': { compilerOptions: { module: 'nodenext' } },
      },
      ...['--no-import', '--out', 'wiring.ts'],
    );
    await app.holds('./cat.js');
    const compilerOptions = { module: 'nodenext', allowImportingTsExtensions: true };
    app.write({ 'node_modules/@shop/settings/presets/common.json': { compilerOptions } });
    await app.holds('./cat.ts');
  });

  test.each(sample(['js', 'ts']))(
    'runs %s modules afresh, also those that the config does not name',
    async (extension) => {
      const far = `lib/far.${extension}`;
      const app = watching({
        'castlist.yaml': binding('./pets#Cat'),
        [`pets.${extension}`]: "console.log('ran'); setInterval(() => {}, 1000); export * from './lib/far.js';",
        [far]: 'export class Dog {}',
      });
      await app.reports('export-not-found');
      app.write({ [far]: "import './not/yet.js'; export class Cat {}" });
      await app.reports('yet.js');
      app.write({ [`lib/not/yet.${extension}`]: 'export {};' });
      await app.holds('Cat');
      app.child.kill();
      expect(await app.done).toMatchObject({ ...ENDED_BY_SIGNAL, stdout: 'Wrote wiring.js for base.\n' });
    },
  );

  matrixTest('follows what CommonJS requires, also from outside the working folder', async () => {
    const library = project({ 'far.cjs': "module.exports = require('./names.json');", 'names.json': { Cat: 1 } });
    const app = watching({
      'castlist.yaml': "bindings: { pet: { value: '@import(./pets.cjs#Cat)' } }",
      'pets.cjs': `module.exports = require(${JSON.stringify(library.path('far.cjs'))});`,
    });
    await app.holds('Cat');
    library.write({ 'names.json': { Dog: 1 } });
    await app.reports('export-not-found');
    library.write({ 'far.cjs': 'module.exports = {{' });
    await app.reports('module-failed');
    library.write({ 'far.cjs': 'exports.Cat = 2;' });
    await until(() => count(app.output.stdout, '\n') === 2);
  });

  matrixTest('outlives a module that ends the process, and one that never finishes loading', async () => {
    const app = watching({ ...pets, 'pets.js': 'process.exit(3);' });
    await app.reports('the compile ended early, with status 3');
    const stuck = "console.error('stuck'); await new Promise(() => setInterval(() => {}, 1000));";
    app.write({ 'pets.js': stuck });
    await app.reports('stuck');
    app.write(pets);
    await app.holds('Cat');
    app.write({ 'pets.js': stuck });
    await until(() => count(app.output.stderr, 'stuck') === 2);
    app.child.kill();
    // Its output closes only when the compile under way has ended too.
    expect(await app.done).toMatchObject(ENDED_BY_SIGNAL);
  });

  test('does not compile for an edit that has no bearing, and warns once', async () => {
    const config = (name) => `${binding(name)}  zip: { value: 01234 }\n`;
    const app = watching({
      'castlist.yaml': config('./pets#Cat'),
      'pets.js': `console.log('ran'); ${pets['pets.js']}`,
      'page.js': '',
    });
    await app.holds('Cat');
    app.write({ 'page.js': 'changed', 'notes.txt': '', '.castlist.yaml.swp': '' });
    await app.cli(['--version']);
    app.write({ 'castlist.yaml': config('./pets#Dog') });
    await app.holds('Dog');
    app.child.kill();
    const { stderr } = await app.done;
    expect([count(stderr, 'ran\n'), count(stderr, 'CastlistWarning')]).toEqual([2, 1]);
  });

  test('is refused with --check', async () => {
    expect(await watching(pets, '--check').done).toMatchObject({ status: 2 });
  });
});
