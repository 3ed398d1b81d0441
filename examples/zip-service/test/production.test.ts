import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { connect, createServer } from 'node:net';
import { json } from 'node:stream/consumers';
import { after, test } from 'node:test';
import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import { createContainer } from 'castlist';
import { Pool } from 'pg';
import { config, needsSignals, startService, until } from './support.js';

const db = await PGlite.create();
const postgres = new PGLiteSocketServer({ db, host: '127.0.0.1', port: 0, maxConnections: 10 });
await postgres.start();
after(() => postgres.stop().then(() => db.close()));

async function listen(t, server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close());
  return `127.0.0.1:${server.address().port}`;
}

/** A log collector, and a relay to the database that can hold answers back. Both record what they see in `events`. */
async function surroundings(t) {
  const events = [];
  const links = [];
  const collector = createHttpServer(async (request, response) => {
    events.push(...(await json(request)));
    response.end();
  });
  const relay = createServer((client) => {
    const server = connect(Number(postgres.getServerConn().split(':')[1]), '127.0.0.1');
    client.pipe(server).pipe(client);
    // X is the message by which a client says goodbye.
    client.on('data', (bytes) => bytes.toString('latin1', 0, 1) === 'X' && events.push('pool ended'));
    links.push({ client, server });
  });
  const variables = {
    DATABASE_URL: `postgres://postgres@${await listen(t, relay)}/postgres`,
    LOG_URL: `http://${await listen(t, collector)}`,
  };
  return { events, links, variables };
}

test('production names every variable that it lacks', async () => {
  await assert.rejects(createContainer({ config, env: 'production', variables: {} }), /LOG_URL[^]*DATABASE_URL/);
});

test("production reads through pg's own Pool, and outlives a lost connection", async (t) => {
  const { events, links, variables } = await surroundings(t);
  const container = await createContainer({ config, env: 'production', variables });
  t.after(() => container.dispose());
  await container.start();
  const pool = container.get('db');
  assert.equal(pool.constructor, Pool);

  links[0].client.end();
  links[0].server.end();
  await until(() => !pool.totalCount);
  await db.query("insert into zips values ('99501', 'Anchorage', 'AK')");
  assert.equal((await container.get('verifier').verify('99501')).city, 'Anchorage');
  await container.dispose();
  assert.ok(pool.ended);
  assert.match(events.join('\n'), /lost a database connection/);
});

test(
  'on SIGTERM the request in hand is answered, and only then do the log and the pool close',
  needsSignals,
  async (t) => {
    const { events, links, variables } = await surroundings(t);
    const service = await startService(t, { ...variables, CASTLIST_ENV: 'production', ZIP_SERVICE: 'tracking' });
    const [{ client, server }] = links;
    server.unpipe(client);
    const answer = fetch(`${service.url}82414`);
    await once(client, 'data');

    service.child.kill('SIGTERM');
    await until(() => events.length);
    assert.deepEqual(events.splice(0), ['SIGTERM: finishing the requests in hand']);
    server.pipe(client);
    const response = await answer;
    assert.equal((await response.json()).city, 'Cody');
    assert.equal(response.headers.get('connection'), 'close');
    assert.deepEqual(await service.ended, [0, null]);
    assert.deepEqual(
      events.filter((it) => it !== 'pool ended'),
      ['[req-1] verify "82414": valid', 'server closed'],
    );
    assert.ok(events.includes('pool ended'));
  },
);
