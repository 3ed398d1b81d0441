import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import { chromium } from 'playwright-core';
import { launchOptions } from '../browser/support/launch.js';
import { link, run, start, succeed, write } from '../support/packed.js';
import { service } from './support/service.js';
import { app, filesOf, freePort, serve, tool, until } from './support/site.js';
import { tsconfig, typeCheck } from './support/types.js';

const files = service('ts');
const config = files['castlist.yaml'];
const saying = (word) => ({ 'castlist.yaml': config.replace('Hello', word) });
const broken = { 'castlist.yaml': config.replace('#Phrase', '#Phrsae') };

async function page(vite, more) {
  const folder = await app({
    ...files,
    ...filesOf('Vite'),
    // Node could not import this.
    'src/phrase.ts': `import './look.css';\nwindow.name = import.meta.env.MODE;\n${files['src/phrase.ts']}`,
    'src/look.css': 'body { color: teal }',
    'index.html': '<link rel="icon" href="data:,"><body><script type="module" src="/src/page.ts"></script></body>',
    ...more,
  });
  link(tool(vite), join(folder, 'node_modules/vite'));
  return folder;
}

let browser;
after(async () => (await browser)?.close());

async function visit(t, url) {
  const tab = await (await (browser ??= chromium.launch(launchOptions()))).newPage();
  t.after(() => tab.close());
  await tab.goto(url);
  const overlay = tab.locator('vite-error-overlay');
  return {
    async shows(text) {
      await tab.getByText(text).waitFor();
      await overlay.waitFor({ state: 'detached' });
    },
    blames: (place) => overlay.locator('.file', { hasText: place }).waitFor(),
    tab,
  };
}

function built(folder) {
  try {
    const assets = join(folder, 'dist/assets');
    return readdirSync(assets)
      .map((name) => readFileSync(join(assets, name), 'utf8'))
      .join();
  } catch {
    // A build is emptying it.
    return '';
  }
}

// Vite 5 builds for browsers that have no top-level await, unless it is told otherwise.
for (const [vite, ...target] of [['vite'], ['vite5', '--target', 'es2022']]) {
  const bin = tool(`${vite}/bin/vite.js`);

  describe(vite, () => {
    test('serves a page that follows its config, and shows a problem at its line until it is mended', async (t) => {
      const folder = await page(vite, broken);
      const { url, child, done } = await serve(t, `node ${bin} --host 127.0.0.1 --port ${await freePort()}`, folder);
      const { shows, blames, tab } = await visit(t, url);
      await blames('castlist.yaml:5:20');
      write(folder, saying('Hello'));
      await shows('Hello, Ann (1)');
      write(folder, saying('Howdy'));
      await shows('Howdy, Ann (1)');

      write(folder, { 'src/counter.ts': 'export class Other {}' });
      await blames('castlist.yaml:4:21');
      await tab.reload();
      await blames('castlist.yaml:4:21');
      // This leaves the wiring as it was, so no write tells Vite of it.
      write(folder, { 'src/counter.ts': files['src/counter.ts'], ...broken });
      await blames('castlist.yaml:5:20');
      write(folder, saying('Howdy'));
      await shows('Howdy, Ann (1)');

      child.kill();
      await done;
    });

    test('fails a build that has a problem, and builds one that has none', async () => {
      const folder = await page(vite, broken);
      const { status, output } = await run(process.execPath, [bin, 'build', ...target], folder);
      assert.equal(status, 1);
      assert.match(output, /castlist\.yaml:5:20 export-not-found/);
      assert.equal(existsSync(join(folder, 'src/wiring.ts')), false);

      write(folder, {
        'castlist.yaml': config,
        'castlist.production.yaml': 'bindings: { phrase: { args: [Welcome] } }',
      });
      await succeed(process.execPath, [bin, 'build', ...target], folder);
      assert.match(built(folder), /Welcome/);
    });

    test('builds again with --watch, also through a problem', async (t) => {
      const folder = await page(vite, broken);
      const { child, result } = start(process.execPath, [bin, 'build', '--watch', ...target], folder);
      t.after(() => child.kill());
      await until(() => result.output.includes('export-not-found'));
      write(folder, saying('Howdy'));
      await until(() => built(folder).includes('Howdy'));
      write(folder, { 'castlist.yaml': config.replace("'@phrase'", "'@nothing'") });
      await until(() => result.output.includes('unknown-token'));
      write(folder, saying('Ahoy'));
      await until(() => built(folder).includes('Ahoy'));
    });

    test('takes config and env from the root, goes on after a restart, and lets the process end', async () => {
      const folder = await app({
        'web/wiring/app.yaml': 'bindings: { word: { value: base } }',
        'web/wiring/app.eu.yaml': 'bindings: { word: { value: first } }',
        'main.cjs': `const { readFileSync, writeFileSync } = require('node:fs');
        const { castlist } = require('castlist/vite');
        import('vite').then(async ({ createServer }) => {
          const plugins = [castlist({ out: 'made/wiring.js', config: 'wiring/app.yaml', env: ['eu'] })];
          const server = await createServer({ root: 'web', plugins, logLevel: 'silent', server: { middlewareMode: true, ws: false } });
          const word = async () => (await (await server.ssrLoadModule('/made/wiring.js')).createContainer()).get('word');
          console.log(await word());
          await server.restart();
          writeFileSync('web/wiring/app.eu.yaml', 'bindings: { word: { value: second } }');
          while (!readFileSync('web/made/wiring.js', 'utf8').includes('second')) await new Promise((go) => setTimeout(go, 20));
          console.log(await word());
          await server.close();
          for (const wrong of [undefined, { out: 'a.json' }, { out: 'a.ts', mode: 'x' }]) {
            try { castlist(wrong); } catch (error) { console.log(error.code); }
          }
        });`,
      });
      link(tool(vite), join(folder, 'node_modules/vite'));
      const printed = await succeed(process.execPath, ['main.cjs'], folder);
      assert.equal(printed, 'first\nsecond\ninvalid-value\ninvalid-value\nunknown-key\n');
    });
  });
}

describe('the plug-in', () => {
  test("has a recipe that compiles, and uses no more than Vite's types promise", async () => {
    const folder = await page('vite', {
      'tsconfig.json': tsconfig({ module: 'esnext', moduleResolution: 'bundler', types: ['vite/client', 'node'] }),
      'api.ts': readFileSync(new URL('../../packages/vite/api.ts', import.meta.url), 'utf8'),
      'claims.ts': `import type { Rolldown, ViteDevServer } from 'vite';
        import type { HookContext, ViteServer } from './api';
        export const server = (it: ViteDevServer): ViteServer => it;
        export const context = (it: Rolldown.PluginContext): HookContext => it;`,
    });
    await succeed(process.execPath, [tool('vite/bin/vite.js'), 'build'], folder);
    await typeCheck(folder);
  });

  test("fails in an environment of the project's own while the config is broken, and no longer", async () => {
    const folder = await app({
      'castlist.yaml': 'bindings: { word: { value: good } }',
      'entry.js': `import { createContainer } from './wiring.js';
        export const word = (await createContainer()).get('word');`,
      'main.js': `import { writeFileSync } from 'node:fs';
        import { setTimeout } from 'node:timers/promises';
        import { castlist } from 'castlist/vite';
        import { createRunnableDevEnvironment, createServer } from 'vite';
        const server = await createServer({
          plugins: [castlist({ out: 'wiring.js' })],
          environments: { worker: { dev: { createEnvironment: (name, config) => createRunnableDevEnvironment(name, config) } } },
          logLevel: 'silent',
          server: { middlewareMode: true, ws: false },
        });
        const { runner } = server.environments.worker;
        const answer = () => runner.import('/entry.js').then((it) => it.word, (error) => /unknown-token/.exec(error.message)?.[0]);
        for (const [value, expected] of [['good', 'good'], ['"@nothing"', 'unknown-token'], ['good', 'good']]) {
          writeFileSync('castlist.yaml', 'bindings: { word: { value: ' + value + ' } }');
          for (let tries = 0; tries < 300 && (await answer()) !== expected; tries++) await setTimeout(100);
          console.log('answer:', await answer());
        }
        await server.close();`,
    });
    const printed = await succeed(process.execPath, ['main.js'], folder);
    assert.deepEqual(printed.match(/(?<=^answer: ).*/gm), ['good', 'unknown-token', 'good']);
  });

  test('lets Vitest load a lazy class in a CommonJS project', async () => {
    const folder = await app({
      'package.json': {},
      'tsconfig.json': tsconfig(),
      'vite.config.mts': filesOf('Vite')['vite.config.ts'],
      'castlist.yaml': 'bindings: { cat: { class: ./src/cat#Cat, lazy: true } }',
      'src/cat.ts': 'export class Cat {}',
      'a.test.ts': `import { expect, test } from 'vitest';
        import { Cat } from './src/cat';
        import { createContainer } from './src/wiring';
        test('is the same class', async () => expect(await (await createContainer()).getAsync('cat')).toBeInstanceOf(Cat));`,
    });
    assert.match(await succeed(process.execPath, [tool('vitest/vitest.mjs'), 'run'], folder), /1 passed/);
  });

  test('has Vitest run the tests again after an edit, and fail them on a problem', async (t) => {
    const folder = await page('vite', {
      'src/phrase.ts': files['src/phrase.ts'],
      // A project is the harder case: it has a server, but no watcher.
      'vitest.config.ts': "export default { test: { projects: ['./vite.config.ts'] } };",
      'a.test.ts': `import { test } from 'vitest';
        import { createContainer } from './src/wiring.js';
        test('speaks', async () => console.log('says', (await createContainer()).get('phrase').word));`,
    });
    const vitest = tool('vitest/vitest.mjs');
    const { child, result } = start(process.execPath, [vitest, '--watch'], folder);
    t.after(() => child.kill());
    const waits = () => result.output.split(/(?:Waiting|Watching) for file changes/).length - 1;
    await until(() => waits() === 1);
    assert.match(result.output, /says Hello/);
    write(folder, broken);
    await until(() => waits() === 2);
    assert.match(result.output, /FAIL .*a\.test\.ts.*\n.*castlist\.yaml:5:20 export-not-found/);
    assert.equal((await run(process.execPath, [vitest, 'run'], folder)).status, 1);
    write(folder, saying('Howdy'));
    await until(() => result.output.includes('says Howdy'));
  });
});
