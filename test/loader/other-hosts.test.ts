import { beforeAll, describe, expect, test } from '@jest/globals';
import { build } from 'esbuild';
import { installed } from '../support/names.js';
import { failure, project } from '../support/project.js';

describe('on the command line, a module that fails', () => {
  const elsewhere = {
    'window.ts': 'window.name;',
    'element.ts': 'class A extends HTMLElement {}',
    'env.ts': 'import.meta.env.VITE_URL;',
    'css.ts': "import './style.css';",
    'css.cjs': "require('./style.css');",
    'svg.js': "import logo from './logo.svg';",
    'server.ts': "import 'server-only';",
    'client.ts': "import 'client-only';",
    'worker.ts': "import 'cloudflare:workers';",
    'worker.cjs': "require('cloudflare:workers');",
  };
  const anywhere = {
    'throws.ts': "throw new Error('boom');",
    'null.ts': '(null as any).name;',
    'lacks.ts': "import './gone.js';",
    'mixed.js': "require('node:os');",
  };
  const names = [...Object.keys({ ...elsewhere, ...anywhere }).map((it) => `./${it}`), 'bun:sqlite#Database'];
  let hints;
  beforeAll(async () => {
    const app = project({
      ...elsewhere,
      ...anywhere,
      'style.css': '.a { color: red }',
      'logo.svg': '<svg/>',
      ...installed(
        'server-only',
        {},
        { 'index.js': "throw new Error('This module cannot be imported from a Client Component module.');" },
      ),
      'castlist.json': { bindings: Object.fromEntries(names.map((name, index) => [`t${index}`, name])) },
    });
    const { problems } = JSON.parse((await app.cli(['check', '--json'])).stdout);
    expect(problems.map(({ code }) => code)).toEqual(names.map(() => 'module-failed'));
    hints = Object.fromEntries(problems.map(({ hint }, index) => [names[index].replace('./', ''), hint]));
  });

  test.each([...Object.keys(elsewhere), 'bun:sqlite#Database'])(
    'for lack of its host points to --no-import: %s',
    (it) => expect(hints[it]).toContain('--no-import'),
  );
  test.each(Object.keys(anywhere))('on any host does not: %s', (it) => expect(hints[it]).not.toContain('--no-import'));
});

describe("a host's own module", () => {
  const app = project({ 'castlist.yaml': 'bindings: { db: bun:sqlite#Database, log: "npm:@acme/log/file#Database" }' });
  const importer = async (specifier) => ({
    Database: class {
      from = specifier;
    },
  });

  test('is imported as it is spelt', async () => {
    const container = await app.container({ importer, allow: ['bun:sqlite', 'npm:@acme/log'] });
    expect([container.get('db').from, container.get('log').from]).toEqual(['bun:sqlite', 'npm:@acme/log/file']);
  });

  test('is let in by no glob', async () => {
    const { problems } = await failure(app.container({ importer, allow: ['**', 'npm:@acme/other'] }));
    expect(problems.map(({ code }) => code)).toEqual(['not-allowed', 'not-allowed']);
  });
});

describe.each([
  ['an ES module', 'esm', "import * as castlist from 'castlist';"],
  ['CommonJS', 'cjs', "import * as castlist from 'castlist';"],
  ['CommonJS that requires it', 'cjs', "const castlist = require('castlist');"],
])('the live container in a bundle of %s', (_, format, take) => {
  let results;
  beforeAll(async () => {
    const app = project({
      'horse.js': 'export class Horse {}',
      'a.yaml': 'bindings: { horse: ./horse#Horse }',
      'a.json': { bindings: { horse: './horse#Horse' } },
      'a.properties': 'horse = ./horse#Horse',
      'main.js': `${take}
        import { Horse } from './horse.js';
        const { createContainer, className, staticFactory } = castlist;
        const cases = {
          yaml: { config: 'a.yaml' },
          json: { config: 'a.json' },
          properties: { config: 'a.properties' },
          absent: { config: 'absent.yaml' },
          none: {},
          named: { providers: [className({ horse: './horse#Horse' })] },
          given: { providers: [staticFactory({ horse: () => new Horse() })], allow: [] },
          importer: { config: 'a.properties', importer: async () => ({ Horse }) },
        };
        const outcome = (options) => createContainer(options).then(
          (container) => container.get('horse') instanceof Horse,
          (error) => error.name + ' ' + error.message,
        );
        Promise.all(Object.entries(cases).map(async ([name, options]) => [name, await outcome(options)]))
          .then((all) => console.log(JSON.stringify(Object.fromEntries(all))));`,
    }).link('castlist');
    const outfile = app.path(`out/main.${format === 'esm' ? 'mjs' : 'cjs'}`);
    await build({
      entryPoints: [app.path('main.js')],
      bundle: true,
      platform: 'node',
      format,
      outfile,
      logLevel: 'silent',
    });
    const { stdout, stderr } = await app.node([outfile]);
    expect(stderr).toBe('');
    results = JSON.parse(stdout);
  });

  test.each(['yaml', 'json', 'properties', 'absent', 'none', 'named'])('points to compile: %s', (name) =>
    expect(results[name]).toMatch(/^CastlistError[^]*castlist compile/),
  );
  test.each(['given', 'importer'])('works where it has no file to import: %s', (name) =>
    expect(results[name]).toBe(true),
  );
});
