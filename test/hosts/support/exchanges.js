// A Hono app that ends its responses in every way, and what each host must make of them.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { request } from 'node:http';
import { until } from './site.js';

export const exchanges = (hono) => ({
  'castlist.yaml': `bindings:
    request: { input: true }
    work: { class: ./work#Work, scope: scoped, args: ['@request'], dispose: close }`,
  'work.js': `export const closed = [];
    export const pause = () => new Promise((resolve) => setTimeout(resolve, 20));
    export class Work {
      state = 'open';
      constructor(request) { this.id = request.query('id'); }
      async close() { this.state = 'closed'; await pause(); closed.push(this.id); }
    }`,
  'app.js': `import castlist from 'castlist/hono';
    import { Hono } from '${hono}';
    import { streamText } from '${hono}/streaming';
    import { createContainer } from './wiring.js';
    import { closed, pause } from './work.js';

    const app = new Hono().get('/closed', (c) => c.json(closed));
    app.use(castlist(await createContainer()), (c, next) => (c.var.scope.get('work'), next()));
    app.onError((error, c) => c.text(error.message, 500));
    const state = (c) => c.var.scope.get('work').state;
    app.get('/text', (c) => c.text(state(c)));
    app.get('/empty', (c) => c.body(null, 204));
    app.get('/error', () => Promise.reject(new Error('thrown')));
    const slowly = (c, times) => streamText(c, async (stream) => {
      for (let n = 0; n < times && !stream.aborted; n++) await pause().then(() => stream.aborted || stream.write(state(c)));
    });
    app.get('/stream', (c) => slowly(c, 3));
    app.get('/endless', (c) => slowly(c, 10_000));
    app.get('/sized', (c) => new Response(slowly(c, 3).body, { headers: { 'content-length': '12' } }));
    app.get('/later', (c) => {
      c.executionCtx.waitUntil(pause().then(pause).then(() => closed.push('job saw ' + state(c))));
      return c.text('soon');
    });
    export default app;`,
});

/** Asks with a connection of its own, so that leaving closes it. */
export async function ask(url, options) {
  const [response] = await once(request(url, { agent: false, ...options }).end(), 'response');
  return response;
}

export const closedAt = async (url) => (await fetch(`${url}/closed`)).json();

export async function assertExchanges(url) {
  const read = async (path, options) => {
    const response = await ask(`${url}/${path}`, options);
    return { status: response.statusCode, ...response.headers, text: (await response.toArray()).join('') };
  };
  const text = await read('text?id=text');
  assert.deepEqual([text.text, text['content-length']], ['open', '4']);
  assert.match(text['content-type'], /^text\/plain/);
  assert.equal((await read('empty?id=empty')).status, 204);
  assert.equal((await read('error?id=error')).text, 'thrown');
  assert.equal((await read('stream?id=stream')).text, 'openopenopen');
  assert.equal((await read('endless?id=head', { method: 'HEAD' })).status, 200);
  const endless = await ask(`${url}/endless?id=left`);
  await once(endless, 'data');
  endless.destroy();

  const all = ['empty', 'error', 'head', 'left', 'stream', 'text'];
  let closed;
  await until(async () => (closed = await closedAt(url)).length >= all.length).catch(() => {});
  assert.deepEqual(closed.sort(), all);
}
