// The results as Markdown, as docs/performance.md has them.
import { contenders, contendersOf } from './contenders/index.js';
import { hasScopes, rows } from './rows.js';

const round = (number) => Number(number.toPrecision(3)).toLocaleString('en-US');

export function duration(ns) {
  const [unit, size] = Object.entries({ s: 1e9, ms: 1e6, µs: 1e3 }).find((it) => ns >= it[1]) ?? ['ns', 1];
  return `${round(ns / size)} ${unit}`;
}

export function table(head, body) {
  const widths = head.map((_, column) => Math.max(...[head, ...body].map((cells) => cells[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [head, widths.map((width) => '-'.repeat(width)), ...body].map(line).join('\n');
}

const nameOf = (id) => contenders.find((it) => it.id === id).name;

function resultsTable(results) {
  const ids = contenders.map(({ id }) => id).filter((id) => Object.values(results).some((row) => row[id]));
  const line = (title, row, show) => {
    const cell = (id) => {
      const result = results[row][id];
      if (result) return result.overflows ? 'stack overflow' : show(result, id);
      return hasScopes(rows[row]) && contendersOf(rows[row]).some((it) => it.id === id) ? 'no scopes' : '';
    };
    return [title, ...ids.map(cell)];
  };
  const { start, thousand, large, scan200, scan2000 } = results;
  const over = (smaller) => (result, id) => `${round(result.ns / smaller[id].ns)} x`;
  const memory = ({ peak }) => `${round(peak)} MB`;
  return table(
    ['Work', ...ids.map(nameOf)],
    [
      ...Object.keys(results).map((row) => line(rows[row].title, row, ({ ns }) => duration(ns))),
      thousand && large && line('10,000 over 1,000', 'large', over(thousand)),
      scan200 && scan2000 && line('2,000 over 200', 'scan2000', over(scan200)),
      start && line('Peak memory, 200 files', 'start', memory),
      large && line('Peak memory, 10,000', 'large', memory),
    ].filter(Boolean),
  );
}

/** One table of the containers, and one of autowiring. */
export function resultsTables(results) {
  const parts = [false, true].map((typed) => Object.entries(results).filter(([id]) => !!rows[id].typed === typed));
  return parts.flatMap((part) => (part.length ? resultsTable(Object.fromEntries(part)) : [])).join('\n\n');
}

export function targetsTable(verdicts) {
  const cells = ({ row, id, against, most, ratios }) => {
    const show = (it) => (most < 0.5 ? `${round(1 / it)} x faster` : `${it.toFixed(2)} x`);
    const judged = ratios.map((ratio) => show(ratio) + (ratio <= most ? '' : ' **missed**'));
    return [rows[row].title, nameOf(id), nameOf(against), show(most), ...judged];
  };
  return table(['Work', 'Of', 'Against', 'Target', 'By fastest round', 'By median'], verdicts.map(cells));
}

/** Every set-up of one row, with the range of its rounds. */
export const setupsTable = (row) =>
  table(
    ['Contender', 'Set-up', 'Fastest', 'Median', 'Slowest'],
    Object.entries(row).flatMap(([id, { setups = [] }]) =>
      setups.map(({ setup, ns, middle, most }) => [nameOf(id), setup, duration(ns), duration(middle), duration(most)]),
    ),
  );
