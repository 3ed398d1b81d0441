// Usage: npm run bench -- [ROW...] [--only ID,ID] [--rounds N] [--chart FILE] [--smoke]
// The exit status is 1 if a target is missed. --smoke runs each small row once, to check its results, and judges none.
import { writeFileSync } from 'node:fs';
import { availableParallelism, cpus, type } from 'node:os';
import { parseArgs } from 'node:util';
import { chart } from './chart.js';
import { contenders, contendersOf } from './contenders/index.js';
import { measureFastify, title as fastifyTitle } from './fastify/row.js';
import { measure } from './measure.js';
import { rows } from './rows.js';
import { resultsTables, setupsTable, targetsTable } from './tables.js';
import { judge } from './targets.js';

const text = { type: 'string' };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: text, rounds: text, chart: text, smoke: { type: 'boolean' } },
});
const { smoke } = values;
const ROUNDS = 9;
const roundsOf = (row) => (smoke ? 1 : Number(values.rounds ?? row.rounds ?? ROUNDS));

function choose(asked, known) {
  const unknown = asked.find((it) => !known.includes(it));
  if (unknown) throw new Error(`There is no ${unknown}. Choose from ${known.join(', ')}.`);
  return asked.length ? asked : known;
}
const ids = choose(
  values.only?.split(',') ?? [],
  contenders.map(({ id }) => id),
);

console.log(`Node ${process.version} on ${type()}, ${availableParallelism()} cores of ${cpus()[0].model}`);
const results = {};
const asked = choose(positionals, [...Object.keys(rows), 'fastify']);
for (const id of asked.filter((it) => it in rows)) {
  const row = rows[id];
  const chosen = contendersOf(row).filter((it) => ids.includes(it.id));
  if (!chosen.length || (smoke && row.services.length >= 1000)) continue;
  const began = performance.now();
  results[id] = measure(id, chosen, { rounds: roundsOf(row), smoke });
  const seconds = Math.round((performance.now() - began) / 1000);
  console.log(`\n${id}: ${row.title} (measured in ${seconds} s)\n\n${setupsTable(results[id])}`);
}

// This row has servers and a client, and so a table of its own.
if (asked.includes('fastify')) {
  console.log(`\nfastify: ${fastifyTitle}\n\n${await measureFastify(ids, { rounds: roundsOf({}), smoke })}`);
}

const verdicts = smoke ? [] : judge(results);
console.log(`\n${resultsTables(results)}`);
if (verdicts.length) console.log(`\n${targetsTable(verdicts)}`);
if (values.chart) writeFileSync(values.chart, chart(results));
if (verdicts.some(({ met }) => !met)) process.exitCode = 1;
