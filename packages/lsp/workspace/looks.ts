import { statSync } from 'node:fs';

/** The coarsest clock of a file system that is in use for sources ticks about this often, in ms. */
const TICK = 20;

function stateOf(path: string): { state: string; changed: number } {
  try {
    const it = statSync(path, { throwIfNoEntry: false });
    return { state: it ? `${it.ino} ${it.mtimeMs} ${it.ctimeMs} ${it.size}` : '', changed: it?.ctimeMs ?? 0 };
  } catch {
    return { state: '', changed: 0 };
  }
}

/** The files and folders that a plan rests on, as they were. Not every editor tells of changes, so the server looks. */
export class Looks {
  readonly #states = new Map<string, string>();
  #raced = false;

  /** `began` is when the plan began. What has changed since may have been read before that change. */
  constructor(paths: Iterable<string>, began: number) {
    for (const path of paths) {
      const { state, changed } = stateOf(path);
      this.#states.set(path, state);
      this.#raced ||= changed > began - TICK && changed <= Date.now();
    }
  }

  haveChanged(): boolean {
    if (this.#raced) return true;
    for (const [path, state] of this.#states) if (stateOf(path).state !== state) return true;
    return false;
  }
}
