import { afterEach, expect, jest, test } from '@jest/globals';
import { describeBoth, settle } from '../support/behaviour.js';
import { failure } from '../support/project.js';

const config = `
defaults: { scope: singleton }
bindings:
  db: { class: ./parts#Resource, args: [db] }
  server: { class: ./parts#Resource, args: [server, '@queue'], init: init, stop: drain }
  queue: { class: ./parts#Resource, args: [queue, '@db'], stop: drain }
  consumer: { class: ./parts#Resource, args: [consumer, '@inScope(job)'], stop: drain, lazy: true }
  timer: { class: ./parts#Resource, args: [timer, '@inScope(job)'], lazy: true }
  job: { class: ./parts#Resource, args: [job, '@queue'], scope: scoped }
  tx: { class: ./parts#Resource, args: [tx, '@db'], scope: scoped }
  last: { class: ./parts#Resource, args: [last, '@server'] }
  misspelt: { class: ./parts#Resource, args: [misspelt], stop: drian, lazy: true }
`;

const summary = ({ problems }) => problems.map(({ code, token }) => `${code} ${token}`);

describeBoth('stop', { 'castlist.yaml': config }, (it) => {
  const shutdown = () => it.world.log.filter((step) => /^(drain|drained|closed) /.test(step));
  const warnings = () => jest.spyOn(process, 'emitWarning').mockImplementation(() => {}).mock.calls;
  afterEach(() => void jest.restoreAllMocks());

  test('each is awaited once, dependants first, before anything is disposed', async () => {
    await it.container.start();
    it.container.createScope().get('tx');
    await Promise.all([it.container.dispose(), it.container.dispose()]);
    expect(shutdown().join()).toBe(
      'drain server,drained server,drain queue,drained queue,closed tx,closed last,closed server,closed queue,closed db',
    );
  });

  test('the holder of an @inScope is stopped before what its jobs use', async () => {
    const [runJob] = (await it.container.getAsync('consumer')).needs;
    await runJob({}, () => {});
    await it.container.dispose();
    expect(it.world.did('drain')).toEqual(['consumer', 'queue']);
  });

  test('meanwhile the container and its scopes still serve, but it does not start again', async () => {
    const warned = warnings();
    await it.container.start();
    const scope = it.container.createScope();
    const release = it.world.hold('drain server');
    const disposal = it.container.dispose();
    await settle();
    const late = it.container.createScope();
    const served = [scope.get('tx'), await late.getAsync('tx'), it.container.get('db')];
    expect(served.map(({ closed }) => closed)).toEqual([false, false, false]);
    expect((await failure(it.container.start())).code).toBe('disposed');
    await Promise.all([scope.dispose(), late.dispose()]);
    release();
    await disposal;
    expect([(await failure(() => it.container.get('db'))).code, warned]).toEqual(['disposed', []]);
  });

  test('a failure or a timeout is reported as a disposer’s is, and the rest go on', async () => {
    await it.container.start();
    it.world.hold('drain server');
    it.world.fail('drain queue');
    const error = await failure(it.container.dispose({ timeout: 5 }));
    expect(summary(error)).toEqual(['timeout server', 'dispose-failed queue']);
    expect(error.message).toContain('its drain() has not finished');
    expect(it.world.did('closed')).toHaveLength(4);
  });

  test('a singleton that is still being built is stopped when it is ready, in its turn', async () => {
    const release = it.world.hold('init server');
    const both = [it.container.start(), it.container.dispose()];
    await settle();
    expect(shutdown()).toEqual([]);
    release();
    await Promise.all(both);
    expect(it.world.did('drained')).toEqual(['server', 'queue']);
  });

  test('a failed start stops what it has built, and a later dispose does not stop that again', async () => {
    it.world.fail('new last');
    await failure(it.container.start());
    await it.container.dispose();
    expect(shutdown().join()).toBe(
      'drain server,drained server,drain queue,drained queue,closed server,closed queue,closed db',
    );
  });

  test('a method that is missing shows when the object is built', async () => {
    expect((await failure(it.container.getAsync('misspelt'))).message).toContain('has no method drian');
  });

  test('without one, dispose warns that it has cut a job off', async () => {
    const warned = warnings();
    const [runJob] = (await it.container.getAsync('timer')).needs;
    const job = runJob({}, (service) => it.container.dispose().then(() => service.closed));
    expect([await job, warned]).toEqual([true, [[expect.stringMatching(/cut off.*stop/), 'CastlistWarning']]]);
  });

  test('it warns of a scope whose owner comes to dispose it too late, and not of one that was left open', async () => {
    const warned = warnings();
    const [scope, left] = [it.container.createScope(), it.container.createScope()];
    for (const each of [scope, left]) each.get('tx');
    const release = it.world.hold('close db');
    const disposal = it.container.dispose();
    await settle();
    expect(warned).toEqual([]);
    await scope.dispose();
    release();
    await disposal;
    expect(warned).toEqual([[expect.stringContaining('cut off'), 'CastlistWarning']]);
  });
});
