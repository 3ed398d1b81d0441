import { isAbsolute } from 'node:path';
import { commandLine, type Host } from '../host/host.js';
import type { ModuleOpener } from './module-cache.js';

/** How long the import of one module took, with all that it was the first to import. */
export interface ImportTime {
  /** A file, or a specifier that leads to none. */
  target: string;
  start: number;
  end: number;
}

/** An opener that reports the time of each import. It has no `importAll`, since modules imported together share a time. */
export function timedOpener(host: Host, onImport: (time: ImportTime) => void): ModuleOpener {
  const timed = <T>(target: string, work: () => Promise<T>): Promise<T> => {
    const start = performance.now();
    return work().finally(() => onImport({ target, start, end: performance.now() }));
  };
  let prepared: Promise<void> | undefined;
  return {
    async import(target, root) {
      const { prepare } = commandLine;
      // The command line registers tsx on its way to the first file, which is not to blame for that time.
      if (prepare && isAbsolute(target))
        await (prepared ??= timed('tsx, to run TypeScript', () => prepare(root, host.located)));
      return timed(target, () => host.import(target, root));
    },
  };
}
