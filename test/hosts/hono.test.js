import assert from 'node:assert/strict';
import { once } from 'node:events';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { Miniflare } from 'miniflare';
import { WebSocket } from 'ws';
import { ask, assertExchanges, closedAt, exchanges } from './support/exchanges.js';
import { service } from './support/service.js';
import { app, filesOf, recipe, serve, shell, until } from './support/site.js';
import { tsconfig, typeCheck } from './support/types.js';

const commands = recipe('Cloudflare Workers')[0];

/** Runs dist/worker.js in workerd. With `cf: false`, miniflare fetches nothing. */
async function worker(t, folder, options) {
  const miniflare = new Miniflare({
    cf: false,
    host: '127.0.0.1',
    port: 0,
    // Its own entry point stands between the client and the Worker, and re-encodes what is sent.
    unsafeDirectSockets: [{ host: '127.0.0.1', port: 0 }],
    modules: true,
    modulesRoot: folder,
    scriptPath: join(folder, 'dist/worker.js'),
    compatibilityDate: '2026-04-01',
    ...options,
  });
  t.after(() => miniflare.dispose());
  return { miniflare, url: (await miniflare.unsafeGetDirectURL()).origin };
}

/** The request's scope ends with the handshake, and the socket goes on. */
async function assertSocket(url) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/socket?id=socket`);
  await once(socket, 'open');
  await until(async () => (await closedAt(url)).includes('socket'));
  socket.send('hi');
  assert.equal(String((await once(socket, 'message'))[0]), 'echo hi');
  socket.terminate();
}

describe('a Worker', () => {
  test('runs the service, with a binding as an input and its env as the variables', async (t) => {
    const folder = await app({
      ...service('ts'),
      ...filesOf('Cloudflare Workers'),
      'tsconfig.json': tsconfig({
        module: 'esnext',
        moduleResolution: 'bundler',
        lib: ['es2023'],
        types: ['@cloudflare/workers-types'],
      }),
      // As `wrangler types` writes it.
      'env.d.ts': 'declare namespace Cloudflare { interface Env { GUESTS: KVNamespace; GREETING: string } }',
    });
    await shell(commands, folder);
    await typeCheck(folder);
    const { miniflare, url } = await worker(t, folder, { kvNamespaces: ['GUESTS'], bindings: { GREETING: 'Hi' } });
    const greet = async (name) => (await fetch(`${url}/${name}`)).text();
    assert.deepEqual([await greet('Ann'), await greet('Bob')], ['Hi, Ann (1)', 'Hi, Bob (2)']);
    assert.equal(await (await miniflare.getKVNamespace('GUESTS')).get('last'), 'Hi, Bob (2)');
  });

  test('disposes each scope once, however the exchange ends', async (t) => {
    const folder = await app({
      ...exchanges('hono'),
      'src/worker.ts': `import { upgradeWebSocket } from 'hono/cloudflare-workers';
        import app from '../app.js';
        app.get('/socket', upgradeWebSocket(() => ({ onMessage: ({ data }, socket) => socket.send('echo ' + data) })));
        app.get('/packed', async () => {
          const packed = new Response('squeezed').body.pipeThrough(new CompressionStream('gzip'));
          return new Response(await new Response(packed).arrayBuffer(), { headers: { 'content-encoding': 'gzip' }, encodeBody: 'manual' });
        });
        export default app;`,
    });
    await shell(`npx castlist compile --no-import --out wiring.js\n${commands.split('\n')[1]}`, folder);
    const { url } = await worker(t, folder);
    await assertExchanges(url);

    assert.equal((await ask(`${url}/sized?id=sized`)).resume().headers['content-length'], '12');
    assert.equal(await (await fetch(`${url}/packed`)).text(), 'squeezed');

    await fetch(`${url}/later?id=later`);
    await until(async () => (await closedAt(url)).includes('later'));
    assert.ok((await closedAt(url)).includes('job saw open'));
    await assertSocket(url);
  });
});

describe('Hono 5', async () => {
  const address = "(port) => console.log('http://127.0.0.1:' + port)";
  const folder = await app({
    ...exchanges('hono5'),
    'node.js': `import { serve, upgradeWebSocket } from '@hono/node-server';
      import { WebSocketServer } from 'ws';
      import app from './app.js';
      app.get('/socket', upgradeWebSocket(() => ({ onMessage: ({ data }, socket) => socket.send('echo ' + data) })));
      const websocket = { server: new WebSocketServer({ noServer: true }) };
      serve({ fetch: app.fetch, websocket, hostname: '127.0.0.1', port: 0 }, ({ port }) => (${address})(port));`,
    'bun.js': `import app from './app.js';
      app.get('/socket', (c) => c.env.upgrade(c.req.raw) && new Response(null));
      const websocket = { message: (socket, data) => void socket.send('echo ' + data) };
      (${address})(Bun.serve({ fetch: app.fetch, websocket, hostname: '127.0.0.1', port: 0 }).port);`,
    'deno.js': `import app from './app.js';
      app.get('/socket', (c) => {
        const { socket, response } = Deno.upgradeWebSocket(c.req.raw);
        socket.onmessage = ({ data }) => socket.send('echo ' + data);
        return response;
      });
      Deno.serve({ hostname: '127.0.0.1', port: 0, onListen: ({ port }) => (${address})(port) }, app.fetch);`,
  });
  await shell('npx castlist compile --no-import --out wiring.js', folder);

  for (const command of ['node node.js', 'bun bun.js', 'deno run -A deno.js']) {
    test(`disposes each scope once under ${command}`, async (t) => {
      const { url, result } = await serve(t, command, folder);
      await assertExchanges(url);
      await assertSocket(url);
      assert.equal(result.output, `${url}\n`);
    });
  }
});
