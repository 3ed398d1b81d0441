import { expect, test } from '@jest/globals';
import { describeBoth, settle } from '../support/behaviour.js';
import { failure } from '../support/project.js';

const config = `
defaults: { scope: singleton }
bindings:
  app: { class: ./parts#Resource, args: [app, '@between'] }
  between: { class: ./parts#Resource, args: [between, '@db'], scope: transient }
  db: { class: ./parts#Resource, args: [db] }
  alone: { class: ./parts#Resource, args: [alone] }
  slow: { factory: ./parts#connect, args: [slow, '@db'] }
  waiter: { class: ./parts#Resource, args: [waiter, '@slow'] }
  patient: { class: ./parts#Resource, args: [patient, '@later(db)'] }
  indirect: { class: ./parts#Resource, args: [indirect, '@getter'] }
  getter: { value: '@later(between)', scope: transient }
  host: { class: ./parts#Resource, args: [host, '@lookup(plugin)'] }
  plain: { class: ./parts#Resource, args: [plain], tags: [plugin] }
  spare: { class: ./parts#Resource, args: [spare], tags: [plugin], count: 0 }
  loyal: { class: ./parts#Resource, args: [loyal, '@host'], tags: [plugin] }
  named: { class: ./more#Both, dispose: end }
  both: ./more#Both
  sync: ./more#Sync
  strict: { factory: ./more#strict, dispose: end }
  sink: ./more#Sink
  paused: { factory: ./more#paused }
  held: { value: '@between' }
  twin: { alias: db, scope: singleton }
  session: { class: ./parts#Resource, args: [session, '@db'], scope: scoped }
`;

const more = `
import { world } from './parts.js';
import { PassThrough, Transform } from 'node:stream';
export const strict = () =>
  new Proxy(new Both(), { get: (it, key) => (key in it || typeof key === 'symbol' ? it[key] : it.no.such) });
export class Sink extends Transform {
  _transform(chunk, _, done) { setImmediate(() => (world.log.push('took ' + chunk), done())); }
}
export const paused = () => new PassThrough().on('data', () => {}).pause();
export class Sync { [Symbol.dispose]() { world.log.push('by dispose'); } }
export class Both extends Sync {
  async [Symbol.asyncDispose]() { world.log.push('by asyncDispose'); }
  end() { world.log.push('by name'); }
}`;

describeBoth('dispose', { 'castlist.yaml': config, 'more.js': more }, (it) => {
  const closed = async () => {
    await it.container.dispose();
    return it.world.did('closed');
  };

  test('builds nothing', async () => {
    await it.container[Symbol.asyncDispose]();
    expect(it.world.log).toEqual([]);
  });

  test.each([
    ['named', 'name'],
    ['strict', 'name'],
    ['both', 'asyncDispose'],
    ['sync', 'dispose'],
  ])('%s is disposed by %s alone', async (name, method) => {
    it.container.get(name);
    await it.container.dispose();
    expect(it.world.did('by')).toEqual([method]);
  });

  test('goes newest first, each awaited, through transients and past values and aliases', async () => {
    for (const name of ['app', 'alone', 'held', 'twin']) it.container.get(name);
    await it.container.dispose();
    const steps = it.world.log.filter((step) => step.startsWith('close'));
    expect(steps).toEqual(['alone', 'app', 'db'].flatMap((name) => [`close ${name}`, `closed ${name}`]));
  });

  test.each(['patient', 'indirect'])('%s goes before what it got through @later', async (name) => {
    it.container.get(name).needs[0]();
    expect(await closed()).toEqual([name, 'db']);
  });

  test('the holder of a @lookup goes before its members, but after one that depends on it', async () => {
    ['loyal', 'plain', 'spare'].forEach((name) => it.container.get('host').needs[0](name));
    expect(await closed()).toEqual(['loyal', 'host', 'spare', 'plain']);
  });

  test('a disposer may use @later, and what that builds is disposed too', async () => {
    it.container.get('patient');
    it.world.onStep = (verb, { needs }) => void (verb === 'close' && needs[0]?.());
    expect(await closed()).toEqual(['patient', 'db']);
  });

  test('waits for what is being built, and for what waits on that', async () => {
    const release = it.world.hold('init slow');
    const waiter = it.container.getAsync('waiter');
    const disposal = closed();
    await settle();
    expect(it.world.did('close')).toEqual([]);
    release();
    expect(await disposal).toEqual(['waiter', 'slow', 'db']);
    await waiter;
  });

  test('a construction that fails meanwhile is its caller’s problem', async () => {
    it.world.fail('init slow');
    const failed = failure(it.container.getAsync('waiter'));
    expect(await closed()).toEqual(['db']);
    expect((await failed).code).toBe('build-failed');
  });

  test('goes on past failures, and reports them together, once', async () => {
    it.container.createScope().get('session');
    it.container.get('app');
    const causes = [it.world.fail('close session'), it.world.fail('close app', 'a bare text')];
    const error = await failure(it.container.dispose());
    expect(error.problems).toMatchObject([
      { code: 'dispose-failed', token: 'session', cause: causes[0] },
      { code: 'dispose-failed', token: 'app', cause: causes[1], line: 4 },
    ]);
    expect(await closed()).toEqual(['db']);
  });

  test('a transform takes in all that was written, though nobody reads it or it is paused', async () => {
    for (const chunk of 'abc') it.container.get('sink').write(chunk);
    it.container.get('paused').write(Buffer.alloc(100_000));
    await it.container.dispose();
    expect(it.world.did('took')).toEqual(['a', 'b', 'c']);
  });

  test('a disposer may throw what cannot even be looked at', async () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    it.container.get('app');
    it.world.fail('close app', proxy);
    expect((await failure(it.container.dispose())).code).toBe('dispose-failed');
    expect(it.world.did('closed')).toEqual(['db']);
  });

  test('a second call waits for the first', async () => {
    it.container.get('db');
    const release = it.world.hold('close db');
    void it.container.dispose();
    const second = closed();
    await settle();
    release();
    expect(await second).toEqual(['db']);
  });

  test('afterwards everything is refused', async () => {
    const { container } = it;
    const [later] = container.get('patient').needs;
    container.get('db');
    await container.dispose();
    const calls = [
      later,
      () => container.get('db'),
      () => container.getAll('plugin'),
      () => container.createScope(),
      container.getAsync('db'),
      container.getAllAsync('plugin'),
      container.start(),
    ];
    for (const error of await Promise.all(calls.map(failure))) expect(error.code).toBe('disposed');
  });
});
