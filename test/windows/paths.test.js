import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import {
  app,
  castlist,
  cli,
  folderOnOtherDrive,
  node,
  read,
  refusal,
  SUITE,
  tsconfig,
  withSmallDrive,
} from './support/site.js';

describe('letter case', SUITE, () => {
  test('gets nothing past allow', async () => {
    const folder = app({
      'src/admin/tool.js': 'export class Tool {}',
      'src/shop/tool.js': 'export class Tool {}',
      'node_modules/@acme/secret/index.js': 'exports.Tool = class {};',
      'main.js': `import { writeFileSync } from 'node:fs';
        import { createContainer } from 'castlist';
        const outcomes = [];
        for (const [allow, root, tool] of JSON.parse(process.argv[2])) {
          writeFileSync('castlist.json', JSON.stringify({ roots: [root], bindings: { tool } }));
          outcomes.push(await createContainer({ allow }).then(() => 'loaded', (error) => error.code));
        }
        console.log(JSON.stringify(outcomes));`,
    });
    const absolute = withSmallDrive(folder).replaceAll('\\', '/');
    const cases = [
      [['src/**', '!src/admin'], 'src/ADMIN', './tool#Tool', 'not-allowed'],
      [['src/**', '!src/ADMIN'], 'src/admin', './tool#Tool', 'not-allowed'],
      [['src/**', `!${absolute}/src/admin`], 'src/admin', './tool#Tool', 'not-allowed'],
      [['@acme/*', '!@acme/secret'], '.', '@acme/SECRET#Tool', 'not-allowed'],
      [['**'], 'NODE_MODULES/@acme/secret', './index#Tool', 'not-allowed'],
      [['src/**', '!src/admin'], 'SRC/shop', './tool#Tool', 'loaded'],
      [[`${absolute}/src/**`], 'src/shop', './tool#Tool', 'loaded'],
    ];
    const outcomes = JSON.parse(await node(['main.js', JSON.stringify(cases)], folder));
    assert.deepEqual(
      outcomes,
      cases.map((it) => it.at(-1)),
    );
  });

  test("is the disk's own in compiled imports", async () => {
    const folder = app({
      'castlist.yaml': 'roots: [SRC]\nbindings: { horse: ./horse#Horse }',
      'src/horse.js': 'export class Horse {}',
    });
    await castlist(['compile', '--out', 'wiring.js'], withSmallDrive(folder));
    assert.match(read(folder, 'wiring.js'), /from '\.\/src\/horse\.js'/);
  });
});

describe("services are of the application's own classes", SUITE, () => {
  const ranch = (type) => {
    const esm = type === 'module';
    const take = (name, from) =>
      esm ? `import { ${name} } from '${from}';` : `const { ${name} } = require('${from}');`;
    const give = (name, body = '') => `${esm ? 'export' : `exports.${name} =`} class ${name} { ${body} };`;
    return app({
      'package.json': { type },
      'castlist.yaml': `roots: [SRC]
bindings:
  horse: ./horse#Horse
  saddle: saddle#Saddle
  judge: { class: ./judge#Judge, args: ['@horse', '@saddle'] }`,
      'node_modules/saddle/index.js': 'exports.Saddle = class Saddle {};',
      'src/horse.js': give('Horse'),
      'src/judge.js': `${take('Horse', './horse.js')} ${take('Saddle', 'saddle')}
        ${give(
          'Judge',
          `constructor(horse, saddle) { this.same = [horse instanceof Horse, saddle instanceof Saddle]; }
          run() { console.log(...this.same); }`,
        )}`,
      'main.js': `${take('createContainer', 'castlist')} ${take('Judge', './src/judge.js')}
        createContainer().then((container) => {
          console.log(container.get('judge') instanceof Judge);
          container.get('judge').run();
        });`,
    });
  };

  for (const type of ['module', 'commonjs']) {
    test(`however the working folder and the script are spelt: ${type}`, async () => {
      const folder = ranch(type);
      for (const [cwd, home] of [
        [withSmallDrive(folder), folder],
        [folder, withSmallDrive(folder)],
        [folder.toUpperCase(), folder],
      ]) {
        assert.equal(await node([join(home, 'main.js')], cwd), 'true\ntrue true\n', `${home} from ${cwd}`);
      }
    });
  }

  test('on the command line', async () => {
    const folder = ranch('module');
    assert.equal(await node([cli, 'run', 'judge'], withSmallDrive(folder)), 'true true\n');
    assert.equal(await node([withSmallDrive(cli), 'run', 'judge'], folder), 'true true\n');
  });

  test('in a build, whose sources the config names', async () => {
    const folder = app({
      'castlist.yaml': 'roots: [src]\nbindings: { horse: ./horse#Horse }',
      'src/main.ts': '',
      'src/horse.ts': 'export class Horse {}',
      'dist/horse.js': 'export class Horse {}',
      'dist/main.js': `import { createContainer } from 'castlist';
        import { Horse } from './horse.js';
        console.log((await createContainer()).get('horse') instanceof Horse);`,
    });
    assert.equal(await node([join(withSmallDrive(folder), 'dist/main.js')], folder), 'true\n');
  });
});

describe('another drive', SUITE, () => {
  const horse = 'export class Horse { constructor(readonly legs: number) {} run() { console.log(this.legs); } }';

  test('is refused for generated code, which could not import from there', async () => {
    const folder = app({
      'castlist.yaml': 'bindings: { horse: { class: ./horse#Horse, args: [4] } }',
      'horse.ts': horse,
    });
    const other = folderOnOtherDrive();
    for (const [command, name] of [
      ['compile', 'wiring.mjs'],
      ['types', 'services.ts'],
    ]) {
      const output = await refusal([command, '--no-import', '--out', join(other, name)], folder);
      assert.match(output, /invalid-value: D:.* cannot import C:.*horse\.ts, which is on another drive/);
    }
    assert.deepEqual(readdirSync(other), []);
  });

  test('may hold classes, which run and have their types checked', async () => {
    const other = folderOnOtherDrive({ 'package.json': { type: 'module' }, 'horse.ts': horse });
    const folder = app({
      'tsconfig.json': tsconfig(),
      'castlist.yaml': `roots: ['${other}']\nbindings: { horse: { class: ./horse#Horse, args: [four] } }`,
    });
    assert.equal(await castlist(['run', 'horse'], folder), 'four\n');
    assert.match(await refusal(['check', '--types', '--no-import'], folder), /type-mismatch.*must be number/);
  });
});
