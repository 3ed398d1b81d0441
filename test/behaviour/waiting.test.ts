import { afterEach, expect, jest, test } from '@jest/globals';
import { describeBoth, settle } from '../support/behaviour.js';
import { failure } from '../support/project.js';

const config = `
defaults: { scope: singleton }
bindings:
  server: { class: ./parts#Resource, args: [server, '@queue', '@cache'], init: init }
  queue: { factory: ./parts#connect, args: [queue, '@db'] }
  cache: { class: ./parts#Resource, args: [cache], init: init }
  db: { class: ./parts#Resource, args: [db] }
  session: { class: ./parts#Resource, args: [session, '@db'], scope: scoped }
  tx: { factory: ./parts#connect, args: [tx, '@session'], scope: scoped }
  job: { class: ./parts#Resource, args: [job, '@server'], scope: scoped }
`;

const summary = ({ problems }) => problems.map(({ code, token }) => `${code} ${token}`);

describeBoth('waiting', { 'castlist.yaml': config }, (it) => {
  const fakeTimers = () => jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick', 'queueMicrotask'] });
  const pass = async (ms) => (await settle(), jest.advanceTimersByTime(ms), settle());
  afterEach(() => void (jest.useRealTimers(), jest.restoreAllMocks()));

  test('a start past its timeout names each token that is itself stuck, and disposes the rest', async () => {
    it.world.hold('init queue');
    it.world.hold('init cache');
    const error = await failure(it.container.start({ timeout: 5 }));
    expect(summary(error)).toEqual(['timeout queue', 'timeout cache']);
    expect(error.message).toMatch(/castlist.yaml:5:\d+ timeout: "queue" is stuck: its factory .* 5 ms/);
    expect(error.message).toContain('its init()');
    expect(it.world.did('closed')).toEqual(['db']);
  });

  test('what finishes after a failed start is disposed then, and never handed out', async () => {
    const releases = [it.world.hold('init queue'), it.world.hold('init cache')];
    await failure(it.container.start({ timeout: 5 }));
    releases.forEach((release) => release());
    await settle();
    expect(it.world.did('closed').sort()).toEqual(['cache', 'db', 'queue']);
    await it.container.start();
    expect(['queue', 'cache', 'db'].filter((name) => it.container.get(name).closed)).toEqual([]);
  });

  test('the limit is for each step, and ends with the start', async () => {
    fakeTimers();
    const releases = ['init queue', 'init server', 'close server'].map((step) => it.world.hold(step));
    const started = it.container.start({ timeout: 100 });
    for (const release of releases.slice(0, 2)) await pass(80).then(release);
    await started;
    const disposal = it.container.dispose();
    await pass(1000).then(releases[2]);
    await disposal;
    expect(it.world.did('closed')).toHaveLength(4);
  });

  test('once a branch has failed, the others get five seconds', async () => {
    fakeTimers();
    it.world.hold('init queue');
    it.world.fail('init cache');
    let error;
    void failure(it.container.start()).then((thrown) => (error = thrown));
    await pass(4999);
    expect(error).toBeUndefined();
    await pass(1);
    expect(summary(error)).toEqual(['build-failed cache', 'timeout queue']);
  });

  test('a stuck step is named though the failure of a constructor left it with no dependant', async () => {
    it.world.hold('init queue');
    it.world.fail('new cache');
    expect(summary(await failure(it.container.start({ timeout: 5 })))).toEqual(['build-failed cache', 'timeout queue']);
  });

  test.each([
    ['start', 'init'],
    ['dispose', 'close'],
  ])('a %s that has waited ten seconds warns once, and goes on waiting', async (method, verb) => {
    if (method === 'dispose') await it.container.start();
    fakeTimers();
    const warning = jest.spyOn(process, 'emitWarning').mockImplementation(() => {});
    const release = it.world.hold(`${verb} cache`);
    const work = it.container[method]();
    await pass(9999);
    expect(warning).not.toHaveBeenCalled();
    await pass(60_000);
    expect(warning.mock.calls).toEqual([[expect.stringMatching(`^${method} .* for "cache"$`), 'CastlistWarning']]);
    release();
    await work;
  });

  test('a dispose goes on past a stuck disposer, in scopes too', async () => {
    await it.container.start();
    it.container.createScope().get('session');
    it.world.hold('close session');
    it.world.hold('close queue');
    expect(summary(await failure(it.container.dispose({ timeout: 5 })))).toEqual(['timeout session', 'timeout queue']);
    expect(it.world.did('closed').sort()).toEqual(['cache', 'db', 'server']);
  });

  test('a dispose gives up a construction, whose caller is told too', async () => {
    const release = it.world.hold('init queue');
    const asked = failure(it.container.getAsync('queue'));
    expect(summary(await failure(it.container.dispose({ timeout: 5 })))).toEqual(['timeout queue']);
    expect(summary(await asked)).toEqual(['timeout queue']);
    release();
    await settle();
    expect(it.world.did('closed')).toEqual(['db', 'queue']);
  });

  test('a later call can limit a dispose that is stuck, also that of a scope', async () => {
    const scope = it.container.createScope();
    scope.get('session');
    it.world.hold('close session');
    const first = failure(scope.dispose());
    await settle();
    expect(summary(await failure(it.container.dispose({ timeout: 5 })))).toEqual(['timeout session']);
    expect(summary(await first)).toEqual(['timeout session']);
  });

  test("a scope's dispose has its own timeout", async () => {
    const scope = it.container.createScope();
    await scope.getAsync('tx');
    it.world.hold('close tx');
    expect(summary(await failure(scope.dispose({ timeout: 5 })))).toEqual(['timeout tx']);
    expect(it.world.did('closed')).toEqual(['session']);
  });

  test('a scope stops waiting for a stuck singleton, which others may still get', async () => {
    const release = it.world.hold('init cache');
    const scope = it.container.createScope();
    const [job, server] = [failure(scope.getAsync('job')), it.container.getAsync('server')];
    expect(summary(await failure(scope.dispose({ timeout: 5 })))).toEqual(['timeout cache']);
    expect((await job).code).toBe('timeout');
    release();
    expect((await server).ready).toBe(true);
    expect(it.world.did('new')).not.toContain('job');
  });

  test("a scope's timeout holds during a start that has a longer one", async () => {
    const release = it.world.hold('init cache');
    const started = it.container.start({ timeout: 600_000 });
    const scope = it.container.createScope();
    const job = failure(scope.getAsync('job'));
    expect(summary(await failure(scope.dispose({ timeout: 5 })))).toEqual(['timeout cache']);
    expect((await job).code).toBe('timeout');
    release();
    await started;
  });

  test('while a failed start is being cleared, get refuses, and getAsync and start wait', async () => {
    it.world.fail('init server');
    const release = it.world.hold('close db');
    const earlier = it.container.createScope();
    const failed = failure(it.container.start());
    await settle();
    it.world.mend('init server');
    expect((await failure(() => it.container.get('db'))).code).toBe('needs-async');
    const waiting = [it.container.getAsync('db'), it.container.createScope().getAsync('job'), it.container.start()];
    await settle();
    expect(it.world.did('new').filter((name) => name === 'db')).toHaveLength(1);
    release();
    const [db] = await Promise.all([...waiting, failed]);
    expect([db.closed, it.container.get('queue').needs[0] === db]).toEqual([false, true]);
    expect((await failure(() => earlier.get('session'))).code).toBe('disposed');
  });

  test.each([-1, NaN, '5'])('a timeout of %p is refused', async (timeout) => {
    for (const work of [it.container.start({ timeout }), it.container.createScope().dispose({ timeout })]) {
      expect((await failure(work)).code).toBe('invalid-value');
    }
  });

  test('its methods may be passed around on their own', async () => {
    const { get, start, dispose } = it.container;
    await start();
    expect(get('db').name).toBe('db');
    await dispose('SIGTERM');
    expect(it.world.did('closed')).toHaveLength(4);
  });
});
