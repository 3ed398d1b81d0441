import { fail, type Place } from '../../runtime/problem.js';

const MB = 1024 * 1024;
/** This much is assumed to fit, so that a config of the usual size never asks how large the heap is. */
const ALWAYS_FITS = 32 * MB;
/** The rest of the heap is left to the application and the garbage collector. */
const SHARE_OF_HEAP = 0.6;

/** Roughly how many bytes of memory each part of a config takes, from parsing until the container is made. */
export const COST = {
  /** A key, scalar, list or map that is written out. */
  value: 320,
  /** A value that a YAML alias repeats, for each repetition. */
  repeat: 70,
  /** Extra for a value that is a reference or holds a variable. */
  link: 500,
  /** Extra for each binding. */
  binding: 2000,
  /** A line of properties. */
  line: 1000,
  /** A token of the full YAML parser, which keeps them all, blanks and commas too. */
  token: 200,
  /** The most that the quick YAML parser allocates for one punctuation mark, such as a comma. */
  mark: 300,
};

/** The extra cost of a scalar that is a reference or holds a variable. */
export const linkCost = (value: unknown): number =>
  typeof value === 'string' && (value.startsWith('@') || value.includes('${')) ? COST.link : 0;

const heapLimit = (): number => process.getBuiltinModule?.('node:v8').getHeapStatistics().heap_size_limit ?? Infinity;

/**
 * Limits the memory that reading a config may take. A file within the size limit can still hold millions of values, and
 * a process that runs out of heap ends without naming the cause.
 */
export class MemoryBudget {
  #used = 0;
  #size: number | undefined;

  fits(bytes: number): boolean {
    const wanted = this.#used + bytes;
    return wanted <= ALWAYS_FITS || wanted <= (this.#size ??= heapLimit() * SHARE_OF_HEAP);
  }

  /** Throws `limit` unless `bytes` more would fit. They are not counted as used, since they are soon freed. */
  requireFree(bytes: number, at: Place): void {
    if (this.fits(bytes)) return;
    fail('limit', `the config has more values than fit a heap of ${Math.round(heapLimit() / MB)} MB`, at, {
      hint: 'Keep bulk data in a file of its own, and read that with a factory. Or raise --max-old-space-size.',
    });
  }

  use(bytes: number, at: Place): void {
    this.requireFree(bytes, at);
    this.#used += bytes;
  }
}
