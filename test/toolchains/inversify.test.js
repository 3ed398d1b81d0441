import { join } from 'node:path';
import { describe, test } from 'node:test';
import { app, jest, link, nodes, succeed, tool, vitests } from './support/site.js';

const STATIC = "import { Container } from 'inversify';";
const LATE = "const { Container } = await import('inversify');";

/** It throws unless a child of `container.inversify` can be made with the application's inversify, which `how` gets. */
const adopting = (how) => `import { createContainer } from 'castlist';
  ${how === STATIC ? how : ''}
  async function adopt() {
    const container = await createContainer();
    const parent = container.inversify;
    ${how === LATE ? how : ''}
    if (!(parent instanceof Container)) throw new Error('It is of another copy.');
    if (new Container({ parent }).get('name') !== 'Ed') throw new Error('The child does not reach it.');
  }`;

const site = (type, files) =>
  app({ 'package.json': { type }, 'castlist.yaml': 'bindings: { name: { value: Ed } }', ...files });

const title = "container.inversify is of the application's class";

for (const [version, node] of Object.entries(nodes)) {
  describe(`Node ${version}: ${title}`, { concurrency: 2 }, () => {
    for (const [when, how] of Object.entries({ before: STATIC, after: LATE })) {
      const main = { 'main.ts': `${adopting(how)}\nawait adopt();` };
      test(`under tsx, imported ${when}`, () =>
        succeed(node, [tool('tsx/dist/cli.mjs'), 'main.ts'], site('module', main)));
      test(`under tsImport, imported ${when}`, () => {
        const start = "await (await import('tsx/esm/api')).tsImport('./main.ts', import.meta.url);";
        return succeed(node, ['start.js'], site('module', { ...main, 'start.js': start }));
      });
    }
    test('under tsx, in a CommonJS package that imports it', () => {
      const files = { 'main.ts': `${adopting(LATE)}\nadopt();` };
      return succeed(node, [tool('tsx/dist/cli.mjs'), 'main.ts'], site('commonjs', files));
    });
    test('under tsx, in a CommonJS package that requires it', () => {
      const files = { 'main.ts': `${adopting(STATIC)}\nadopt();` };
      return succeed(node, [tool('tsx/dist/cli.mjs'), 'main.ts'], site('commonjs', files));
    });
  });
}

describe(`Jest: ${title}`, { concurrency: 2 }, () => {
  const source = `${adopting(STATIC)}\ntest('adopts', adopt);`;
  test('in ESM mode', () => {
    const files = { 'jest.config.json': { transform: {} }, 'a.test.js': source };
    return succeed(process.execPath, ['--experimental-vm-modules', ...jest], site('module', files));
  });
  test('in CommonJS mode, with a transform for inversify', () => {
    const files = {
      'jest.config.json': {
        transform: { '\\.[jt]s$': ['ts-jest', { diagnostics: false }] },
        transformIgnorePatterns: ['/node_modules/(?!inversify/|@inversifyjs/)'],
      },
      'tsconfig.json': { compilerOptions: { allowJs: true, isolatedModules: true, rootDir: '.' } },
      'a.test.ts': source,
    };
    return succeed(process.execPath, jest, site('commonjs', files));
  });
  test('in CommonJS mode with none, it still serves', () => {
    const get = "(await require('castlist').createContainer()).inversify.get('name')";
    const files = { 'a.test.js': `test('serves', async () => expect(${get}).toBe('Ed'));` };
    return succeed(process.execPath, jest, site('commonjs', files));
  });
});

for (const [version, name, node] of vitests) {
  describe(`Vitest ${version}: ${title}`, () => {
    function vitest(flags, config = {}) {
      const tests = (how) => `import { test } from 'vitest';\n${adopting(how)}\ntest('adopts', adopt);`;
      const folder = site('module', {
        'vitest.config.mjs': `export default ${JSON.stringify({ test: config })};`,
        'before.test.ts': tests(STATIC),
        'after.test.ts': tests(LATE),
      });
      link(tool(name), join(folder, 'node_modules/vitest'));
      return succeed(node, [tool(`${name}/vitest.mjs`), 'run', ...flags], folder);
    }
    test('with no config', () => vitest([]));
    test('in a VM', () => vitest(['--pool=vmThreads']));
    test('with both inlined', () => vitest([], { server: { deps: { inline: ['castlist', 'inversify'] } } }));
  });
}
