import { some } from '../nearest.js';
import { tokenOf } from '../recipe.js';
import { warn } from '../warning.js';
import type { ContainerLedger } from './container-ledger.js';

const WARN_AFTER = 10_000;

const atExit = new Set<() => void>();

function beforeExit(): void {
  // From a timer, so that Node tells us again if the next step is stuck too.
  setTimeout(() => [...atExit].forEach((listener) => listener()));
}

/**
 * Calls `listener` whenever the process has run out of things to do, and would end in silence with its promises pending.
 * It gives a function that stops listening.
 */
export function onIdleProcess(listener: () => void): () => void {
  if (typeof globalThis.process?.off !== 'function') return () => {};
  if (!atExit.size) process.on('beforeExit', beforeExit);
  atExit.add(listener);
  return () => {
    atExit.delete(listener);
    if (!atExit.size) process.off('beforeExit', beforeExit);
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

/** Fails a container's waits if the process would exit with them pending. It gives a function that stops watching. */
export const watchForExit = (container: ContainerLedger): (() => void) =>
  onIdleProcess(() => {
    for (const [wait, ledger] of container.allWaits()) {
      ledger.giveUp(wait, 'can never finish, since the process has nothing left to do');
    }
  });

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
