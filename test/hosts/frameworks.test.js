import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { write } from '../support/packed.js';
import { assertGreets, service } from './support/service.js';
import { app, filesOf, freePort, recipe, serve, shell, until } from './support/site.js';
import { tsconfig, typeCheck } from './support/types.js';

describe('NestJS and Koa', async () => {
  const programs = { ...filesOf('NestJS'), ...filesOf('Koa') };
  const files = service('ts');
  // Here the scoped greeter also tells when it is disposed.
  files['src/greeter.ts'] = files['src/greeter.ts'].replace(/}$/, "dispose() { console.log('left'); } }");
  files['castlist.yaml'] = files['castlist.yaml'].replace('scope: scoped', 'scope: scoped, dispose: dispose');
  const folder = await app({
    ...files,
    ...programs,
    'tsconfig.json': tsconfig({ experimentalDecorators: true, types: ['node'] }),
  });

  test('have recipes that compile', () => typeCheck(folder));

  for (const [path, code] of Object.entries(programs)) {
    for (const way of ['live', 'compiled']) {
      test(`${path} gives each request a scope, ${way}`, async (t) => {
        if (way === 'compiled') {
          await shell('npx castlist compile --no-import --out src/wiring.js', folder);
          write(folder, { [path]: code.replace("'castlist'", "'./wiring.js'") });
        }
        const { url, child, result, done } = await serve(t, `node --import tsx ${path}`, folder, {
          PORT: await freePort(),
        });
        await assertGreets(url);
        await until(() => result.stdout.endsWith('left\nleft\n'));
        child.kill();
        assert.match((await done).stdout, /\nleft\nleft\nclosed after 2\n$/);
      });
    }
  }
});

describe('Next', async () => {
  const files = service('ts');
  // Here the counter also tells when it is opened.
  const counter = `import 'server-only';\n${files['src/counter.ts'].replace('this.count = 0;', "$& console.log('opened');")}`;
  const folder = await app({
    ...files,
    ...filesOf('Next'),
    'src/counter.ts': counter,
    'src/app/layout.tsx':
      'export default ({ children }: { children: React.ReactNode }) => <html><body>{children}</body></html>;',
    // As create-next-app writes them.
    'package.json': {},
    'tsconfig.json': tsconfig({
      target: 'es2017',
      lib: ['dom', 'esnext'],
      module: 'esnext',
      moduleResolution: 'bundler',
    }),
    // Next is a link to a folder outside the project.
    'next.config.js': "module.exports = { turbopack: { root: '/' } };",
  });
  const commands = recipe('Next')[0].trim().split('\n');
  const ask = async (url) => /\w+, \w+ \(\d+\)/.exec(await (await fetch(url)).text())?.[0];
  const events = ({ stdout }) => stdout.match(/^(opened|closed)/gm);

  test('gives each request a scope, and a route and a page one container', async (t) => {
    await shell(commands.slice(0, -1).join('\n'), folder);
    const { url, result } = await serve(t, commands.at(-1), folder, { PORT: await freePort(), GREETING: '' });
    await assertGreets(url);
    assert.equal(await ask(`${url}/pages/Cy`), 'Hello, Cy (3)');
    assert.deepEqual(events(result), ['opened']);
  });

  test('under next dev, disposes the old container before it starts one with the edited code', async (t) => {
    await shell(commands[0], folder);
    const command = commands.at(-1).replace('next start', 'next dev');
    const { url, result } = await serve(t, command, folder, { PORT: await freePort(), GREETING: '' });
    await assertGreets(url);
    await ask(`${url}/pages/Cy`);
    write(folder, { 'src/counter.ts': counter.replace('this.count = 0', 'this.count = 100') });
    await until(async () => /\(1\d\d\)/.test(await ask(`${url}/Ann`)));
    assert.match(await ask(`${url}/pages/Cy`), /\(1\d\d\)/);
    const count = async (path) => Number(/\d+/.exec(await ask(url + path))[0]);
    assert.equal((await count('/Ann')) + 1, await count('/pages/Cy'));
    await until(() => events(result).at(-1) === 'opened');
    assert.match(events(result).join(' '), /^opened( closed opened)+$/);
  });
});
