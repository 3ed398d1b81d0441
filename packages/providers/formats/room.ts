import { fail, type Place } from '../../runtime/problem.js';

const MB = 1024 * 1024;
/** What any process can spare. A config of the usual size never asks how large the heap is. */
const ALWAYS = 32 * MB;
/** The rest is for the application, and for the collector to work in. */
const SHARE_OF_HEAP = 0.6;

/** Roughly the bytes that each takes on the way from a file to a container. */
export const COST = {
  /** A key, scalar, list or map that is written out. */
  value: 320,
  /** The same, each further time that a YAML alias stands for it. */
  repeat: 70,
  /** What a reference or a variable adds, each time. */
  link: 500,
  /** What a binding adds to its values. */
  binding: 2000,
  /** A line of properties. */
  line: 1000,
  /** A token of the full YAML parser, which keeps them all, blanks and commas too. */
  token: 200,
  /** What the quick YAML parser makes, at most, of one mark such as a comma. */
  mark: 300,
};

/** What a scalar adds to the cost of a value. */
export const linkCost = (value: unknown): number =>
  typeof value === 'string' && (value.startsWith('@') || value.includes('${')) ? COST.link : 0;

const heapLimit = (): number => process.getBuiltinModule?.('node:v8').getHeapStatistics().heap_size_limit ?? Infinity;

/**
 * The memory that one reading may fill. A file within the limit on bytes can hold millions of values, and a process
 * that runs out of heap ends with no word of the cause.
 */
export class Room {
  #taken = 0;
  #size: number | undefined;

  has(bytes: number): boolean {
    const wanted = this.#taken + bytes;
    return wanted <= ALWAYS || wanted <= (this.#size ??= heapLimit() * SHARE_OF_HEAP);
  }

  /** Fails if `bytes` more would not fit. They are not counted, as they are soon free again. */
  need(bytes: number, at: () => Place): void {
    if (this.has(bytes)) return;
    fail('limit', `the config has more values than fit a heap of ${Math.round(heapLimit() / MB)} MB`, at(), {
      hint: 'Keep bulk data in a file of its own, and read that with a factory. Or raise --max-old-space-size.',
    });
  }

  take(bytes: number, at: Place): void {
    if (!this.has(bytes)) this.need(bytes, () => at);
    this.#taken += bytes;
  }
}
