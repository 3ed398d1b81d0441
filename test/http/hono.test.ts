import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { afterEach, describe, expect, jest, test } from '@jest/globals';
import { serve } from '@hono/node-server';
import castlist from 'castlist/hono';
import { Hono } from 'hono';
import { etag } from 'hono/etag';
import { streamText } from 'hono/streaming';
import { repository, until } from '../support/project.js';
import { editable, gate, tracked } from '../support/tracked.js';

const servers = [];
afterEach(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()));

async function listen(app) {
  const server = serve({ fetch: app.fetch, port: 0, hostname: '127.0.0.1', overrideGlobalObjects: false });
  servers.push(server);
  await once(server, 'listening');
  return server.address().port;
}

const hosts = {
  'a host of requests and responses': async (app) => (path, init) => app.request(path, init),
  Node: async (app) => {
    const port = await listen(app);
    return (path, init) => fetch(`http://127.0.0.1:${port}${path}`, init);
  },
};

/** An app that answers everything with `handler`. `outer` is middleware that runs around the adapter. */
async function site(handler, { options, bindings, outer } = {}) {
  const { log, scoped } = tracked();
  const { container } = await editable({ request: { input: true }, work: scoped('work', '@request'), ...bindings });
  const app = new Hono().onError((error, c) => c.text(error.code ?? error.message, 500));
  if (outer) app.use(outer);
  app.use(castlist(container, options)).all('*', handler);
  return { app, container, log, disposal: () => until(() => log.includes('-work')) };
}

/** Lets a disposal that is due take place. */
async function turns() {
  for (let turn = 0; turn < 5; turn++) await new Promise((resolve) => setTimeout(resolve));
}

/** A handler whose body waits at `rest`, and then uses the scope. */
const streaming = (rest) => (c) =>
  streamText(c, async (stream) => {
    await stream.write(c.var.scope.get('work').name);
    await rest.pass();
    await stream.write(` closed ${c.var.scope.get('work').closed}`);
  });

/** A handler whose body never ends. */
const endless = (cancelled) => (c) => {
  c.var.scope.get('work');
  const pull = async (body) => body.enqueue(await new Promise((resolve) => setTimeout(resolve, 1, new Uint8Array(9))));
  return c.body(new ReadableStream({ pull, cancel: () => void cancelled.push(c.var.scope.get('work').closed) }));
};

describe.each(Object.entries(hosts))('Hono on %s', (_, host) => {
  test('gives each of many requests at once its own scope, with c.req as an input', async () => {
    const all = gate();
    const { app, log } = await site(async (c) => {
      const work = c.var.scope.get('work');
      await all.pass();
      return c.text(`${work.needs[0].path} ${work.needs[0] === c.req} ${c.get('scope').get('work') === work}`);
    });
    const ask = await host(app);
    const answers = Array.from({ length: 20 }, async (_, n) => (await ask(`/${n}`)).text());
    await until(() => log.length === 20);
    all.open();
    expect(await Promise.all(answers)).toEqual(answers.map((_, n) => `/${n} true true`));
    await until(() => log.length === 40);
  });

  test.each([
    ['JSON that nobody reads', (c) => c.json({}, 201, { 'x-kept': 'yes' }), 201],
    ['an empty text', (c) => c.text('', 200, { 'x-kept': 'yes' }), 200],
    ['no body', (c) => c.body(null, 204, { 'x-kept': 'yes' }), 204],
    ['an error', (c) => (c.header('x-kept', 'yes'), Promise.reject(new Error('no'))), 500],
  ])('disposes once after %s', async (_, handler, status) => {
    const { app, log, disposal } = await site((c) => c.var.scope.get('work') && handler(c));
    const response = await (await host(app))('/');
    expect([response.status, response.headers.get('x-kept')]).toEqual([status, 'yes']);
    await disposal();
    await turns();
    expect(log).toEqual(['+work', '-work']);
  });

  test('keeps the scope until a streamed body ends', async () => {
    const rest = gate();
    const { app, disposal } = await site(streaming(rest));
    const text = (await (await host(app))('/')).text();
    await until(() => rest.reached);
    await turns();
    rest.open();
    expect(await text).toBe('work closed 0');
    await disposal();
  });

  test('passes a cancelled stream on to its source, and then disposes', async () => {
    const cancelled = [];
    const { app, disposal } = await site(endless(cancelled));
    const reader = (await (await host(app))('/')).body.getReader();
    await reader.read();
    await reader.cancel();
    await disposal();
    expect(cancelled).toEqual([0]);
  });

  test('disposes when a stream fails, and the client sees that it did', async () => {
    const quiet = jest.spyOn(console, 'error').mockImplementation(() => {});
    let body;
    const { app, disposal } = await site((c) => {
      c.var.scope.get('work');
      return c.body(new ReadableStream({ start: (it) => (body = it).enqueue(new Uint8Array(1)) }));
    });
    const response = await (await host(app))('/');
    body.error(new Error('broke'));
    await disposal();
    await expect(response.text()).rejects.toThrow();
    quiet.mockRestore();
  });

  test('disposes after a HEAD, whose stream is cancelled first', async () => {
    const cancelled = [];
    const { app, disposal } = await site(endless(cancelled));
    expect((await (await host(app))('/', { method: 'HEAD' })).status).toBe(200);
    await disposal();
    expect(cancelled).toEqual([0]);
  });

  test('disposes when the client goes away, and refuses the handler that goes on', async () => {
    const slow = gate();
    let late;
    const { app, disposal } = await site(async (c) => {
      c.var.scope.get('work');
      await slow.pass();
      late = await c.var.scope.getAsync('work').catch((error) => error.code);
      return c.text('late');
    });
    const client = new AbortController();
    (await host(app))('/', { signal: client.signal }).catch(() => {});
    await until(() => slow.reached);
    client.abort();
    await disposal();
    slow.open();
    await until(() => late === 'disposed');
  });

  test.each([
    ['throws', () => Promise.reject(new Error('outer')), 'outer'],
    ['answers with no body', (c) => void (c.res = new Response(null, { status: 304 })), ''],
  ])('disposes when middleware further out drops a stream and %s', async (_, then, text) => {
    const outer = async (c, next) => (await next(), await turns(), then(c));
    const { app, disposal } = await site(endless([]), { outer });
    expect(await (await (await host(app))('/')).text()).toBe(text);
    await disposal();
  });

  test.each([
    ['reads it whole', etag()],
    ['adds a header', async (c, next) => (await next(), c.header('x-late', 'yes'))],
    [
      'reads it only when asked',
      async (c, next) => {
        await next();
        const { body } = c.res;
        const pull = async (it) => (it.enqueue(new Uint8Array(await new Response(body).arrayBuffer())), it.close());
        c.res = new Response(new ReadableStream({ pull }, { highWaterMark: 0 }));
        await turns();
      },
    ],
  ])('keeps the scope for a stream when middleware further out %s', async (_, outer) => {
    const rest = gate();
    const { app, disposal } = await site(streaming(rest), { outer });
    const text = (await host(app))('/').then((it) => it.text());
    await until(() => rest.reached);
    await turns();
    rest.open();
    expect(await text).toBe('work closed 0');
    await disposal();
  });

  test('takes more inputs from a function, whose failure goes to the error handler', async () => {
    const inputs = async ({ req: { path } }) =>
      path === '/none' ? Promise.reject() : path === '/odd' ? { usr: 1 } : { user: path };
    const { app } = await site((c) => c.text(c.var.scope.get('user') + c.var.scope.get('request').path), {
      options: { inputs },
      bindings: { user: { input: true } },
    });
    const ask = await host(app);
    const answers = ['/ann', '/none', '/odd'].map(async (path) => (await ask(path)).text());
    expect(await Promise.all(answers)).toEqual(['/ann/ann', 'inputs failed', 'unknown-token']);
  });

  test('tells onError of a failure to dispose', async () => {
    const told = [];
    const { app } = await site((c) => c.text(c.var.scope.get('work').name), {
      options: { onError: (error, c) => told.push([error.code, c.req.path]) },
      bindings: { work: tracked().scoped('stuck') },
    });
    expect(await (await (await host(app))('/a')).text()).toBe('stuck');
    await until(() => told.length);
    expect(told).toEqual([['dispose-failed', '/a']]);
  });
});

describe('Hono', () => {
  test('on Node disposes pipelined requests that were waiting their turn when the client left', async () => {
    const { app, log } = await site((c) => c.var.scope.get('work') && new Promise(() => {}));
    const socket = connect(await listen(app), '127.0.0.1');
    socket.write('GET / HTTP/1.1\r\nHost: test\r\n\r\n'.repeat(3));
    await until(() => log.length === 3);
    socket.destroy();
    await until(() => log.length === 6);
  });

  test("gives the disposal to waitUntil, and keeps the scope for the handler's own", async () => {
    class Execution {
      #awaited = [];
      waitUntil(work) {
        this.#awaited.push(work);
      }
      drain() {
        return Promise.allSettled(this.#awaited);
      }
    }
    const job = gate();
    const { app, log } = await site((c) => {
      c.executionCtx.waitUntil(job.pass().then(() => Promise.reject(c.var.scope.get('work'))));
      c.executionCtx.drain();
      return c.text('ok');
    });
    const execution = new Execution();
    expect(await (await app.request('/', {}, {}, execution)).text()).toBe('ok');
    await turns();
    job.open();
    await execution.drain();
    expect(log).toEqual(['+work', '-work']);
  });

  test('takes the container among the options, and refuses one that was not awaited', async () => {
    const { container } = await editable({ word: { value: 'hi' } });
    const app = new Hono().use(castlist({ container })).get('/', (c) => c.text(c.var.scope.get('word')));
    expect(await (await app.request('/')).text()).toBe('hi');
    expect(() => castlist(Promise.resolve(container))).toThrow('await createContainer()');
    expect(() => castlist(container, { inputs: {} })).toThrow('inputs must be a function');
  });

  test('imports nothing but its own files', () => {
    const reached = new Set(['./hono.js']);
    for (const file of reached) {
      const code = readFileSync(join(repository, 'dist/esm', file), 'utf8');
      for (const [, specifier] of code.matchAll(/^import .*?['"](.+)['"];$/gm)) {
        expect(specifier).toMatch(/^\.\//);
        reached.add(specifier);
      }
    }
    expect(reached.size).toBeGreaterThan(1);
  });
});
