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

test('a Next route gives each request a scope', async (t) => {
  const files = service('ts');
  const folder = await app({
    ...files,
    ...filesOf('Next'),
    'src/counter.ts': `import 'server-only';\n${files['src/counter.ts']}`,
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
  await shell(commands.slice(0, -1).join('\n'), folder);
  const { url } = await serve(t, commands.at(-1), folder, { PORT: await freePort(), GREETING: '' });
  await assertGreets(url);
});
