// Serves one set-up on loopback. It sends its parent the port, and then answers each message with its CPU time so far.
import { setImmediate as nextTurn } from 'node:timers/promises';
import Fastify from 'fastify';
import { counts } from './services.js';
import { setups } from './setups.js';

const [id, wirings] = process.argv.slice(2);
const app = Fastify();
await setups[id].add(app, wirings);
await app.listen({ port: 0, host: '127.0.0.1' });

process.on('message', async () => {
  // The last scopes are disposed a turn after their responses.
  await nextTurn();
  await nextTurn();
  const { user, system } = process.cpuUsage();
  process.send({ ...counts, ns: (user + system) * 1000 });
});
process.on('disconnect', () => process.exit());
process.send({ port: app.server.address().port });
