import { fail } from '../runtime/problem.js';
import { BLANK, MISSING } from './disk.js';
import type { Probe } from './read-log.js';

const INTERVAL = 50;
/** An empty or missing file may be half saved, so it counts as changed only after this many ms. */
const EMPTY_FOR = 1000;
/** Polling takes at most this share of the time, however many files a glob covers. */
const DUTY = 0.02;

/** Thrown to discard a reading whose files changed again meanwhile. The next poll finds that change. */
export const UNSETTLED = Symbol('unsettled');

/** Throws if a new reading must not be used: its files changed again, or one of its probes shows an emptied config. */
export type VerifyReading = (read?: readonly Probe[]) => void;

const changesIn = (probes: readonly Probe[]): { index: number; now: string }[] =>
  probes
    .map((probe, index) => ({ index, now: probe.stateNow() }))
    .filter(({ index, now }) => probes[index]!.seen !== now);

const isEmpty = (state: string): boolean => state === MISSING || state.endsWith(BLANK);

/** A full disk or a writer that died leaves an empty file, which is a valid config and would unbind its tokens. */
export function refuseEmpty(file: string | undefined): never {
  const hint = 'Save it again. If it is meant to bind nothing, leave a comment in it.';
  return fail('invalid-value', 'the file has become empty, so the old wiring stays', { file }, { hint });
}

function refuseEmptied(probes: readonly Probe[], filled: ReadonlySet<string>): void {
  const emptied = probes.find(({ file, stateNow }) => file && filled.has(file) && stateNow().endsWith(BLANK));
  if (emptied) refuseEmpty(emptied.file);
}

/**
 * Calls `onChange` once the probes show a change that has come to rest, and gives a function that stops. It polls,
 * because `stat` sees a rename, a truncation and a swapped link alike, even on mounts that send no events. `onChange`
 * should call its argument once it has read the files.
 */
export function poll(current: () => readonly Probe[], onChange: (verify: VerifyReading) => Promise<void>): () => void {
  let timer: NodeJS.Timeout | undefined;
  let last = '';
  let since = 0;
  /** The last change that was acted on. If it was refused the probes still show it, but it is not tried again. */
  let tried: { probes: readonly Probe[]; state: string } | undefined;
  /** The files that had content when they were last read. */
  const filled = new Set<string>();

  const tick = async (): Promise<void> => {
    const began = performance.now();
    const probes = current();
    for (const { file, seen } of probes) {
      if (file && seen !== MISSING) filled[seen.endsWith(BLANK) ? 'delete' : 'add'](file);
    }
    const changed = changesIn(probes);
    const pause = Math.max(INTERVAL, (performance.now() - began) / DUTY);
    const state = JSON.stringify(changed);
    const isNew = changed.length > 0 && (tried?.probes !== probes || tried.state !== state);
    if (state !== last) [last, since] = [state, began];
    else if (isNew && (began - since > EMPTY_FOR || !changed.some(({ now }) => isEmpty(now)))) {
      await onChange((read = probes) => {
        if (!timer || JSON.stringify(changesIn(probes)) !== state) throw UNSETTLED;
        tried = { probes, state };
        refuseEmptied(read, filled);
      });
      last = '';
    }
    timer &&= setTimeout(tick, Math.min(pause, 2000));
  };

  timer = setTimeout(tick, INTERVAL);
  return () => {
    clearTimeout(timer);
    timer = undefined;
  };
}
