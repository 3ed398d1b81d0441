// Keeps a stuck step from going unnoticed: by a warning if it takes long, and by a failure if the process would exit.
import { some } from '../nearest.js';
import { tokenOf } from '../recipe.js';
import { warn } from '../warning.js';
import type { ContainerLifecycle } from './container-lifecycle.js';
import type { Lifecycle } from './lifecycle.js';
import type { Wait } from './wait.js';

const WARN_AFTER = 10_000;

/** One entry for each call that is being watched. */
const watches = new Set<{ container: ContainerLifecycle }>();

/** The application's steps that a container and its scopes are waiting for. */
const waitsOf = (container: ContainerLifecycle): { wait: Wait; owner: Lifecycle }[] =>
  [container, ...container.scopes]
    .flatMap((owner) => owner.waits.map((wait) => ({ wait, owner })))
    .filter(({ wait }) => wait.step.kind !== 'singleton');

const watchedWaits = (): ReturnType<typeof waitsOf> => [...watches].flatMap(({ container }) => waitsOf(container));

function giveUpAll(): void {
  for (const { wait, owner } of watchedWaits()) {
    owner.giveUp(wait, 'can never finish, since the process has nothing left to do');
  }
}

function beforeExit(): void {
  // The timer revives the event loop, so that Node emits the event again if the next step is stuck too.
  if (watchedWaits().length) setTimeout(giveUpAll);
}

/** Fails a container's steps if the process would exit while they are pending. It gives a function that stops watching. */
export function watchForExit(container: ContainerLifecycle): () => void {
  if (typeof globalThis.process?.off !== 'function') return () => {};
  const watch = { container };
  if (!watches.size) process.on('beforeExit', beforeExit);
  watches.add(watch);
  return () => {
    watches.delete(watch);
    if (!watches.size) process.off('beforeExit', beforeExit);
  };
}

/** Starts a timer that does not keep the process alive. It gives a function that cancels it. */
export function backgroundTimer(delay: number, action: () => void): () => void {
  try {
    const timer = setTimeout(action, delay);
    timer.unref?.();
    return () => clearTimeout(timer);
  } catch {
    // A Cloudflare Worker allows no timer while its module loads.
    return () => {};
  }
}

/** Awaits the `work` of a `start`, `reload` or `dispose`, which `verb` names, under both watches. */
export async function withWatchdog<T>(container: ContainerLifecycle, verb: string, work: Promise<T>): Promise<T> {
  const stopWatching = watchForExit(container);
  const cancelTimer = backgroundTimer(WARN_AFTER, () => {
    const tokens = new Set(waitsOf(container).map(({ wait }) => `"${tokenOf(wait.step.node)}"`));
    warn(`${verb} has waited ${WARN_AFTER / 1000} s, and is still waiting for ${some([...tokens])}`);
  });
  try {
    return await work;
  } finally {
    cancelTimer();
    stopWatching();
  }
}
