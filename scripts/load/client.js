// Sends the requests and judges the answers. It is a worker, so that its heap is not the server's.
import { once } from 'node:events';
import { Agent, get } from 'node:http';
import { parentPort, workerData } from 'node:worker_threads';
import { isBroken } from './config.js';

const { port, connections, abortEvery, inForce } = workerData;
const tally = { sent: 0, answered: 0, aborted: 0, failed: 0, mixed: 0, stale: 0, crossed: 0 };
const seen = new Set();
let allowed = 0;
const waiting = [];
parentPort.on('message', (count) => {
  allowed = count;
  waiting.splice(0).forEach((wake) => wake());
});

/** A request to abort is one whose handler outwaits it, cut off once its first bytes show that it has a scope. */
const send = (agent, path, abort) =>
  new Promise((resolve, reject) => {
    const request = get({ host: '127.0.0.1', port, path, agent, timeout: 30_000 }, (response) => {
      if (abort) return resolve(request.destroy());
      let body = '';
      response.on('data', (text) => (body += text)).on('error', reject);
      response.on('end', () => (response.statusCode === 200 ? resolve(body) : reject(new Error(body))));
    });
    request.on('error', reject).on('timeout', () => request.destroy(new Error('no answer')));
  });

function judge(answer, path, oldest) {
  const [version, ...others] = answer.versions;
  if (answer.closed) throw new Error(`served by closed objects: ${JSON.stringify(answer)}`);
  if (answer.urls.some((url) => url !== path)) tally.crossed++;
  if (others.some((other) => other !== version)) tally.mixed++;
  if (version < oldest || isBroken(version)) tally.stale++;
  seen.add(version);
  tally.answered++;
}

async function lane() {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  while (tally.sent < workerData.requests) {
    if (tally.sent >= allowed) {
      await new Promise((wake) => waiting.push(wake));
      continue;
    }
    const number = ++tally.sent;
    if (number % workerData.stride === workerData.stride >> 1) parentPort.postMessage('reload');
    const abort = number % abortEvery === 0;
    const path = `/${abort ? 'hang' : 'answer'}/${number}`;
    const oldest = Atomics.load(inForce, 0);
    try {
      const body = await send(agent, path, abort);
      if (abort) tally.aborted++;
      else judge(JSON.parse(body), path, oldest);
    } catch (error) {
      if (!tally.failed++) console.error(`${path}: ${error.message}`);
    }
  }
  agent.destroy();
}

/** Sends requests until the server, which is shutting down, takes no more. */
async function laneUntilRefused() {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  for (;;) {
    const path = `/answer/${++tally.sent}`;
    try {
      judge(JSON.parse(await send(agent, path, false)), path, Atomics.load(inForce, 0));
    } catch (error) {
      // The server counts the requests that it accepted, so one that was cut off cannot pass for one that was refused.
      if (!/^(ECONNREFUSED|ECONNRESET|EPIPE)$/.test(error.code) && !tally.failed++) console.error(error.message);
      return agent.destroy();
    }
  }
}

await Promise.all(Array.from({ length: connections }, lane));
parentPort.postMessage({ ...tally, versions: seen.size });
await once(parentPort, 'message');
await Promise.all(Array.from({ length: connections }, laneUntilRefused));
parentPort.postMessage(tally);
parentPort.close();
