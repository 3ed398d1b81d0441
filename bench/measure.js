import { join } from 'node:path';
import { peers } from './contenders/index.js';
import { range } from './graphs.js';
import { writePrograms } from './programs.js';
import { rows } from './rows.js';
import { median, node, workspace } from './workspace.js';

const WORKER = join(import.meta.dirname, 'worker.js');
/** After this many rounds, a peer's set-up goes on only if it is within CLOSE times its fastest. */
const HEATS = 2;
/** Wide, since the time of one set-up can vary threefold between processes. */
const CLOSE = 4;

const SLICES = 10;

const isPeer = (id) => peers.some((it) => it.id === id);

/** inversify is the very copy that castlist uses. */
export const packages = {
  ...Object.fromEntries(peers.map((it) => it.package ?? it.id).map((name) => [name, `bench/node_modules/${name}`])),
  inversify: 'node_modules/inversify',
  'reflect-metadata': 'node_modules/reflect-metadata',
};

/** One round of one program: the best of its slices or runs, in nanoseconds. */
function sample(id, { folder }, smoke) {
  const { operation, inside, runs = 1 } = rows[id];
  if (operation) return JSON.parse(node([WORKER, id, smoke ? 1 : SLICES], folder).stdout);
  const results = range(smoke ? 1 : runs).map(() => {
    const { ms, stdout } = node(['main.js'], folder);
    const told = JSON.parse(stdout);
    return { ms: inside ? told.ms : ms, peak: told.peak };
  });
  return { ns: Math.min(...results.map(({ ms }) => ms)) * 1e6, peak: results[0].peak };
}

/** A whole process is checked in a run of its own, which also fills the file cache. */
function canRun(id, { contender, folder }) {
  try {
    if (!rows[id].operation) node([WORKER, id], folder);
    return true;
  } catch (error) {
    if (isPeer(contender) && error.message.includes('Maximum call stack size exceeded')) return false;
    throw error;
  }
}

/** A busy machine only ever adds time, and can do so for half of the rounds, so the tables give the fastest. */
function summarise({ setup, samples }) {
  const times = samples.map(({ ns }) => ns);
  const peak = median(samples.map((it) => it.peak));
  return { setup, ns: Math.min(...times), middle: median(times), most: Math.max(...times), peak };
}

/**
 * Measures one row. For each contender that can do the work it gives `{ setup, ns, middle, most, peak }` of its fastest
 * set-up, with all of them in `setups`; or `{ overflows: true }`.
 */
export function measure(id, contenders, { rounds, smoke }) {
  const written = writePrograms(workspace(packages), rows[id], contenders).map((it) => ({ ...it, samples: [] }));
  const programs = written.filter((it) => canRun(id, it));
  const ranked = (list, contender) =>
    list.filter((it) => it.contender === contender).sort((a, b) => summarise(a).ns - summarise(b).ns);

  const isClose = (it) => summarise(it).ns <= CLOSE * summarise(ranked(programs, it.contender)[0]).ns;

  let running = programs;
  for (const round of range(rounds)) {
    if (round === HEATS) running = programs.filter((it) => !isPeer(it.contender) || isClose(it));
    // The contenders take turns, so that a busy spell on the machine falls on all of them.
    for (const it of round % 2 ? running.toReversed() : running) it.samples.push(sample(id, it, smoke));
  }
  const result = (contender) => {
    const [best] = ranked(running, contender);
    return best ? { ...summarise(best), setups: ranked(programs, contender).map(summarise) } : { overflows: true };
  };
  return Object.fromEntries(written.map(({ contender }) => [contender, result(contender)]));
}
