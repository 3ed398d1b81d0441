import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createContainer } from 'castlist';
import { createApp } from '../src/app.js';
import { config, needsSignals, startService } from './support.js';

/** The real wiring, but for the database and the log. */
async function serve(t, variables) {
  const lines = [];
  const db = { query: async (_, values) => ({ rows: values?.[0] === '00001' ? [{ city: 'Test', state: 'TS' }] : [] }) };
  const log = { write: (line) => lines.push(line) };
  const container = await createContainer({ config, env: 'base', variables, overrides: { db, log } });
  t.after(() => container.dispose());
  await container.start();
  const app = createApp(container);
  return { lines, verify: async (zip) => (await app.inject(`/zip/${zip}`)).json() };
}

test('the normal verifier tells valid, unknown and malformed codes apart, and logs nothing', async (t) => {
  const { verify, lines } = await serve(t, {});
  assert.deepEqual(await verify('00001-2345'), { zip: '00001-2345', valid: true, city: 'Test', state: 'TS' });
  assert.deepEqual(await verify('00002'), { zip: '00002', valid: false, reason: 'unknown' });
  assert.deepEqual(await verify('1'), { zip: '1', valid: false, reason: 'malformed' });
  assert.deepEqual(lines, []);
});

test('the tracking verifier gives the same answers, and logs each call with its request id', async (t) => {
  const { verify, lines } = await serve(t, { ZIP_SERVICE: 'tracking' });
  assert.equal((await verify('00001')).city, 'Test');
  assert.equal((await verify('x')).reason, 'malformed');
  assert.deepEqual(lines, ['[req-1] verify "00001": valid', '[req-2] verify "x": malformed']);
});

test('with no variable set it serves from the embedded database, and stops on SIGTERM', needsSignals, async (t) => {
  const service = await startService(t, {});
  const response = await fetch(`${service.url}02134`);
  assert.deepEqual(await response.json(), { zip: '02134', valid: true, city: 'Allston', state: 'MA' });
  service.child.kill('SIGTERM');
  assert.deepEqual(await service.ended, [0, null]);
  assert.match(service.output, /SIGTERM.*\nserver closed\nStopped\n$/);
});
