import { once } from 'node:events';
import { connect, constants } from 'node:http2';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { castlist } from 'castlist/fastify';
import Fastify from 'fastify';
import { matrixTest } from '../support/matrix.js';
import { project, repository, until } from '../support/project.js';
import { editable, gate, tracked } from '../support/tracked.js';

/** Fastify's `inject` needs a module that Jest cannot load, so these run in a process. */
const injecting = (main) =>
  project({
    'castlist.yaml': 'bindings: { work: { class: ./work.js, scope: scoped, dispose: close } }',
    'work.js': `export default class { close() { console.log('closed'); if (this.jam) throw new Error('jammed'); } }`,
    'main.js': `
      import { createContainer } from 'castlist';
      import castlist from 'castlist/fastify';
      import Fastify from 'fastify';
      const app = Fastify({ logger: { level: 'error', stream: process.stderr } });
      app.register(castlist, { container: await createContainer() });
      ${main}`,
  })
    .link('castlist', 'fastify')
    .node(['main.js']);

test('Fastify: serves inject, child plugins, the 404 handler and onResponse hooks', async () => {
  const result = await injecting(`
    const handler = async ({ scope, url }) => (scope.get('work').url = url);
    app.register(async (child) => child.get('/child', handler)).setNotFoundHandler(handler);
    app.addHook('onResponse', async () => {});
    app.addHook('onResponse', async ({ scope }) => console.log(scope.get('work').url));
    for (const url of ['/child', '/nowhere']) await app.inject(url);`);
  expect(result.stdout.split('\n').sort()).toEqual(['', '/child', '/nowhere', 'closed', 'closed']);
  expect(result).toMatchObject({ status: 0, stderr: '' });
});

test("Fastify: a failure to dispose goes to the request's log", async () => {
  const result = await injecting(
    `await app.get('/', async ({ scope }) => (scope.get('work').jam = true)).inject('/');`,
  );
  expect(JSON.parse(result.stderr)).toMatchObject({ reqId: 'req-1', err: { code: 'dispose-failed' } });
  expect(result.status).toBe(0);
});

test('Fastify: over HTTP/2, a cancelled stream ends its own scope only', async () => {
  const { scoped, log } = tracked();
  const { container } = await editable({ a: scoped('a'), b: scoped('b') });
  const app = Fastify({ http2: true }).register(castlist, { container });
  app.get('/:token', ({ scope, params }) => void scope.get(params.token));
  const session = connect(await app.listen({ port: 0, host: '127.0.0.1' }));
  const [a] = ['/a', '/b'].map((path) => session.request({ ':path': path }).on('error', () => {}));
  await until(() => log.length === 2);
  a.destroy();
  await until(() => log.includes('-a'));
  expect(log).not.toContain('-b');
  session.destroy();
  await Promise.all([once(session, 'close'), until(() => log.includes('-b')), app.close()]);
});

test('Express, from CommonJS: failures of a disposer and of onError are printed, and the process lives', async () => {
  const app = project({
    'castlist.yaml': 'bindings: { work: { class: ./work.cjs, scope: scoped, dispose: close } }',
    'work.cjs': `module.exports = class { close() { throw new Error('jammed'); } };`,
    'main.cjs': `
      const { castlist } = require('castlist/express');
      require('castlist').createContainer().then((container) => {
        const onError = async () => { throw new Error('no pager'); };
        const handler = (req, res) => res.json(req.scope.get('work'));
        const app = require('express')().get('/a', castlist(container), handler);
        const server = app.get('/b', castlist(container, { onError }), handler).listen(0, '127.0.0.1', async () => {
          for (const path of ['/a', '/b']) await fetch('http://127.0.0.1:' + server.address().port + path);
          server.close().closeAllConnections();
        });
      });`,
  }).link('castlist', 'express');
  expect(await app.node(['main.cjs'])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/jammed[^]*no pager/),
  });
});

matrixTest('the scope is loosely typed at first, and takes the services that the application declares', async () => {
  const app = project({
    'tsconfig.json': { compilerOptions: { strict: true, module: 'nodenext', noEmit: true, skipLibCheck: true } },
    'main.ts': `
      import { createContainer, token } from 'castlist';
      import forExpress from 'castlist/express';
      import forFastify from 'castlist/fastify';
      import forHono from 'castlist/hono';
      import express from 'express';
      import Fastify from 'fastify';
      import { Hono } from 'hono';
      interface Services { port: number; '@inputs': { request: unknown; user: string } }
      declare module 'castlist/fastify' { interface RequestServices extends Services {} }
      const container = await createContainer<Services>();
      Fastify().register(forFastify, { container, inputs: (request) => ({ user: request.id }) }).get('/', (request) => {
        request.scope.get('port').toFixed();
        // @ts-expect-error
        request.scope.get('prot');
      });
      // @ts-expect-error
      forExpress(createContainer());
      express().use(forExpress(container), forExpress({ container, inputs: (req) => ({ user: req.ip }) }));
      express().get('/', (req) => {
        req.scope.get<string>('anything').trim();
        req.scope.get(token<number>('port')).toFixed();
      });
      declare module 'castlist/hono' { interface RequestServices extends Services {} }
      new Hono<{ Bindings: { USER: string }; Variables: { id: number } }>()
        .use(forHono(container, { inputs: (c) => ({ user: c.req.header('user') }) }))
        .get('/', (c) => {
          // @ts-expect-error
          c.get('scope').get('prot');
          return c.text(c.var.scope.get('port').toFixed(c.var.id));
        });`,
  }).link('castlist', 'hono', 'fastify', 'express', '@types/express', '@types/node');
  const tsc = join(repository, 'node_modules/typescript/bin/tsc');
  expect(await app.node([tsc])).toMatchObject({ stdout: '', status: 0 });
});

test.each(['answered', 'cancelled'])('Fastify: over HTTP/2, a HEAD keeps its scope until it is %s', async (ending) => {
  const { scoped, log } = tracked();
  const { container } = await editable({ a: scoped('a') });
  const app = Fastify({ http2: true }).register(castlist, { container });
  const [first, second] = [gate(), gate()];
  app.get('/', async ({ scope }) => (await first.pass(), scope.get('a'), await second.pass(), 'ok'));
  const session = connect(await app.listen({ port: 0, host: '127.0.0.1' }));
  try {
    const stream = session.request({ ':method': 'HEAD' }).on('error', () => {});
    let status;
    stream.on('response', (headers) => (status = headers[':status']));
    await until(() => first.reached);
    await new Promise(setImmediate);
    first.open();
    await until(() => second.reached || status);
    expect(log).toEqual(['+a']);
    if (ending === 'answered') second.open();
    else stream.close(constants.NGHTTP2_CANCEL);
    await until(() => log.includes('-a'));
  } finally {
    session.destroy();
    await app.close();
  }
});
