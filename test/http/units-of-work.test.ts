import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { serve } from '@hono/node-server';
import { afterEach, describe, expect, jest, test } from '@jest/globals';
import forExpress from 'castlist/express';
import forFastify from 'castlist/fastify';
import forHono from 'castlist/hono';
import express5 from 'express';
import express4 from 'express4';
import Fastify from 'fastify';
import { Hono } from 'hono';
import { until } from '../support/project.js';
import { editable, gate } from '../support/tracked.js';

/** A body parser as older ones are written: it goes on from an event of the request, and restores no async context. */
function parseByHand(stream, done) {
  let text = '';
  stream.on('data', (chunk) => (text += chunk)).on('end', () => done(JSON.parse(text)));
}

const listening = async (server) => (await once(server, 'listening'), server);

const onExpress = (express) => (container, handler) => {
  const app = express().use(forExpress(container));
  const answer = async (req, res) => res.json(await handler(req.body, req.scope));
  app.post('/own', express.json(), answer);
  app.post('/by-hand', (req, res) => parseByHand(req, (body) => answer(Object.assign(req, { body }), res)));
  return listening(app.listen(0, '127.0.0.1'));
};

async function onFastify(container, handler) {
  const app = Fastify().register(forFastify, { container });
  app.post('/own', (request) => handler(request.body, request.scope));
  app.register(async (inner) => {
    inner.addContentTypeParser('application/json', (_request, _stream, done) => done(null));
    inner.post('/by-hand', (request, reply) =>
      parseByHand(request.raw, async (body) => reply.send(await handler(body, request.scope))),
    );
  });
  await app.listen({ port: 0, host: '127.0.0.1' });
  return app.server;
}

function onHono(container, handler) {
  const app = new Hono().use(forHono(container));
  app.post('/own', async (c) => c.json(await handler(await c.req.json(), c.var.scope)));
  app.post('/by-hand', async (c) =>
    c.json(await new Promise((resolve) => parseByHand(c.env.incoming, (body) => resolve(handler(body, c.var.scope))))),
  );
  return listening(serve({ fetch: app.fetch, port: 0, hostname: '127.0.0.1', overrideGlobalObjects: false }));
}

/** Sends the body some time after the head, so that it arrives in an event of its own. */
async function post(server, path, body) {
  const headers = { 'content-type': 'application/json' };
  const request = httpRequest({
    host: '127.0.0.1',
    port: server.address().port,
    path,
    method: 'POST',
    headers,
    agent: false,
  });
  const responded = once(request, 'response');
  request.flushHeaders();
  await sleep(5);
  request.end(JSON.stringify(body));
  const [response] = await responded;
  return JSON.parse((await response.toArray()).join(''));
}

const servers = [];
afterEach(() => {
  jest.restoreAllMocks();
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

describe.each([
  ['Fastify', onFastify],
  ['Express 4', onExpress(express4)],
  ['Express 5', onExpress(express5)],
  ['Hono', onHono],
])('%s', (_, listen) => {
  /** The server is a singleton, whose method `close` waits for its requests. `key` says when that is called. */
  async function open(handler, key = 'stop', onRelease = () => {}) {
    class Transaction {
      released = false;
      release() {
        this.released = true;
        onRelease(this);
      }
    }
    const makeServer = async () => {
      const server = await listen(container, handler);
      servers.push(server);
      return { server, close: () => new Promise((resolve) => server.close(resolve)) };
    };
    const { container } = await editable({
      tx: { class: Transaction, scope: 'scoped', dispose: 'release' },
      currentTx: { value: '@current(tx)', scope: 'singleton' },
      http: { factory: makeServer, scope: 'singleton', [key]: 'close' },
    });
    await container.start();
    return { container, server: container.get('http').server, current: container.get('currentTx') };
  }

  test.each(['/own', '/by-hand'])(
    '@current reads each request’s scope after its body is parsed, at %s',
    async (path) => {
      const { server, current } = await open(async ({ n }, scope) => {
        const atOnce = current();
        await sleep(n % 4);
        return { n, own: atOnce === scope.get('tx') && current() === atOnce };
      });
      const numbers = Array.from({ length: 12 }, (_, n) => n);
      expect(await Promise.all(numbers.map((n) => post(server, path, { n })))).toEqual(
        numbers.map((n) => ({ n, own: true })),
      );
    },
  );

  test('a disposer runs in its request’s scope, and in the async context in which its object was built', async () => {
    const tenant = new AsyncLocalStorage();
    const seen = [];
    const { server, current } = await open(
      ({ name }, scope) => tenant.run(name, () => Object.assign(scope.get('tx'), { name })),
      'stop',
      (tx) => seen.push(`${tx.name} ${tenant.getStore()} ${current() === tx}`),
    );
    await Promise.all(['a', 'b'].map((name) => post(server, '/own', { name })));
    await until(() => seen.length === 2);
    expect(seen.sort()).toEqual(['a a true', 'b b true']);
  });

  test.each([
    ['stop', { released: false }, []],
    ['dispose', { released: true }, [[expect.stringContaining('cut off requests'), 'CastlistWarning']]],
  ])('a shutdown under a request, with the server closed by %s', async (key, answer, warnings) => {
    const warning = jest.spyOn(process, 'emitWarning').mockImplementation(() => {});
    const slow = gate();
    const { container, server } = await open(async (_body, scope) => {
      const tx = scope.get('tx');
      await slow.pass();
      return { released: tx.released };
    }, key);
    const answered = post(server, '/own', {});
    await until(() => slow.reached);
    const disposal = container.dispose();
    await until(() => !server.listening);
    slow.open();
    expect(await answered).toEqual(answer);
    await disposal;
    expect(warning.mock.calls).toEqual(warnings);
  });
});
