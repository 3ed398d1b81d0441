// Runs the main.js of the working folder, checks its results, and prints the cost of one operation in nanoseconds.
// Usage: node worker.js ROW SLICES
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { rows } from './rows.js';
import { verify } from './verify.js';

const SLICE_MS = 10;
const KEPT = 256;

const row = rows[process.argv[2]];
const slices = Number(process.argv[3]);
const services = row.wanted ?? row.services;
const { operation, all } = await import(pathToFileURL('main.js'));

/** The latest results stay reachable, so that no work can be optimised away. */
const kept = new Array(KEPT).fill(null);

function repeat(count) {
  for (let i = 0; i < count; i++) kept[i & (KEPT - 1)] = operation(i);
}

async function repeatAsync(count) {
  for (let i = 0; i < count; i++) kept[i & (KEPT - 1)] = await operation(i);
}

/** Other programs lengthen the clock's time, and V8's helper threads the processor's, so the lesser counts. */
async function time(count) {
  await setImmediate();
  const used = process.cpuUsage();
  const began = performance.now();
  await (row.async ? repeatAsync : repeat)(count);
  const clock = performance.now() - began;
  const { user, system } = process.cpuUsage(used);
  // Some systems count processor time in ticks that are too coarse for a slice.
  return process.platform === 'linux' ? Math.min(clock, (user + system) / 1000) : clock;
}

async function measure() {
  let count = KEPT;
  let best = Infinity;
  // The first half warms up, and finds how many operations fill a slice.
  for (let n = 0; n < slices; n++) {
    const fitting = (count * SLICE_MS) / (await time(count));
    count = Math.ceil(Math.min(fitting, count * 8) / KEPT) * KEPT;
  }
  for (let n = 0; n < slices; n++) best = Math.min(best, await time(count));
  const results = kept.map((object, index) => {
    const id = count - KEPT + index;
    return { id, object, token: services.at(row.rotates ? id % services.length : -1).token };
  });
  verify(services, results);
  console.log(JSON.stringify({ ns: (best * 1e6) / count }));
}

if (operation) await measure();
else
  verify(
    services,
    services.map(({ token }, index) => ({ token, object: all[index] })),
  );
