import { expect, test } from '@jest/globals';
import { settle } from '../support/behaviour.js';
import { until } from '../support/project.js';
import { editable, gate, tracked } from '../support/tracked.js';

async function wiring(more = {}) {
  const parts = tracked();
  class Consumer extends parts.Part {
    jobs = [];
    run(use) {
      return this.jobs[this.jobs.push(this.needs[0]({ message: 'm' }, use)) - 1];
    }
    async drain() {
      parts.log.push(`stop ${this.name}`);
      await Promise.all(this.jobs);
    }
  }
  const consumer = (name, keys = { stop: 'drain' }) => ({
    class: Consumer,
    args: [name, '@inScope(worker)'],
    scope: 'singleton',
    ...keys,
  });
  const { container, edit } = await editable({
    message: { input: true },
    db: parts.single('db'),
    worker: parts.scoped('worker', '@db'),
    consumer: consumer('old', more),
    log: parts.single('log', '@current(worker)'),
  });
  await container.start();
  parts.log.length = 0;
  return { ...parts, Consumer, consumer, container, edit };
}

test('a replaced singleton is stopped at once, and disposed when its jobs are over', async () => {
  const { container, edit, consumer, log } = await wiring({ stop: 'drain' });
  const slow = gate();
  const job = container.get('consumer').run(slow.pass);
  await edit({ consumer: consumer('new') });
  expect(log).toEqual(['+worker', '+new', 'stop old']);
  slow.open();
  await job;
  await until(() => log.includes('-old'));
  await container.dispose();
  expect(log.filter((it) => it.startsWith('stop'))).toEqual(['stop old', 'stop new']);
});

test('a reload that fails stops what it built, and leaves the old singleton running', async () => {
  const { edit, consumer, single, log } = await wiring({ stop: 'drain' });
  await expect(edit({ consumer: consumer('new'), extra: single('broken', '@consumer') })).rejects.toThrow('broken');
  expect(log).toEqual(['+new', 'stop new', '-new']);
});

test('a change of stop alone is a change', async () => {
  const { edit, consumer } = await wiring();
  expect((await edit({ consumer: consumer('old') })).changed).toEqual(['consumer']);
});

test('an old consumer whose disposer waits for its last job does not hold that job up', async () => {
  const { container, edit, consumer, log } = await wiring({ dispose: 'drain' });
  const slow = gate();
  const job = container.get('consumer').run(slow.pass);
  await edit({ consumer: consumer('new') });
  slow.open('done');
  expect(await job).toBe('done');
  await settle();
  expect(log).toContain('stop old');
});

test('an unchanged singleton opens new scopes in the new wiring, and reads each caller’s own', async () => {
  const { container, edit, scoped, log } = await wiring({ stop: 'drain' });
  const [consumer, [current]] = [container.get('consumer'), container.get('log').needs];
  const slow = gate();
  const before = consumer.run(() => slow.pass().then(() => current().name));
  await edit({ worker: scoped('worker2') });
  const after = await consumer.run(() => current().name);
  slow.open();
  expect([await before, after, log.includes('stop old')]).toEqual(['worker', 'worker2', false]);
});

test('an object that a factory gives to both wirings is not stopped by the reload, and once at the end', async () => {
  const { container, edit, Consumer, log } = await wiring();
  const shared = new Consumer('shared');
  const binding = (version) => ({ factory: () => shared, args: [version], scope: 'singleton', stop: 'drain' });
  await edit({ shared: binding(1) });
  await edit({ shared: binding(2) });
  expect(log).not.toContain('stop shared');
  await container.dispose();
  expect(log.filter((it) => it === 'stop shared')).toHaveLength(1);
});
