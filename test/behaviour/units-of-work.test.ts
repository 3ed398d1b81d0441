import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, jest, test } from '@jest/globals';
import { describeBoth } from '../support/behaviour.js';
import { failure } from '../support/project.js';

const config = `
bindings:
  message: { input: true }
  worker: { class: ./parts#Resource, args: [worker, '@message', '@log'], scope: scoped, init: init }
  consumer: { class: ./parts#Holder, args: ['@inScope(worker)'], scope: singleton }
  sender: { class: ./parts#Holder, args: ['@inScope(worker)'], scope: scoped }
  log: { class: ./parts#Holder, args: ['@current(message)'], scope: singleton }
  cache: { class: ./parts#Resource, args: [cache, '@part'], scope: singleton, init: init, stop: drain }
  part: { class: ./parts#Part, args: [part] }
  clock: { class: ./parts#Part, args: [clock], scope: singleton }
  current: { value: a token }
  inScope: { value: '@current' }
`;

afterEach(() => void jest.restoreAllMocks());

describeBoth('@inScope', { 'castlist.yaml': config }, (it) => {
  const runJob = (...args) => it.container.get('consumer').args[0](...args);

  test('gives each job a scope with its inputs, and the result of use once that is disposed', async () => {
    const use = async (worker) => ({ worker, during: [worker.ready, worker.closed] });
    const [a, b] = await Promise.all([runJob({ message: 'a' }, use), runJob({ message: 'b' }, use)]);
    expect([a.worker.needs[0], b.worker.needs[0]]).toEqual(['a', 'b']);
    expect([a.during, a.worker.closed]).toEqual([[true, false], true]);
  });

  test('rejects with the error of use, and warns if disposing fails too', async () => {
    const warning = jest.spyOn(process, 'emitWarning').mockImplementation(() => {});
    const error = new Error('bad job');
    it.world.fail('close worker');
    await expect(runJob({ message: 'a' }, () => Promise.reject(error))).rejects.toBe(error);
    expect(warning.mock.calls).toEqual([[expect.stringContaining('close worker failed'), 'CastlistWarning']]);
    expect((await failure(runJob({ message: 'a' }, () => 1))).code).toBe('dispose-failed');
  });

  test('rejects if the inputs are wrong, the service fails or the container is disposed', async () => {
    const [run] = it.container.get('consumer').args;
    const codeOf = async (inputs) => (await failure(run(inputs, () => {}))).code;
    expect([await codeOf({ mesage: 1 }), await codeOf({})]).toEqual(['unknown-token', 'needs-scope']);
    it.world.fail('init worker');
    expect(await codeOf({ message: 1 })).toBe('build-failed');
    await it.container.dispose();
    expect(await codeOf({ message: 1 })).toBe('disposed');
  });

  test('works for a scoped holder whose own scope is over', async () => {
    const scope = it.container.createScope({ message: 'outer' });
    const [run] = scope.get('sender').args;
    await scope.dispose();
    expect(await run({ message: 'inner' }, (worker) => worker.needs[0])).toBe('inner');
  });
});

describeBoth('@current', { 'castlist.yaml': config }, (it) => {
  const reader = () => {
    const [current] = it.container.get('log').args;
    return () => {
      try {
        return current();
      } catch (error) {
        return error.code;
      }
    };
  };
  const open = (message) => it.container.createScope({ message });

  test('follows scope.run across awaits and timers, and nothing else', async () => {
    const read = reader();
    const work = async (ms) => [
      read(),
      await sleep(ms).then(read),
      await new Promise((r) => setTimeout(() => r(read()))),
    ];
    const results = Promise.all([open('a').run(() => work(3)), open('b').run(() => work(1))]);
    expect(read()).toBe('needs-scope');
    expect(await results).toEqual([
      ['a', 'a', 'a'],
      ['b', 'b', 'b'],
    ]);
    expect(open('a').run(() => [open('b').run(read), it.container.run(read), read()])).toEqual([
      'b',
      'needs-scope',
      'a',
    ]);
  });

  test('reads a job’s scope in each of its steps, though a request began the job', async () => {
    const read = reader();
    const seen = [];
    it.world.onStep = (verb) => void seen.push(`${verb} ${read()}`);
    const [run] = it.container.get('consumer').args;
    const result = await open('request').run(async () => [await run({ message: 'job' }, read), read()]);
    expect(result).toEqual(['job', 'request']);
    expect(seen).toEqual(['new job', 'init job', 'ready job', 'close job', 'closed job']);
  });

  test('a singleton is built, stopped and disposed outside the scope that asks', async () => {
    const read = reader();
    const seen = new Set();
    it.world.onStep = () => void seen.add(read());
    const scope = open('a');
    await scope.run(async () => {
      scope.get('clock');
      await scope.getAsync('cache');
      expect(read()).toBe('a');
      await it.container.dispose();
    });
    expect([it.world.did('new'), it.world.did('drained'), [...seen]]).toEqual([
      ['clock', 'part', 'cache'],
      ['cache'],
      ['needs-scope'],
    ]);
  });

  test('is disposed for work that outlives its scope', async () => {
    const read = reader();
    const scope = open('a');
    expect(await scope.run(() => scope.dispose().then(read))).toBe('disposed');
  });

  test('does not take the scope of another container for its own', async () => {
    const read = reader();
    const other = (await it.open()).createScope({ message: 'other' });
    expect([other.run(read), open('own').run(() => other.run(read))]).toEqual(['needs-scope', 'own']);
  });

  test('is refused at the start on a host without AsyncLocalStorage', async () => {
    const main = `process.getBuiltinModule = undefined;
      const { createContainer } = await import('${it.way === 'live' ? 'castlist' : './wiring.mjs'}');
      await createContainer().catch((error) => console.log(error.message));`;
    const { stdout } = await it.app.write({ 'main.js': main }).node(['main.js']);
    expect(stdout).toMatch(/castlist.yaml:7.*"log" uses @current, which needs AsyncLocalStorage/);
  });

  test('without parentheses it is a token', () => {
    expect(it.container.get('inScope')).toBe('a token');
  });
});

describeBoth('a wiring with no @current', { 'castlist.yaml': config.replace('@current(message)', '@clock') }, (it) => {
  test('uses no AsyncLocalStorage', async () => {
    const run = jest.spyOn(AsyncLocalStorage.prototype, 'run');
    const scope = it.container.createScope();
    const result = await scope.run(() => it.container.get('consumer').args[0]({ message: 1 }, () => 'done'));
    expect([result, run.mock.calls]).toEqual(['done', []]);
  });
});
