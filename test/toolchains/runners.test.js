import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { ALL_SAME, ODD, ranch } from './support/ranch.js';
import { app, jest, link, nodes, repository, run, succeed, tool, vitests } from './support/site.js';

const check = `test('same', async () => expect(await compare()).toBe(${JSON.stringify(ALL_SAME.trim())}));`;
const imported = `import { compare } from './compare.js';\n${check}`;

/** A test that replaces the module of a class, and expects the container to build the replacement. */
const mocked = (mock) => `import { createContainer } from 'castlist';
  ${mock}('./actors.js', () => ({ Horse: class { legs = 3; }, Ranch: { Hand: class {} } }));
  test('mocked', async () => expect((await createContainer()).get('horse').legs).toBe(3));`;

const taking = (type, name, from) =>
  type === 'module' ? `import { ${name} } from '${from}';` : `const { ${name} } = require('${from}');`;

/** The runner's settings put a fake in the place of a package, for the application and so for the container. */
const fakes = {
  'fake.cjs': 'exports.Dual = class Fake {};',
  'castlist.yaml': 'bindings: { dual: dual#Dual }',
};
const faked = (type) => `${taking(type, 'createContainer', 'castlist')}
  ${taking(type, 'Dual', 'dual')}
  test('faked', async () => {
    expect(Dual.name).toBe('Fake');
    expect((await createContainer()).get('dual')).toBeInstanceOf(Dual);
  });`;

const tsJest = (useESM) => ({
  transform: { '\\.ts$': ['ts-jest', { useESM, diagnostics: false }] },
  extensionsToTreatAsEsm: useESM ? ['.ts'] : [],
  moduleNameMapper: { '^(\\./(actors|compare|cowboy|farm/Buffalo))\\.js$': '$1' },
});

for (const [version, node] of Object.entries(nodes)) {
  describe(`Node ${version}, Jest: each service is an instance of the application's class`, { concurrency: 2 }, () => {
    const esm = ['--experimental-vm-modules', ...jest];
    test('CommonJS mode, with no config, in an odd path', () => {
      const files = { 'src/a.test.js': `const { compare } = require('./compare.js');\n${check}` };
      return succeed(node, jest, ranch({ language: 'js', syntax: 'require', files, name: ODD }));
    });
    for (const [mode, args] of Object.entries({ '': jest, ', under --experimental-vm-modules': esm })) {
      test(`CommonJS mode, with ts-jest and jest.mock${mode}`, () => {
        const files = {
          'jest.config.json': tsJest(false),
          'src/a.test.ts': imported,
          'src/b.test.ts': mocked('jest.mock'),
        };
        return succeed(node, args, ranch({ files }));
      });
    }
    test('ESM mode, in an odd path', () => {
      const files = { 'jest.config.json': { transform: {} }, 'src/a.test.js': imported };
      return succeed(node, esm, ranch({ type: 'module', language: 'js', files, name: ODD }));
    });
    test('ESM mode, with ts-jest', () => {
      const files = { 'jest.config.json': tsJest(true), 'src/a.test.ts': imported };
      return succeed(node, esm, ranch({ type: 'module', files }));
    });
  });
}

describe("Jest's stand-in for a package is what its name gives", { concurrency: 2 }, () => {
  const mapped = { moduleNameMapper: { '^dual$': '<rootDir>/fake.cjs' } };
  const passes = (flags, type, files) =>
    succeed(
      process.execPath,
      [...flags, ...jest],
      ranch({ type, language: 'js', files: { ...fakes, 'a.test.js': faked(type), ...files } }),
    );
  test('by moduleNameMapper', () => passes([], 'commonjs', { 'jest.config.json': mapped }));
  test('by moduleNameMapper, in ESM mode', () =>
    passes(['--experimental-vm-modules'], 'module', { 'jest.config.json': { ...mapped, transform: {} } }));
  test('by __mocks__', () => passes([], 'commonjs', { '__mocks__/dual.js': fakes['fake.cjs'] }));
});

test("an ES module that Jest's CommonJS mode cannot read points to the cure", async () => {
  const files = {
    'jest.config.json': { transform: {} },
    'src/modern.mjs': 'export class Modern {}',
    'src/a.test.js': "test('a', () => require('castlist').forName('./src/modern#Modern'));",
  };
  const { output } = await run(process.execPath, jest, ranch({ language: 'js', syntax: 'require', files }));
  assert.match(output, /module-failed[^]*Jest needs a transform[^]*docs\/toolchains\.md/);
});

test("the recipe in the docs runs inversify's decorators in Jest's CommonJS mode", async () => {
  const docs = readFileSync(join(repository, 'docs/toolchains.md'), 'utf8');
  const files = {
    'jest.config.js': /^\/\/ jest\.config\.js[^`]*/m.exec(docs)[0],
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true, isolatedModules: true, rootDir: '.' } },
    'castlist.yaml': 'bindings: { name: { value: Ed }, horse: ./horse#Horse }',
    'horse.ts': `import { inject } from 'inversify';
      export class Horse { constructor(@inject('name') readonly name: string) {} }`,
    'a.test.ts': `import { createContainer } from 'castlist';
      test('injected', async () => expect((await createContainer()).get('horse').name).toBe('Ed'));`,
  };
  await succeed(process.execPath, jest, app({ 'package.json': {}, ...files }));
});

for (const [version, name, node] of vitests) {
  describe(`Vitest ${version}: each service is an instance of the application's class`, () => {
    function vitest({ config, flags = [], plain, ...rest }, start = succeed) {
      const head = "import { expect, test, vi } from 'vitest';\n";
      const files = { 'src/a.test.ts': head + imported, 'src/b.test.ts': head + mocked('vi.mock') };
      // Hides the global through which castlist imports, to show what the settings do by themselves.
      if (plain)
        files['src/a.test.ts'] += '\nObject.defineProperty(globalThis, "__vitest_mocker__", { value: undefined });';
      if (plain) delete files['src/b.test.ts'];
      if (config) files['vitest.config.mjs'] = `export default ${JSON.stringify({ test: config })};`;
      const folder = ranch({ type: 'module', files, ...rest });
      link(tool(name), join(folder, 'node_modules/vitest'));
      return start(node, [tool(`${name}/vitest.mjs`), 'run', ...flags], folder);
    }
    test('with no config, and with vi.mock', () => vitest({}));
    test('in a CommonJS package of JavaScript', () => vitest({ type: 'commonjs', language: 'js' }));
    test('in threads, in a path with spaces and accents', () =>
      vitest({ flags: ['--pool=threads'], name: 'my émigré ' }));
    test('with an alias for a package', () => {
      const files = {
        ...fakes,
        'vitest.config.mjs':
          "export default { test: { globals: true, alias: { dual: import.meta.dirname + '/fake.cjs' } } };",
        'a.test.js': faked('module'),
      };
      return vitest({ files });
    });
    test('in a VM', () => vitest({ flags: ['--pool=vmThreads'] }));
    test('by server.deps.inline alone', () =>
      vitest({ plain: true, config: { server: { deps: { inline: ['castlist'] } } } }));
    test('by an importer alone', () => vitest({ plain: true, options: '{ importer: (it) => import(it) }' }));
    if (version === 4) {
      test('by none of these, it does not hold', async () => {
        assert.match((await vitest({ plain: true }, run)).output, /module-failed[^]*pass an importer|same: (?!horse)/);
      });
    }
  });
}
