import { isAbsolute, relative } from 'node:path';
import { performance } from 'node:perf_hooks';
import type { ImportTime } from '../../loader/importing/timed-opener.js';
import { slashes } from '../../project/paths.js';
import type { StepTime } from '../../runtime/lifecycle/timings.js';
import { tokenOf, type NodeInfo } from '../../runtime/recipe.js';

/** A stretch of a start, in milliseconds since the process began. */
export interface Span {
  kind: 'launch' | 'reading' | 'import' | 'build' | 'init';
  /** A module or a token, never the value of a variable. */
  name: string;
  /** The token of a `build` or an `init`. */
  token?: string;
  start: number;
  end: number;
}

/** Where a start went. */
export interface StartProfile {
  /** When the start was over. */
  end: number;
  /** The earliest first. */
  spans: Span[];
  /** The dependencies, each needed by the next, whose own times add up to the most. */
  chain: { token: string; duration: number }[];
}

/** A step, with the last time before its end at which the event loop may have been idle. */
interface RecordedStep extends StepTime {
  busySince: number;
}

/** A call that holds the thread for less than this many milliseconds holds nobody up. */
const SHORTEST_BLOCK = 1;

export const durationOf = ({ start, end }: Span): number => end - start;

function moduleName(target: string): string {
  if (!isAbsolute(target)) return target;
  return slashes(relative(process.cwd(), target)).replace(/^.*\bnode_modules\//, '');
}

/**
 * When a step would have ended, at the earliest, if the calls in `blocks` had not kept its result from being heard. Without
 * this, one slow constructor would make every short wait that was under way look as slow.
 */
function unblockedEnd({ returned, end, busySince }: RecordedStep, blocks: readonly StepTime[]): number {
  const inTheWay = blocks.filter((it) => it.start >= Math.max(returned, busySince) && it.returned <= end);
  return inTheWay.reduce((earliest, it) => earliest - (it.returned - it.start), end);
}

function longestChain(own: ReadonlyMap<NodeInfo, number>): StartProfile['chain'] {
  const chains = new Map<NodeInfo, { nodes: NodeInfo[]; total: number }>();
  const longestOf = (nodes: Iterable<NodeInfo>): { nodes: NodeInfo[]; total: number } =>
    [...nodes].map(chainTo).reduce((a, b) => (b.total > a.total ? b : a), { nodes: [], total: 0 });
  const chainTo = (node: NodeInfo): { nodes: NodeInfo[]; total: number } => {
    if (!chains.has(node)) {
      const { nodes, total } = longestOf(node.needs);
      chains.set(node, { nodes: [...nodes, node], total: total + (own.get(node) ?? 0) });
    }
    return chains.get(node)!;
  };
  // A wrapper and what it wraps are one token, and a collection is none.
  const durations = new Map<string, number>();
  for (const node of longestOf(own.keys()).nodes.filter(({ recipe }) => !recipe.members)) {
    durations.set(tokenOf(node), (durations.get(tokenOf(node)) ?? 0) + (own.get(node) ?? 0));
  }
  return [...durations].map(([token, duration]) => ({ token, duration }));
}

/** Collects the times of one start, from the moment that it is made until `finish`. */
export class StartRecorder {
  readonly #began = performance.now();
  #opened: number | undefined;
  #isOver = false;
  readonly #imports: ImportTime[] = [];
  readonly #steps: RecordedStep[] = [];
  /** How long the event loop had been idle in all when the last step ended, and when that was. */
  #last = { idleTime: 0, at: 0 };
  #busySince = 0;

  readonly onImport = (time: ImportTime): void => {
    if (!this.#isOver) this.#imports.push(time);
  };

  readonly onStep = (time: StepTime): void => {
    const idleTime = performance.nodeTiming?.idleTime;
    if (idleTime !== this.#last.idleTime) this.#busySince = this.#last.at;
    this.#last = { idleTime, at: performance.now() };
    const { kind } = time.step;
    if (kind === 'build' || kind === 'init') this.#steps.push({ ...time, busySince: this.#busySince });
  };

  /** Says that the config is read and its modules are imported, and that building begins. */
  markOpened(): void {
    this.#opened = performance.now();
  }

  finish(): StartProfile {
    this.#isOver = true;
    const end = performance.now();
    const spans: Span[] = [{ kind: 'launch', name: 'Node and castlist', start: 0, end: this.#began }];
    spans.push(...this.#readingSpans(this.#opened ?? end));
    for (const { target, ...times } of this.#imports)
      spans.push({ kind: 'import', name: moduleName(target), ...times });

    const steps = this.#steps.splice(0);
    const blocks = steps.filter((it) => it.returned - it.start >= SHORTEST_BLOCK);
    const own = new Map<NodeInfo, number>();
    for (const time of steps) {
      const { node, kind, method } = time.step;
      const token = tokenOf(node);
      const name = typeof method === 'string' ? `${token}.${method}()` : token;
      const span = { kind: kind as Span['kind'], name, token, start: time.start, end: unblockedEnd(time, blocks) };
      own.set(node, (own.get(node) ?? 0) + durationOf(span));
      spans.push(span);
    }
    return { end, spans: spans.sort((a, b) => a.start - b.start), chain: longestChain(own) };
  }

  /** Reading is all the time until the container is open that no import took. */
  #readingSpans(opened: number): Span[] {
    const imports = this.#imports.filter(({ end }) => end <= opened);
    const starts = [this.#began, ...imports.map(({ end }) => end)];
    return starts.map((start, index) => ({
      kind: 'reading',
      name: 'the config and the sources',
      start,
      end: Math.max(start, imports[index]?.start ?? opened),
    }));
  }
}
