// The same handler behind each adapter.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { requestUrl } from './parts.js';

/** Gets services on both sides of a wait, in which a reload may fall, and tells whose they were. */
async function answer({ scope, url }, response) {
  const work = await scope.getAsync('work');
  if (url.startsWith('/hang')) {
    response.writeHead(200).write(' ');
    return new Promise(() => {});
  }
  const server = scope.get('server');
  server.accepted++;
  server.inHand++;
  await sleep(Number(url.split('/')[2]) % 4);
  const [api] = work.needs;
  const used = [work, api, api.needs[0], ...['audit', 'api', 'db', 'stamp'].map((token) => scope.get(token))];
  const urls = [work.url, requestUrl.getStore(), scope.get('log').currentWork().url];
  server.inHand--;
  // A client that keeps its connection busy would otherwise never let the server close.
  if (!server.http.listening) response.setHeader('connection', 'close');
  return { urls, versions: used.map((it) => it.version), closed: used.some((it) => it.closed) };
}

/** Each gives a Node server that listens on loopback. */
export const servers = {
  async fastify(container) {
    const app = (await import('fastify')).default();
    app.addHook('onRequest', (request, _reply, done) => requestUrl.run(request.url, done));
    app.register((await import('castlist/fastify')).default, { container });
    app.get('/*', (request, reply) => answer(request, reply.raw));
    await app.listen({ port: 0, host: '127.0.0.1' });
    return app.server;
  },
  async express(container) {
    const app = (await import('express')).default();
    app.use((request, _response, next) => requestUrl.run(request.url, next));
    app.use((await import('castlist/express')).default(container));
    app.use(async (request, response) => response.json(await answer(request, response)));
    const server = app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    return server;
  },
};
