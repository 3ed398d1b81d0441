import type { Span, StartProfile } from './start-profile.js';

const PROCESS_ID = 1;

const microseconds = (ms: number): number => Math.round(ms * 1000);

/** A start in the Trace Event format. Events of one thread may not overlap in part, so concurrent spans get a thread each. */
export function traceOf({ spans, chain }: StartProfile): object {
  const inChain = new Set(chain.map(({ token }) => token));
  const isInChain = ({ token }: Span): boolean => token !== undefined && inChain.has(token);
  /** When the last event of each thread ends. */
  const ends: number[] = [];
  const events = spans.map((span) => {
    const ts = microseconds(span.start);
    const dur = microseconds(span.end) - ts;
    const free = ends.findIndex((end) => end <= ts);
    const thread = free < 0 ? ends.length : free;
    ends[thread] = ts + dur;
    const args = span.token === undefined ? {} : { token: span.token, step: span.kind, inChain: isInChain(span) };
    return {
      name: `${span.kind} ${span.name}`,
      cat: span.kind,
      ph: 'X',
      ts,
      dur,
      pid: PROCESS_ID,
      tid: thread + 1,
      args,
    };
  });
  const label = (kind: string, tid: number, name: string): object => ({
    name: `${kind}_name`,
    ph: 'M',
    ts: 0,
    pid: PROCESS_ID,
    tid,
    args: { name },
  });
  const threads = ends.map((_, index) => label('thread', index + 1, index ? 'meanwhile' : 'start'));
  return { displayTimeUnit: 'ms', traceEvents: [label('process', 1, 'castlist run'), ...threads, ...events] };
}
