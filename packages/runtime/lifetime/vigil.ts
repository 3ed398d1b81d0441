import { some } from '../nearest.js';
import { tokenOf } from '../recipe.js';
import { warn } from '../warning.js';
import type { ContainerLedger } from './container-ledger.js';

const WARN_AFTER = 10_000;

/** One entry for each call that is being watched. */
const watches = new Set<{ container: ContainerLedger }>();

function giveUpAll(): void {
  for (const { container } of [...watches]) {
    for (const [wait, ledger] of container.allWaits()) {
      ledger.giveUp(wait, 'can never finish, since the process has nothing left to do');
    }
  }
}

function beforeExit(): void {
  // From a timer, so that Node tells us again if the next step is stuck too.
  if ([...watches].some(({ container }) => container.allWaits().length)) setTimeout(giveUpAll);
}

/** Fails a container's waits if the process would exit with them pending. It gives a function that stops watching. */
export function watchForExit(container: ContainerLedger): () => void {
  if (typeof globalThis.process?.off !== 'function') return () => {};
  const watch = { container };
  if (!watches.size) process.on('beforeExit', beforeExit);
  watches.add(watch);
  return () => {
    watches.delete(watch);
    if (!watches.size) process.off('beforeExit', beforeExit);
  };
}

/** A timer that does not keep the process alive. It gives a function that stops it. */
export function after(delay: number, action: () => void): () => void {
  try {
    const timer = setTimeout(action, delay);
    timer.unref?.();
    return () => clearTimeout(timer);
  } catch {
    // A Worker allows no timer while its module loads.
    return () => {};
  }
}

/** Sees to it that a `start`, `reload` or `dispose` is never stuck in silence. */
export async function withVigil<T>(container: ContainerLedger, verb: string, work: Promise<T>): Promise<T> {
  const stopWatching = watchForExit(container);
  const stopTimer = after(WARN_AFTER, () => {
    const waits = container.allWaits().filter(([{ step }]) => step !== 'singleton');
    const tokens = new Set(waits.map(([{ part }]) => `"${tokenOf(part)}"`));
    warn(`${verb} has waited ${WARN_AFTER / 1000} s, and is still waiting for ${some([...tokens])}`);
  });
  try {
    return await work;
  } finally {
    stopTimer();
    stopWatching();
  }
}
