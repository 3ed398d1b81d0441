import type { ModuleOpener } from './module-cache.js';

/** How long the import of one module took, with all that it was the first to import. */
export interface ImportTime {
  /** A file, or a specifier that leads to none. */
  target: string;
  start: number;
  end: number;
}

/** An opener that reports the time of each import. It has no `importAll`, since modules imported together share a time. */
export const timedOpener = (opener: ModuleOpener, onImport: (time: ImportTime) => void): ModuleOpener => ({
  import(target, root) {
    const start = performance.now();
    return opener.import(target, root).finally(() => onImport({ target, start, end: performance.now() }));
  },
});
