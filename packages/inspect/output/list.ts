import { caseName, type Description } from '../data/describe.js';
import { shorten, showLocation, table } from '../show.js';
import { shortSource, headline } from '../wording.js';

function source(it: Description): string {
  const text = shorten(it.kind === 'class' ? it.source : headline(it), 64);
  return it.cases.length ? `${text}: ${it.cases.map(({ when }) => caseName(when)).join(', ')}` : text;
}

function notes({ tags, count, priority, lazy, when, scanned, wrappers }: Description): string {
  const wrapping = wrappers.map((it) => shortSource(it, 64)).join(', ');
  const all = [
    tags.length && `tags ${tags.join(', ')}`,
    count !== 1 && `count ${count}`,
    priority && `priority ${priority}`,
    lazy && 'lazy',
    when && `when ${when}`,
    scanned && 'scanned',
  ];
  return [...all, wrapping && `wrapped by ${wrapping}`].filter(Boolean).join('; ');
}

/** A table with a row for each binding. */
export function listText(bindings: readonly Description[]): string {
  const rows = bindings.map((it) => [it.token, it.scope, source(it), showLocation(it), notes(it)]);
  const head = ['TOKEN', 'SCOPE', 'SOURCE', 'DEFINED AT', rows.some((row) => row[4]) ? 'NOTES' : ''];
  return rows.length ? table([head, ...rows]).join('\n') : 'Nothing is bound.';
}
