// The folder 1 holds the whole config language in each format, and the modules that castlist wrote from it. What worked
// with a release works with every later one, so those files are never edited or written again.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { classOf, shape } from '../support/farm.js';
import { matrix } from '../support/matrix.js';
import { failure, project, repository } from '../support/project.js';
import { compilers, typedProject } from '../support/typed.js';

function shop(app = project().link('castlist')) {
  cpSync(join(repository, 'test/compatibility/1'), app.folder, { recursive: true });
  return app;
}

const configs = ['castlist.yaml', 'castlist.json', 'castlist.properties'];
const variables = { DATABASE_URL: 'postgres://db', HOST: 'till-1' };

test.each(configs)('%s takes an overlay', async (config) => {
  const container = await shop().container({ config, variables, env: 'night' });
  expect([container.getAll('early').length, container.has('report')]).toEqual([1, false]);
});

test.each(matrix(Object.keys(compilers), [6]))('the typed modules compile with TypeScript %s', async (version) => {
  const app = shop(typedProject({}, version, { allowJs: true }));
  expect(await app.tsc()).toMatchObject({ status: 0, stdout: '' });
});

describe.each([...configs, 'wiring.mjs'])('the whole language in %s', (file) => {
  async function open(variables) {
    const app = shop();
    if (configs.includes(file)) return app.container({ config: file, variables });
    return (await import(app.path(file))).createContainer({ variables });
  }

  test('wires the application', async () => {
    const container = await open(variables);
    const { log } = container.get('clock');
    expect(log).toEqual(['driver', 'shop']);
    await container.start();

    expect(shape(container.get('settings'))).toEqual({
      zip: '01234',
      version: '1.10',
      retries: 3,
      debug: false,
      nothing: null,
      empty: [],
      'log.level': 'Café € ${HOME} on till-1',
      owners: ['@ann', 8080],
    });
    const db = container.get('db');
    expect(db).toBe(container.get('db.primary'));
    expect(db.args).toEqual([{ url: 'postgres://db', max: 10 }]);
    expect(db.clock).toBe(container.get('clock'));
    expect(container.get('connection')).toEqual({ name: 'orders', url: 'postgres://db' });
    expect(container.get('connection')).not.toBe(container.get('connection'));

    const tracker = container.get('verifier');
    const [cache] = tracker.args;
    expect([tracker, cache, cache.args[0], tracker.args[1]].map(classOf)).toEqual([
      'Tracker',
      'Cache',
      'Verifier',
      'Clock',
    ]);
    expect(cache.args[0].args[0]).toBe(db);

    const [staff, lookup, till] = container.get('shop').args;
    expect(staff.map(classOf)).toEqual(['Baker', 'Clerk', 'Clerk']);
    expect(classOf(lookup('baker'))).toBe('Baker');
    expect(container.getAll('early')).toHaveLength(2);
    expect(till.args[0]).toBeUndefined();
    expect(till.args[1]()).toBe(container.get('shop'));
    expect(container.has('sample')).toBe(false);
    expect(container.createScope({ request: 7 }).get('handler').args).toEqual([7]);

    expect(classOf(await container.getAsync('report'))).toBe('Report');
    await container.dispose();
    expect(log).toEqual(['driver', 'shop', 'open', 'report', 'end']);
  });

  test('selects a case whatever its letter case', async () => {
    const container = await open({ ...variables, VERIFIER: 'OffLine' });
    expect(classOf(container.get('verifier').args[0].args[0])).toBe('Clock');
  });

  test('refuses wrong use by its code', async () => {
    const container = await open(variables);
    await container.start();
    const wrong = [
      () => container.get('handler'),
      () => container.createScope().get('handler'),
      () => container.createScope({ reqest: 7 }),
      () => container.get('shop').args[1]('clock'),
      () => open({ ...variables, VERIFIER: 'other' }),
    ];
    const codes = (await Promise.all(wrong.map((work) => failure(work)))).map(({ code }) => code);
    expect(codes).toEqual(['needs-scope', 'needs-scope', 'unknown-token', 'unknown-token', 'variable-invalid']);
  });

  test('reports all unset variables together', async () => {
    const { problems, message } = await failure(open({}));
    expect(problems.map(({ code }) => code)).toEqual(['variable-unset', 'variable-unset']);
    expect(message).toMatch(/HOST[^]*DATABASE_URL/);
  });
});
