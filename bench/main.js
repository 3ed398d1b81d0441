// Usage: npm run bench -- [ROW...] [--only ID,ID] [--rounds N] [--chart FILE] [--smoke]
// The exit status is 1 if a target is missed. --smoke runs each small row once, to check its results, and judges none.
import { writeFileSync } from 'node:fs';
import { availableParallelism, cpus, type } from 'node:os';
import { parseArgs } from 'node:util';
import { chart } from './chart.js';
import { contenders } from './contenders/index.js';
import { measure } from './measure.js';
import { rows } from './rows.js';
import { resultsTable, setupsTable, targetsTable } from './tables.js';
import { judge } from './targets.js';

const text = { type: 'string' };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: text, rounds: text, chart: text, smoke: { type: 'boolean' } },
});
const { smoke } = values;
const rounds = smoke ? 1 : Number(values.rounds ?? 15);

function choose(asked, known) {
  const unknown = asked.find((it) => !known.includes(it));
  if (unknown) throw new Error(`There is no ${unknown}. Choose from ${known.join(', ')}.`);
  return asked.length ? asked : known;
}
const ids = choose(
  values.only?.split(',') ?? [],
  contenders.map(({ id }) => id),
);
const chosen = contenders.filter(({ id }) => ids.includes(id));

console.log(`Node ${process.version} on ${type()}, ${availableParallelism()} cores of ${cpus()[0].model}`);
const results = {};
for (const id of choose(positionals, Object.keys(rows))) {
  if (smoke && rows[id].services.length > 200) continue;
  results[id] = measure(id, chosen, { rounds, smoke });
  console.log(`\n${rows[id].title}\n\n${setupsTable(results[id])}`);
}

const verdicts = smoke ? [] : judge(results);
console.log(`\n${resultsTable(results)}`);
if (verdicts.length) console.log(`\n${targetsTable(verdicts)}`);
if (values.chart) writeFileSync(values.chart, chart(results));
if (verdicts.some(({ met }) => !met)) process.exitCode = 1;
