import { expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import { failure, project, until } from '../support/project.js';
import { closing, editable, gate, tracked } from '../support/tracked.js';

const turn = () => new Promise((resolve) => setImmediate(resolve));

test('the old wiring serves until all of the new one is built', async () => {
  const { single, waiting } = tracked();
  const { container, edit } = await editable({ a: single('a'), b: single('b') });
  const names = () => ['a', 'b'].map((token) => container.get(token).name);
  const slow = gate();
  const reload = edit({ a: single('a2'), b: waiting(slow, 'b2') });
  await until(() => slow.reached);
  expect(names()).toEqual(['a', 'b']);
  slow.open();
  await reload;
  expect(names()).toEqual(['a2', 'b2']);
});

test('a failed reload disposes what it built, also what was still under way', async () => {
  const { single, waiting, log } = tracked();
  const { container, edit } = await editable({ db: single('db'), kept: single('kept') });
  await container.start();
  const slow = gate();
  const lazy = { ...waiting(slow, 'slow', '@db'), lazy: true };
  const reload = failure(
    edit({ db: single('db2', '@kept'), slow: lazy, api: single('api', '@slow', '@bad'), bad: single('broken') }),
  );
  await until(() => slow.reached);
  await turn();
  slow.open();
  expect((await reload).code).toBe('build-failed');
  expect(log).toEqual(['+db', '+kept', '+db2', '+slow', '-slow', '-db2']);
  expect([container.get('db').name, container.has('api')]).toEqual(['db', false]);
});

test('a failed reload does not wait for ever for a singleton that the old wiring is still building', async () => {
  const { single, waiting, log } = tracked();
  const slow = gate();
  const { container, edit } = await editable({ db: { ...waiting(slow, 'db'), lazy: true } });
  await container.start();
  const db = container.getAsync('db');
  await until(() => slow.reached);
  jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick'] });
  try {
    const reload = failure(edit({ api: single('api', '@db'), bad: single('broken') }));
    while (jest.getTimerCount() < 2) await turn();
    jest.advanceTimersByTime(5000);
    expect((await reload).problems).toMatchObject([{ code: 'build-failed', token: 'bad' }]);
  } finally {
    jest.useRealTimers();
    slow.open();
  }
  expect((await db).closed).toBe(0);
  await until(() => log.includes('-api'));
  expect(log).toEqual(['+db', '+api', '-api']);
});

test('open scopes finish on their own wiring, which goes with the last of them', async () => {
  const { single, scoped, log } = tracked();
  const { container, edit } = await editable({
    db: single('db1'),
    api: single('api1', '@db'),
    work: scoped('w', '@api'),
  });
  await container.start();
  const [first, twin] = [container.createScope(), container.createScope()];
  await edit({ api: single('api2', '@db') });
  const second = container.createScope();
  await edit({ db: single('db3'), api: single('api3', '@db') });
  expect([first, second].map((it) => it.get('work').needs[0].name)).toEqual(['api1', 'api2']);
  log.length = 0;
  await second.dispose();
  await first.dispose();
  expect(log.splice(0)).toEqual(['-w', '-api2', '-w']);
  await twin.dispose();
  expect(log).toEqual(['-api1', '-db1']);
});

test('dispose closes open scopes, then every wiring, dependants first', async () => {
  const { single, scoped, log } = tracked();
  const { container, edit } = await editable({
    db: single('db'),
    api: single('api1', '@db'),
    work: scoped('w', '@api'),
  });
  container.createScope().get('work');
  await edit({ api: single('api2', '@db') });
  log.length = 0;
  await container.dispose();
  expect([log[0], log.slice(1, 3).sort(), log.slice(3)]).toEqual(['-w', ['-api1', '-api2'], ['-db']]);
});

test('overlapping reloads take turns, and a failed one does not stop the next', async () => {
  const { single, waiting, log } = tracked();
  const { container, edit } = await editable({ db: single('db') });
  await container.start();
  const slow = gate();
  const first = failure(edit({ db: waiting(slow, 'broken') }));
  await until(() => slow.reached);
  const later = [edit({ db: single('skipped') }), edit({ db: single('last') })];
  slow.open();
  await first;
  expect((await Promise.all(later)).map((it) => it.changed)).toEqual([['db'], []]);
  expect(log).toEqual(['+db', '+last', '-db']);
});

test('a dispose during a reload waits for what is being built, and closes it', async () => {
  const { single, waiting, log } = tracked();
  const { container, edit } = await editable({ base: single('base'), db: single('db', '@base') });
  await container.start();
  const slow = gate();
  const reloads = [edit({ db: waiting(slow, 'db2', '@base') }), container.reload()].map(failure);
  await until(() => slow.reached);
  const disposal = container.dispose();
  await turn();
  slow.open();
  await disposal;
  expect([log.slice(3, 5).sort(), log.slice(5)]).toEqual([['-db', '-db2'], ['-base']]);
  expect((await Promise.all(reloads)).map((it) => it.code)).toEqual(['disposed', 'disposed']);
});

test('a reload does not wait for a getAsync, which finishes on the wiring where it began', async () => {
  const { single, waiting, log } = tracked();
  const slow = gate();
  const { container, edit } = await editable({ db: single('db'), job: { ...waiting(slow, 'job', '@db'), lazy: true } });
  const job = container.getAsync('job');
  await failure(edit({ db: single('broken') }));
  await edit({ db: single('db2') });
  expect(log).toEqual(['+db', '+db2']);
  slow.open();
  expect((await job).needs[0].name).toBe('db');
  await until(() => log.includes('-db'));
  expect(log.slice(2)).toEqual(['+job', '-job', '-db']);
});

test('a factory may close the last scope of an old wiring', async () => {
  const { single, log } = tracked();
  const { container, edit } = await editable({ db: single('db') });
  await container.start();
  const scope = container.createScope();
  await edit({ db: single('db2') });
  await edit({ drain: { factory: async () => (await turn(), await scope.dispose(), {}), scope: 'singleton' } });
  await until(() => log.includes('-db'));
});

test('a disposer may close the last scope of an older wiring', async () => {
  const { single, log } = tracked();
  const { container, edit } = await editable({ db: single('db') });
  await container.start();
  await edit({ db: single('db2'), worker: { factory: () => container.createScope(), scope: 'singleton' } });
  await edit({ worker: undefined });
  await until(() => log.includes('-db'));
});

test('a start during a reload leaves the added singletons built', async () => {
  const { single, waiting } = tracked();
  const { container, edit } = await editable({ db: single('db') });
  const slow = gate();
  const reload = edit({ db: waiting(slow, 'db2'), extra: waiting(slow, 'extra') });
  await until(() => slow.reached);
  await container.start();
  slow.open();
  await reload;
  expect(container.get('extra').name).toBe('extra');
});

test('a lazy singleton that is first used during a reload stays the same object', async () => {
  const config = { bindings: { lazy: { class: './lazy.js', lazy: true, scope: 'singleton' } } };
  const app = project({ 'castlist.json': config, 'lazy.js': 'export default class {}', 'slow.js': '' });
  const slow = gate();
  const importer = async (url) => (url.includes('slow.js') && (await slow.pass()), import(url));
  const container = closing(await app.container({ importer }));
  app.write({ 'castlist.json': { ...config, preload: ['./slow.js'] } });
  const reload = container.reload();
  await until(() => slow.reached);
  const before = await container.getAsync('lazy');
  slow.open();
  expect((await reload).changed).toEqual([]);
  expect(container.get('lazy')).toBe(before);
});

test('what an old singleton builds as it is disposed goes with it', async () => {
  const { single, log } = tracked();
  const cache = { factory: (db) => ({ flush: db }), args: ['@later(db)'], dispose: 'flush', scope: 'singleton' };
  const { container, edit } = await editable({ cache, db: single('db') });
  container.get('cache');
  await edit({ cache: undefined, db: undefined });
  expect(log).toEqual(['+db', '-db']);
});

test('in any order of edits, scopes and waits, nothing is closed in use or before its users, and all once', async () => {
  const step = fc.tuple(fc.constantFrom('edit', 'edit', 'break', 'open', 'close', 'wait'), fc.nat(3));
  const property = fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 25 }), async (steps) => {
    const [built, faults, scopes, pending] = [[], [], [], []];
    const factory = async (version, ...needs) => {
      await turn();
      if (version < 0) throw new Error('broken');
      const it = { needs, closed: 0 };
      it.close = async () => {
        await turn();
        if (needs.some((need) => need.closed)) faults.push('closed after what it needs');
        if (scopes.some(({ seen }) => seen.includes(it))) faults.push('closed under an open scope');
        it.closed++;
      };
      return (built.push(it), it);
    };
    const needs = [[], ['@s0'], ['@s0'], ['@s1', '@s2']];
    const bind = (n, version) => ({
      [`s${n}`]: { factory, args: [version, ...needs[n]], scope: 'singleton', dispose: 'close' },
    });
    const { container, edit } = await editable(Object.assign({}, ...needs.map((_, n) => bind(n, 0))));
    await container.start();
    for (const [index, [kind, n]] of steps.entries()) {
      if (kind === 'edit') pending.push(edit({ ...bind(n, index), bad: undefined }).catch(() => {}));
      if (kind === 'break') pending.push(edit({ ...bind(n, index), bad: bind(n, -1)[`s${n}`] }).catch(() => {}));
      if (kind === 'close') pending.push(scopes.splice(n % scopes.length, 1)[0]?.scope.dispose());
      if (kind === 'wait') await Promise.all(pending);
      if (kind === 'open') {
        const scope = container.createScope();
        const seen = needs.map((_, n) => scope.get(`s${n}`));
        if (seen.some((it) => it.closed || it.needs.some((need) => !seen.includes(need)))) faults.push('mixed');
        scopes.push({ scope, seen });
      }
      for (let turns = n; turns--;) await turn();
    }
    scopes.length = 0;
    await Promise.all([container.dispose(), ...pending]);
    expect([faults, built.filter((it) => it.closed !== 1)]).toEqual([[], []]);
  });
  await fc.assert(property, { seed: 4, numRuns: 60 });
});

test('old wirings are let go, even while the first still has an open scope', async () => {
  const app = project({
    'main.js': `
      import { configObject, createContainer } from 'castlist';
      class Part { constructor(...args) { this.args = args; } close() {} }
      const single = (...args) => ({ class: Part, args, scope: 'singleton', dispose: 'close' });
      const marks = [];
      // Each wiring alone holds its mark, so the mark lives as long as any part of that wiring does.
      const load = (context) => {
        const mark = new Part();
        marks.push(new WeakRef(mark));
        const bad = marks.length % 5 ? {} : { bad: { ...single('@db'), init: 'absent' } };
        const kept = { ['kept' + (marks.length >> 3)]: single('@later(db)'), always: single('@later(db)') };
        return configObject({ bindings: { db: single(mark), ...kept, ...bad } }).load(context);
      };
      const container = await createContainer({ providers: [{ load }] });
      await container.start();
      const scope = container.createScope();
      for (let n = 0; n < 41; n++) await container.reload().catch(() => {});
      await new Promise((resolve) => setTimeout(resolve));
      gc();
      console.log(JSON.stringify(marks.flatMap((it, index) => (it.deref() ? index : []))));
      await scope.dispose();
      await container.dispose();`,
  }).link('castlist');
  const { stdout } = await app.node(['--expose-gc', 'main.js']);
  // The first, the present one, and the last that shared a singleton with the first.
  expect(JSON.parse(stdout).filter((index) => index !== 6)).toEqual([0, 41]);
});
