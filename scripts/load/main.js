// Serves a bounded load while the config is edited and reloaded, ends with a SIGTERM under load, and checks what
// docs/reload.md, docs/scopes.md and docs/lifecycle.md promise.
// node --expose-gc scripts/load/main.js [fastify|express] [--requests N] [--connections N] [--reloads N]
import { on, once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';
import { createContainer } from 'castlist';
import { configOf, faultOf, isBroken } from './config.js';
import { counts } from './parts.js';
import { servers } from './servers.js';

const ABORT_EVERY = 20;
const HEAP_ALLOWANCE = 2;
const SINGLETONS = 4;

const defaults = { requests: '50000', connections: '50', reloads: '100' };
const options = Object.fromEntries(
  Object.entries(defaults).map(([name, it]) => [name, { type: 'string', default: it }]),
);
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const [requests, connections, reloads] = Object.keys(defaults).map((name) => Number(values[name]));
const [framework = 'fastify'] = positionals;
if (!Object.hasOwn(servers, framework) || !(reloads >= 5 && connections >= 1 && requests >= reloads * 2)) {
  console.error('Name fastify or express, with 5 reloads or more, and at least 2 requests for each.');
  process.exit(2);
}

const folder = mkdtempSync(join(tmpdir(), 'castlist-load-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const config = join(folder, 'castlist.yaml');
writeFileSync(config, configOf(0));
const container = await createContainer({ config, roots: [import.meta.dirname], env: 'base' });
await container.start();
const steady = container.get('steady');
const server = container.get('server');
server.http = await servers[framework](container);
const warnings = [];
process.on('warning', (warning) => warnings.push(warning));

const inForce = new Int32Array(new SharedArrayBuffer(4));
const stride = Math.floor(requests / reloads);
const workerData = {
  port: server.http.address().port,
  requests,
  connections,
  stride,
  inForce,
  abortEvery: ABORT_EVERY,
};
const client = new Worker(new URL('client.js', import.meta.url), { workerData });

const outcomes = { applied: 0, refused: 0, wrong: 0, underLoad: 0 };
const stillOpen = () => counts.built - counts.closed;

async function reload(version) {
  writeFileSync(config, configOf(version));
  const { built } = counts;
  const code = await container.reload().then(
    () => void Atomics.store(inForce, 0, version),
    (error) => error.code,
  );
  const follows = steady.needs[0]().version === Atomics.load(inForce, 0) && container.get('steady') === steady;
  outcomes[code !== faultOf(version)[0] || !follows ? 'wrong' : isBroken(version) ? 'refused' : 'applied']++;
  if (counts.built - built > SINGLETONS) outcomes.underLoad++;
}

function heap() {
  globalThis.gc();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

// The client asks for a reload halfway through each stride, and may run one stride ahead, so that reloads are spread
// over the whole load and requests flow during them.
const began = performance.now();
const heaps = [];
let version = 0;
let tally;
client.postMessage(stride);
for await (const [message] of on(client, 'message')) {
  if (message !== 'reload') {
    tally = message;
    break;
  }
  if (version === reloads) continue;
  client.postMessage(++version === reloads ? requests : (version + 1) * stride);
  await reload(version);
  if (version % Math.floor(reloads / 5) === 0) heaps.push(heap());
}
const seconds = (performance.now() - began) / 1000;

for (let tries = 0; stillOpen() > SINGLETONS && tries < 500; tries++) await sleep(10);
const openWhenIdle = stillOpen();

// The client now sends without pause, and the signal comes while requests are in hand.
const lastTally = once(client, 'message').then(([message]) => message);
const signal = once(process, 'SIGTERM');
client.postMessage(Infinity);
while (server.accepted < tally.answered + connections * 5) await sleep(1);
// On Windows, a signal that is sent ends the process at once.
if (process.platform === 'win32') process.emit('SIGTERM');
else process.kill(process.pid, 'SIGTERM');
await signal;
while (!server.inHand) await sleep(0);
const shutdown = { inHand: server.inHand };
await container.dispose();
const total = await lastTally;
Object.assign(shutdown, { accepted: server.accepted, answered: total.answered });

const growth = Math.max(...heaps) - heaps[0];
const checks = {
  'every request not aborted was answered': !tally.failed && tally.answered + tally.aborted === requests,
  "no request saw another's context or scope": !total.crossed && !counts.inWrongContext,
  'no request saw two wirings': !total.mixed,
  'no request saw a replaced or broken wiring': !total.stale,
  'each reload was applied or refused as it should be': !outcomes.wrong && version === reloads,
  'only the present singletons were open when it was idle': openWhenIdle === SINGLETONS,
  'SIGTERM let each accepted request finish with its objects': !total.failed && total.answered === server.accepted,
  'nothing was warned of': !warnings.length,
  'every disposable was closed once': !stillOpen() && !counts.closedTwice,
  'nothing was closed after what it needs': !counts.closedEarly,
  [`the heap grew by less than ${HEAP_ALLOWANCE} MB`]: growth < HEAP_ALLOWANCE,
};

const list = (numbers) =>
  Object.entries(numbers)
    .map(([name, count]) => `${name} ${count}`)
    .join(', ');
console.log(`${framework}, ${connections} connections, ${seconds.toFixed(1)} s
requests: ${list(tally)}
reloads: ${list(outcomes)}
shutdown: ${list(shutdown)}
disposables: ${list(counts)}
heap in MB at each fifth: ${heaps.map((it) => it.toFixed(2)).join(', ')}`);
for (const [name, holds] of Object.entries(checks)) console.log(`${holds ? 'ok    ' : 'FAILED'} ${name}`);
process.exitCode = Object.values(checks).every(Boolean) ? 0 : 1;
