import { join } from 'node:path';
import { entriesOf, MISSING, stat, stateOf, type Aspect } from './disk.js';

/** Something that a result depends on: the state that it had then, and a way to get its state now. */
export interface Probe {
  seen: string;
  stateNow(): string;
  /** For a config file, its name as messages show it. */
  file?: string | undefined;
}

/** A read of the disk as plain data, which can be sent to another process. */
export interface Read {
  aspect: Aspect;
  path: string;
  seen: string;
}

/** Whether a file is a module, a config, a manifest or the like. Logs, caches and backups change all the time. */
export const isProjectFile = (name: string): boolean =>
  /^[^.].*\.([cm]?[jt]sx?|jsonc?|ya?ml|properties)$|\.env(\.\w+)*$/i.test(name);

/** What was read to make a result. While all of that is unchanged, the result holds. Every watcher goes by one of these. */
export class ReadLog {
  readonly probes = new Map<string, Probe>();
  readonly reads: Read[] = [];
  readonly #output: string | undefined;

  /** `output` is the file that the result is written to. Writing it is no change. */
  constructor(output?: string) {
    this.#output = output;
  }

  /** Call it before the read itself, so that an edit in between shows as a change. `seen` is a state taken earlier. */
  note(aspect: Aspect, path: string, seen?: string): void {
    const key = `${aspect} ${path}`;
    if (this.probes.has(key) || path === this.#output) return;
    // It is stored first, since taking the state is a read too, and may be noted here.
    const probe = { seen: '', stateNow: () => this.#stateOf(aspect, path) };
    this.probes.set(key, probe);
    probe.seen = seen ?? probe.stateNow();
    this.reads.push({ aspect, path, seen: probe.seen });
  }

  /** Runs a search, such as a glob, whose answer can be compared as text, and gives that answer. */
  search<T extends string | readonly string[]>(key: string, run: () => T, file?: string): T {
    const found = run();
    this.probes.set(key, { seen: String(found), stateNow: () => String(run()), file });
    return found;
  }

  /** Whether a file was read, or was looked for. */
  has(path: string): boolean {
    return this.probes.has(`content ${path}`) || this.probes.has(`kind ${path}`);
  }

  hasChanged(): boolean {
    return [...this.probes.values()].some((probe) => probe.stateNow() !== probe.seen);
  }

  #stateOf(aspect: Aspect, path: string): string {
    if (aspect === 'content') return stateOf(path);
    if (aspect === 'listing') return this.#listing(path);
    const found = stat(path);
    if (!found) return MISSING;
    return found.isDirectory() ? 'folder' : 'file';
  }

  #listing(folder: string): string {
    const entries = entriesOf(folder).filter((it) => !it.isFile() || isProjectFile(it.name));
    const names = entries.map(({ name }) => name).filter((name) => join(folder, name) !== this.#output);
    return names.sort().join('/');
  }
}
