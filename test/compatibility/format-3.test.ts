// The folder 3 holds what format 3 adds, in each format of config, and the modules that castlist wrote from it. Like those
// of the earlier formats, its files are never edited or written again.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { project, repository } from '../support/project.js';

const ways = ['castlist.yaml', 'castlist.json', 'castlist.properties', 'wiring.ts', 'sync-wiring.ts'];

const whole = `
import { createContainer } from 'castlist';
import { DB, Db, events } from './src/shop.js';

async function play(way) {
  const create = way.endsWith('.ts')
    ? (await import('./' + way)).createContainer
    : (options) => createContainer({ config: way, ...options });
  const container = await create({ variables: { MAIL_FROM: 'shop' } });
  await container.start();
  const [db, reports, signup] = ['db', 'reports', 'signup'].map((token) => container.get(token));
  const withLyrics = await create({ variables: { MAIL_FROM: 'shop', LYRICS_KEY: 'key' } });
  const result = {
    identifiers: [container.get(DB) === db, container.get(Db) === db],
    signup: [signup.from, signup.db === db],
    made: [reports.open('ada').userId, reports.open('ada').db === db],
    settled: [reports.db === db, reports.retry.times],
    lyrics: [container.has('lyrics'), reports.lyrics === undefined, (await withLyrics.getAsync('reports')).lyrics.key],
    handlers: container.getAll('handler').map((it) => it.handle()),
  };
  await container.get('consumer').take({ id: 1 });
  await container.dispose();
  const steps = container.timings().filter(({ token }) => token === 'consumer');
  return { way, ...result, events: events.splice(0), steps: steps.map(({ step }) => step) };
}
const results = [];
for (const way of ${JSON.stringify(ways)}) results.push(await play(way));
console.log(JSON.stringify(results));`;

const part = `
import { createContainer } from './part-wiring.js';

const container = await createContainer({ variables: { MAIL_FROM: 'shop' } });
const code = await container.getAsync('reports').catch((error) => error.code);
console.log(JSON.stringify([container.get('signup').db.kind, code]));`;

function frozenProject(files) {
  const app = project(files).link('castlist', 'tsx', 'typescript');
  cpSync(join(repository, 'test/compatibility/3'), app.folder, { recursive: true });
  return app;
}

async function resultOf(main) {
  const { stdout, stderr } = await frozenProject({ 'main.js': main }).node(['--import', 'tsx', 'main.js']);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test('its configs and its compiled modules wire the same application', async () => {
  expect(await resultOf(whole)).toEqual(
    ways.map((way) => ({
      way,
      identifiers: [true, true],
      signup: ['shop', true],
      made: ['ada', true],
      settled: [true, 5],
      lyrics: [false, true, 'key'],
      handlers: ['logged and shipped'],
      events: ['1: worked', '2: worked'],
      steps: ['build', 'stop'],
    })),
  );
});

test('its module for one entry holds that part alone', async () => {
  expect(await resultOf(part)).toEqual(['db', 'unknown-token']);
});

test('its modules compile', async () => {
  const compilerOptions = { strict: true, module: 'nodenext', noEmit: true, skipLibCheck: true, types: [] };
  const app = frozenProject({ 'tsconfig.json': { compilerOptions } });
  expect(await app.node(['node_modules/typescript/bin/tsc'])).toMatchObject({ status: 0, stdout: '' });
});
