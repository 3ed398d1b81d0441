import { printable } from '../../inspect/show.js';
import { plural, type Paint } from '../terminal.js';
import { durationOf, type Span, type StartProfile } from './start-profile.js';

const BAR_WIDTH = 30;
const LONGEST_NAME = 44;
/** An import or a step has a row of its own if it took this share of the start, and is among the slowest few. */
const SLOW_SHARE = 0.02;
const MOST_SLOW = 10;
const MOST_IN_CHAIN = 8;

/** One line of the table. Several spans may share it. */
interface Row {
  kind: string;
  name: string;
  spans: Span[];
}

const totalOf = (spans: readonly Span[]): number => spans.reduce((sum, it) => sum + durationOf(it), 0);

const showTime = (ms: number): string => (ms < 999.5 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(2)} s`);

/** Keeps the end of a long name, where a path has its file. */
const fitName = (name: string): string => (name.length > LONGEST_NAME ? `…${name.slice(1 - LONGEST_NAME)}` : name);

/** The whole start from left to right, filled from where a row's longest span began for as long as all of them took. */
function barOf({ spans }: Row, whole: number, paint: Paint): string {
  const cells = (ms: number): number => Math.round((ms / whole) * BAR_WIDTH);
  const length = Math.min(BAR_WIDTH, Math.max(1, cells(totalOf(spans))));
  const longest = spans.reduce((a, b) => (durationOf(b) > durationOf(a) ? b : a));
  const before = Math.min(cells(longest.start), BAR_WIDTH - length);
  const gap = (width: number): string => paint('dim', '·'.repeat(width));
  return gap(before) + paint('cyan', '█'.repeat(length)) + gap(BAR_WIDTH - before - length);
}

function chainText(chain: StartProfile['chain'], isSlow: (ms: number) => boolean): string[] {
  const first = chain.findIndex(({ duration }) => isSlow(duration));
  if (first < 0) return [];
  const links: string[] = [];
  let skipped = 0;
  const waiting = chain.slice(first);
  for (const [index, { token, duration }] of waiting.entries()) {
    const isShown = isSlow(duration) || waiting.length <= MOST_IN_CHAIN || index === waiting.length - 1;
    if (!isShown) skipped++;
    else {
      if (skipped) links.push(`${skipped} more`);
      skipped = 0;
      links.push(isSlow(duration) ? `${token} (${showTime(duration)})` : token);
    }
  }
  return ['', `The start waited for ${links.join(' -> ')}`];
}

/** The slow parts of a start as a table with bars, in the order in which they began, and then the chain. */
export function timingsText({ end, spans, chain }: StartProfile, paint: Paint): string {
  const isSlow = (ms: number): boolean => ms >= end * SLOW_SHARE;
  const ofKind = (...kinds: Span['kind'][]): Span[] => spans.filter(({ kind }) => kinds.includes(kind));
  const slowest = ofKind('import', 'build', 'init').sort((a, b) => durationOf(b) - durationOf(a));
  const slow = new Set(slowest.slice(0, MOST_SLOW).filter((it) => isSlow(durationOf(it))));
  const together = (all: Span[]): Row => ({ kind: all[0]!.kind, name: all[0]!.name, spans: all });
  const rowsOf = (all: Span[], kind: string, noun: string): Row[] => {
    const rest = all.filter((it) => !slow.has(it));
    const others = { kind, name: plural(rest.length, rest.length < all.length ? `other ${noun}` : noun), spans: rest };
    return [...all.filter((it) => slow.has(it)).map((it) => together([it])), ...(rest.length ? [others] : [])];
  };
  const rows = [
    together(ofKind('launch')),
    together(ofKind('reading')),
    ...rowsOf(ofKind('import'), 'import', 'module'),
    ...rowsOf(ofKind('build', 'init'), 'build', 'step'),
  ];

  const names = rows.map(({ name }) => fitName(printable(name)));
  const width = Math.max(...names.map(({ length }) => length));
  const lines = rows.map((row, index) => {
    const text = `${row.kind.padEnd(7)}  ${names[index]!.padEnd(width)}  ${showTime(totalOf(row.spans)).padStart(8)}`;
    const isSlowest = row.spans.length === 1 && row.spans[0] === slowest[0] && slow.size > 0;
    return `  ${isSlowest ? paint('bold', text) : text}  ${barOf(row, end, paint)}`;
  });
  return [`The start took ${showTime(end)}.`, '', ...lines, ...chainText(chain, isSlow)].join('\n');
}
