import { expect, test } from '@jest/globals';
import { describeBoth } from '../support/behaviour.js';

// The steps move a clock of their own, so no test depends on the speed of the machine.
const files = {
  'clocked.js': `
    export const clock = { now: 0 };
    const spend = (ms) => void (clock.now += ms);
    const wait = (ms) => new Promise((resolve) => setTimeout(() => resolve(spend(ms))));
    export class Service {
      constructor(ms = 0) { spend(ms); }
      configure() { spend(1); }
      open() { return wait(400); }
      async ready() {}
      drain() { return wait(30); }
      close() { spend(7); }
    }
    export const connect = async () => (await wait(4000), {});
    export const migrate = async (db) => (await db, await wait(20), {});
    export const broken = () => { spend(5); throw new Error('no'); };`,
  'castlist.yaml': `
    defaults: { scope: singleton }
    bindings:
      quick: { class: ./clocked#Service, init: ready }
      outer: { class: ./clocked#Service, args: [2, '@inner-one'] }
      inner-one: { class: ./clocked#Service, args: [50] }
      db: { factory: ./clocked#connect, lazy: true }
      user: { class: ./clocked#Service, args: [3, '@db', '\${PASSWORD}'], lazy: true }
      server: { class: ./clocked#Service, calls: [{ configure: [] }], init: open, stop: drain, dispose: close, lazy: true }
      schema: { factory: ./clocked#migrate, args: ['@promise(db)'], lazy: true }
      broken: { factory: ./clocked#broken, lazy: true }
      scoped: { class: ./clocked#Service, scope: scoped, init: ready }
      transient: { class: ./clocked#Service, scope: transient, init: configure }
  `,
};

describeBoth(
  'timings',
  files,
  (it) => {
    /** The timings after `work`, on the clock of the steps. */
    async function timed(work) {
      const { clock } = await import(it.app.path('clocked.js'));
      clock.now = 0;
      performance.now = () => clock.now;
      try {
        await work(it.container);
      } finally {
        delete performance.now;
      }
      return it.container.timings().map(({ token, step, start, duration }) => `${token} ${step} ${start}+${duration}`);
    }

    test('leave out the time of a dependency that a get builds on the way', async () => {
      expect(await timed(({ get }) => get('outer'))).toEqual(['inner-one build 0+50', 'outer build 50+2']);
    });

    test('leave out the wait for a dependency', async () => {
      expect(await timed((container) => container.getAsync('user'))).toEqual(['db build 0+4000', 'user build 4000+3']);
    });

    test('leave out the wait for a @promise', async () => {
      expect(await timed((container) => container.getAsync('schema'))).toEqual([
        'db build 0+4000',
        'schema build 4000+20',
      ]);
    });

    test('do not charge an async method with the constructors that ran after it', async () => {
      expect(await timed(({ start }) => start())).toContain('quick init 0+0');
    });

    test('have one entry for each step, to the end of its life', async () => {
      const timings = await timed((container) => container.getAsync('server').then(() => container.dispose()));
      expect(timings).toEqual(['server build 0+0', 'server init 0+401', 'server stop 401+30', 'server dispose 431+7']);
    });

    test('have a step that failed, and do not grow without end as it is tried again', async () => {
      const timings = await timed(async (container) => {
        for (let count = 0; count < 100; count++) await container.getAsync('broken').catch(() => {});
      });
      expect(timings.at(-1)).toBe('broken build 495+5');
      expect(timings.length).toBeLessThan(50);
    });

    test('are of singletons only, and hold nothing but a token, a step and two times', async () => {
      await it.container.createScope().getAsync('scoped');
      it.container.get('transient');
      expect(it.container.timings()).toEqual([]);
      it.container.get('inner-one');
      const times = { start: expect.any(Number), duration: expect.any(Number) };
      expect(it.container.timings()).toEqual([{ token: 'inner-one', step: 'build', ...times }]);
    });
  },
  { PASSWORD: 'hunter2' },
);
