// The row `fastify`: the server's CPU time for a whole request that awaits a scoped transaction and releases it.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { range } from '../graphs.js';
import { duration, table } from '../tables.js';
import { CLI, median, node, workspace } from '../workspace.js';
import { CONFIG, setups } from './setups.js';

export const title = "The server's CPU time for a whole Fastify request";

const CONNECTIONS = 20;
/** Requests on each connection: to warm the server up, and then for each round. */
const REQUESTS = 1000;
const SMOKE_REQUESTS = 5;

/** Sends requests one after another, and checks each answer. A bare socket leaves more of the machine to the server. */
async function sendRequests(port, connection, count) {
  const socket = connect(port, '127.0.0.1').setNoDelay().setEncoding('latin1');
  const chunks = socket[Symbol.asyncIterator]();
  for (const number of range(count)) {
    const url = `/${connection}-${number}`;
    socket.write(`GET ${url} HTTP/1.1\r\nHost: bench\r\n\r\n`);
    let response = '';
    while (!response.endsWith('}')) {
      const { done, value } = await chunks.next();
      assert.ok(!done, 'the server closed the connection');
      response += value;
    }
    assert.ok(response.endsWith(`{"url":"${url}","isOpen":true}`), response);
  }
  socket.destroy();
}

/** Starts the server of one set-up. Its `round` gives the CPU time for each request, in nanoseconds. */
export async function startServer(id, wirings, execArgv = []) {
  const child = fork(join(import.meta.dirname, 'server.js'), [id, wirings], { execArgv });
  const ended = once(child, 'exit').then(() => assert.fail(`the server of ${id} has ended`));
  const reply = async () => (await Promise.race([once(child, 'message'), ended]))[0];
  const usage = () => (child.send('usage'), reply());
  const { port } = await reply();
  return {
    stop: () => child.connected && child.disconnect(),
    async round(requests) {
      const before = await usage();
      await Promise.all(range(CONNECTIONS).map((connection) => sendRequests(port, connection, requests)));
      const after = await usage();
      const total = CONNECTIONS * requests;
      assert.deepEqual([after.begun - before.begun, after.released - before.released], [total, total]);
      return (after.ns - before.ns) / total;
    },
  };
}

/** Compiles the wiring with and without `@current`, into a project of its own, and gives that folder. */
function compileWirings() {
  const folder = workspace({});
  for (const env of ['base', 'current']) {
    node([CLI, 'compile', '--config', CONFIG, '--env', env, '--out', `${env}.js`], folder);
  }
  return folder;
}

/** Measures the set-ups of the given contenders, and gives the table of results. */
export async function measureFastify(contenders, { rounds, smoke }) {
  const ids = Object.keys(setups).filter((id) => contenders.includes(setups[id].contender));
  const requests = smoke ? SMOKE_REQUESTS : REQUESTS;
  const wirings = compileWirings();
  const samples = Object.fromEntries(ids.map((id) => [id, []]));
  const servers = {};
  try {
    for (const id of ids) await (servers[id] = await startServer(id, wirings)).round(requests);
    // The set-ups take turns, so that a busy spell on the machine falls on all of them.
    for (const round of range(rounds)) {
      for (const id of round % 2 ? ids.toReversed() : ids) samples[id].push(await servers[id].round(requests));
    }
  } finally {
    for (const server of Object.values(servers)) server.stop();
  }

  const fastest = (id) => Math.min(...samples[id]);
  const cells = (id) => {
    const { name, against } = setups[id];
    const ratio = (of) => (samples[against] ? `${(of(id) / of(against)).toFixed(2)} x` : '');
    const middle = (it) => median(samples[it]);
    return [
      name,
      duration(fastest(id)),
      duration(middle(id)),
      setups[against]?.name ?? '',
      ratio(fastest),
      ratio(middle),
    ];
  };
  return table(['Set-up', 'Fastest', 'Median', 'Against', 'By fastest round', 'By median'], ids.map(cells));
}
