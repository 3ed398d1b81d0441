// The folder 2 holds what format 2 adds, in each format of config, and the modules that castlist wrote from it. Like those
// of format 1, its files are never edited or written again.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { project, repository } from '../support/project.js';

const ways = ['castlist.yaml', 'castlist.json', 'castlist.properties', 'wiring.ts', 'sync-wiring.ts'];

const main = `
import { createContainer } from 'castlist';

async function play(way) {
  const create = way.endsWith('.ts')
    ? (await import('./' + way)).createContainer
    : (options) => createContainer({ config: way, ...options });
  const open = (variables) => create({ variables, inputs: { env: 'the env' } });
  const codeOf = (work) => (async () => work())().catch((error) => error.code);

  const opened = open({ WAIT: '7' });
  const container = await opened;
  await container.start();
  const till = container.get('till');
  const request = { closed: false, [Symbol.dispose]: () => (request.closed = true) };
  const scope = container.createScope({ request });
  const isGuest = scope.get('guest') === request;
  await scope.dispose();
  const queued = await open({ STORE: 'Queued', QUEUE_URL: 'amqp://broker' });
  return {
    isSync: opened === container,
    till: [till.store.kind, till.delay, till.currency, till.used[0], (await till.used[1]) === till.store],
    roles: container.get('settings').roles,
    routes: container.getAll('route').map((it) => it.constructor.name),
    later: container.get('orders').till() === till,
    guest: [isGuest, request.closed],
    queue: (await queued.getAsync('store')).queue.url,
    codes: [await codeOf(() => container.getAsync('queue')), await codeOf(() => open({ STORE: 'queued' }))],
  };
}
for (const way of ${JSON.stringify(ways)}) console.log(JSON.stringify({ way, ...(await play(way)) }));`;

test('its configs and its compiled modules wire the same application', async () => {
  const app = project({ 'main.js': main }).link('castlist', 'tsx');
  cpSync(join(repository, 'test/compatibility/2'), app.folder, { recursive: true });
  const { stdout, stderr } = await app.node(['--import', 'tsx', 'main.js']);
  expect(stderr).toBe('');
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual(
    ways.map((way) => ({
      way,
      isSync: way === 'sync-wiring.ts',
      till: ['memory', 7, 'EUR', 'the env', true],
      roles: ['ann'],
      routes: ['Orders', 'Health'],
      later: true,
      guest: [true, false],
      queue: 'amqp://broker',
      codes: ['variable-unset', 'variable-unset'],
    })),
  );
});

test('its modules compile', async () => {
  const compilerOptions = { strict: true, module: 'nodenext', noEmit: true, skipLibCheck: true, types: [] };
  const app = project({ 'tsconfig.json': { compilerOptions } }).link('castlist', 'typescript');
  cpSync(join(repository, 'test/compatibility/2'), app.folder, { recursive: true });
  expect(await app.node(['node_modules/typescript/bin/tsc'])).toMatchObject({ status: 0, stdout: '' });
});
