// The results as Markdown, as docs/performance.md has them.
import { contenders } from './contenders/index.js';
import { rows } from './rows.js';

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

export function resultsTable(results) {
  const ids = contenders.map(({ id }) => id).filter((id) => Object.values(results).some((row) => row[id]));
  const line = (title, row, show) => [
    title,
    ...ids.map((id) => (!row[id] ? 'no scopes' : row[id].overflows ? 'stack overflow' : show(row[id], id))),
  ];
  const { start, thousand, large } = results;
  const memory = ({ peak }) => `${round(peak)} MB`;
  return table(
    ['Work', ...ids.map(nameOf)],
    [
      ...Object.entries(results).map(([id, row]) => line(rows[id].title, row, ({ ns }) => duration(ns))),
      thousand && large && line('10,000 over 1,000', large, ({ ns }, id) => `${round(ns / thousand[id].ns)} x`),
      start && line('Peak memory, 200 files', start, memory),
      large && line('Peak memory, 10,000', large, memory),
    ].filter(Boolean),
  );
}

export function targetsTable(verdicts) {
  const cells = ({ row, id, rival, most, ratios }) => {
    const show = (it) => (most < 0.5 ? `${round(1 / it)} x faster` : `${it.toFixed(2)} x`);
    const judged = ratios.map((ratio) => show(ratio) + (ratio <= most ? '' : ' **missed**'));
    return [rows[row].title, id, nameOf(rival), show(most), ...judged];
  };
  return table(['Work', 'castlist', 'Against', 'Target', 'By fastest round', 'By median'], verdicts.map(cells));
}

/** Every set-up of one row, with the range of its rounds. */
export const setupsTable = (row) =>
  table(
    ['Contender', 'Set-up', 'Fastest', 'Median', 'Slowest'],
    Object.entries(row).flatMap(([id, { setups = [] }]) =>
      setups.map(({ setup, ns, middle, most }) => [nameOf(id), setup, duration(ns), duration(middle), duration(most)]),
    ),
  );
