import { describe, expect, jest, test } from '@jest/globals';
import { configObject, createContainer } from 'castlist';
import { Container, decorate, inject, multiInject, named } from 'inversify';
import { settle } from '../support/behaviour.js';
import { failure } from '../support/project.js';

class Holder {
  args;
  constructor(...args) {
    this.args = args;
  }
}
class Clock {}

const holding = (...args) => ({ class: Holder, args });
const open = (bindings, parent?) =>
  createContainer<Record<string, Holder>>({ providers: [configObject({ bindings })], parent });

/** A class with these decorators on its parameters. */
function asking(...parameters) {
  const Class = class extends Holder {};
  parameters.forEach((decorators, index) => decorate(decorators, Class, index));
  return Class;
}

describe('parent', () => {
  test('its strings and Symbol.for are tokens, and the config wins', async () => {
    const parent = new Container();
    parent.bind('name').toConstantValue('old');
    parent.bind('both').toConstantValue('parent');
    parent.bind('unused').toConstantValue('spare');
    parent.bind(Symbol.for('clock')).to(Clock).inSingletonScope();
    const user = holding('@name', '@both', '@optional(clock)', '@optional(absent)', '@later(name)');
    const container = await open({ user, both: { value: 'child' } }, parent);
    const { args } = container.get('user');
    expect([...args.slice(0, 4), args[4]()]).toEqual(['old', 'child', expect.any(Clock), undefined, 'old']);
    expect(args[2]).toBe(parent.get(Symbol.for('clock')));
    expect([container.has('unused'), container.get('unused'), container.has('absent')]).toEqual([true, 'spare', false]);
    expect([parent.get('both'), parent.isBound('user')]).toEqual(['parent', false]);
    expect(container.inversify.get('name')).toBe('old');
  });

  test('what neither binds is refused', async () => {
    expect((await failure(open({ user: holding('@absent') }, new Container()))).code).toBe('unknown-token');
    expect((await failure(open({}, await open({})))).code).toBe('invalid-value');
  });

  test('decorators reach its classes, private symbols, names and lists', async () => {
    const parent = new Container();
    const secret = Symbol('secret');
    parent.bind(Clock).toSelf();
    parent.bind(secret).toConstantValue('private');
    for (const name of ['main', 'spare']) parent.bind('db').toConstantValue(name).whenNamed(name);
    for (const name of ['a', 'b']) parent.bind('plugin').toConstantValue(name);
    const User = asking(inject(Clock), inject(secret), [inject('db'), named('spare')], multiInject('plugin'));
    const container = await open({ user: User, fast: class extends Clock {} }, parent);
    const [clock, ...rest] = container.get('user').args;
    expect([clock.constructor, ...rest]).toEqual([Clock, 'private', 'spare', ['a', 'b']]);
  });

  test('a chained @multiInject that both bind joins them, the parent’s first', async () => {
    const parent = new Container();
    parent.bind('plugin').toConstantValue('old');
    const bindings = { user: asking(multiInject('plugin', { chained: true })), fresh: { value: 1, tags: ['plugin'] } };
    expect((await open(bindings, parent)).get('user').args).toEqual([['old', 1]]);
  });

  test('a chained @multiInject gathers from its parents too', async () => {
    const grandparent = new Container();
    const parent = new Container({ parent: grandparent });
    grandparent.bind('plugin').toConstantValue('far');
    parent.bind('plugin').toConstantValue('near');
    const container = await open(
      { user: asking(multiInject('plugin', { chained: true }), multiInject('plugin')) },
      parent,
    );
    for (const { args } of [container.get('user'), await container.getAsync('user')])
      expect(args).toEqual([['near', 'far'], ['near']]);
  });

  test('a class that its own parent binds goes before a subclass in the config', async () => {
    const grandparent = new Container();
    grandparent.bind(Clock).toSelf();
    const bindings = { user: asking(inject(Clock)), fast: class extends Clock {} };
    const container = await open(bindings, new Container({ parent: grandparent }));
    expect(container.get('user').args[0].constructor).toBe(Clock);
  });

  describe('with autobind', () => {
    class Fast extends Clock {}
    const user = asking(inject(Clock));
    const clocks = (it) => [it.get('user').args[0], it.inversify.get(Clock)].map((clock) => clock.constructor);

    test('a subclass in the config goes before what it would make up, but not before what it binds', async () => {
      const parent = new Container({ autobind: true });
      expect(clocks(await open({ user, fast: Fast }, parent))).toEqual([Fast, Fast]);
      expect(parent.isCurrentBound(Clock)).toBe(false);
      parent.bind(Clock).toSelf();
      expect(clocks(await open({ user, fast: Fast }, parent))).toEqual([Clock, Clock]);
    });

    test('it makes up what nothing binds, until a reload binds it', async () => {
      const bindings = { user };
      const container = await open(bindings, new Container({ autobind: true }));
      expect(clocks(container)).toEqual([Clock, Clock]);
      Object.assign(bindings, { fast: Fast });
      await container.reload();
      expect(clocks(container)).toEqual([Fast, Fast]);
    });
  });

  test('an asynchronous binding is begun once and awaited, and get refuses it', async () => {
    const parent = new Container();
    const connect = jest.fn(async () => 'connected');
    parent.bind('db').toDynamicValue(connect);
    const container = await open({ user: holding('@db') }, parent);
    expect((await container.getAsync('user')).args).toEqual(['connected']);
    expect(connect).toHaveBeenCalledTimes(1);
    expect((await failure(() => container.get('user'))).code).toBe('needs-async');
  });

  test('get gives an asynchronous singleton once it is ready', async () => {
    const parent = new Container();
    parent
      .bind('db')
      .toDynamicValue(async () => 'connected')
      .inSingletonScope();
    const container = await open({ user: holding('@db') }, parent);
    await container.getAsync('user');
    expect(container.get('user').args).toEqual(['connected']);
  });

  test('its failures are build-failed, with the cause', async () => {
    const parent = new Container();
    const cause = new Error('refused');
    parent.bind('slow').toDynamicValue(() => Promise.reject(cause));
    parent.bind('quick').toDynamicValue(() => {
      throw cause;
    });
    const container = await open({ user: holding('@slow') }, parent);
    const expected = { code: 'build-failed', cause };
    expect((await failure(container.getAsync('user'))).problems).toMatchObject([
      { ...expected, path: ['user', 'slow'] },
    ]);
    expect((await failure(() => container.get('quick'))).problems).toMatchObject([expected]);
    await settle();
  });

  test('it goes on owning its objects', async () => {
    const parent = new Container();
    const end = jest.fn(() => undefined);
    parent
      .bind('db')
      .toConstantValue({ [Symbol.dispose]: end })
      .onDeactivation(end);
    const container = await open({ user: { ...holding('@db'), scope: 'singleton' } }, parent);
    await container.start();
    await container.dispose();
    expect(end).not.toHaveBeenCalled();
  });
});

describe('container.inversify', () => {
  const bindings = {
    clock: { class: Clock, scope: 'singleton', tags: ['part'] },
    db: { factory: async () => ({ ready: true }), scope: 'singleton' },
    user: { ...holding('@clock', '@db') },
    pair: { value: 'twice', tags: ['part'], count: 2 },
    query: { factory: () => ({ then() {} }) },
    queryUser: holding('@query'),
    request: { input: true },
    broken: { factory: () => Promise.reject(new Error('refused')) },
  };

  test('gives the same objects by token, Symbol.for and class, and the members of a tag', async () => {
    const container = await open(bindings);
    const { inversify } = container;
    expect(inversify).toBeInstanceOf(Container);
    for (const id of ['clock', Symbol.for('clock'), Clock]) {
      expect(inversify.get(id)).toBe(container.get('clock'));
      expect(container.get(id as never)).toBe(container.get('clock'));
    }
    expect(container.inversify.getAll('part')).toEqual(container.getAll('part'));
    expect(inversify.isBound('absent')).toBe(false);
  });

  test('getAsync waits, and get refuses without leaving a rejection behind', async () => {
    const container = await open(bindings);
    for (const id of ['user', 'broken']) expect(() => container.inversify.get(id)).toThrow(/asynchronous/);
    expect((await container.inversify.getAsync<Holder>('user')).args[1]).toBe(container.get('db'));
    expect((await failure(container.inversify.getAsync('broken'))).code).toBe('build-failed');
    await settle();
  });

  test('getAsync begins each transient once', async () => {
    const quick = jest.fn(() => 'quick');
    const slow = jest.fn(() => Promise.resolve('slow'));
    const container = await open({
      quick: { factory: () => quick() },
      slow: { factory: () => slow() },
      user: holding('@quick', '@slow'),
    });
    expect((await container.inversify.getAsync<Holder>('user')).args).toEqual(['quick', 'slow']);
    expect([quick.mock.calls.length, slow.mock.calls.length]).toEqual([1, 1]);
  });

  test('a dependency may have a then method', async () => {
    expect((await open(bindings)).inversify.get<Holder>('queryUser').args[0]).toHaveProperty('then');
  });

  test('it is outside every scope, even when called from within one, and ends with the container', async () => {
    const container = await open({ ...bindings, peek: { factory: () => container.inversify.get('request') } });
    const error = await failure(() => container.createScope({ request: 1 }).get('peek'));
    expect(error.cause).toMatchObject({ code: 'needs-scope' });
    await container.dispose();
    expect((await failure(() => container.inversify.get('pair'))).code).toBe('disposed');
  });

  test('it is the parent of a container of the user’s own, also after a reload', async () => {
    const config = { ...bindings, name: { value: 'old' } };
    const container = await open(config);
    const own = new Container({ parent: container.inversify });
    own.bind<Holder>('legacy').to(asking(inject(Clock), inject(Symbol.for('db')), multiInject('part'), inject('name')));
    const { args } = await own.getAsync<Holder>('legacy');
    expect(args).toEqual([expect.any(Clock), { ready: true }, container.getAll('part'), 'old']);

    config.name = { value: 'new' };
    await container.reload();
    expect(own.get<Holder>('legacy').args[3]).toBe('new');
  });

  test('restoring a snapshot of it takes nothing from castlist', async () => {
    const container = await open({ clock: { class: Clock }, early: holding('@clock'), late: holding('@clock') });
    container.inversify.snapshot();
    container.get('early');
    container.inversify.restore();
    expect([container.get('late').args, container.get('early').args]).toEqual([[new Clock()], [new Clock()]]);
  });

  test('it is the parent of another castlist container', async () => {
    const outer = await open(bindings);
    const inner = await open({ guest: holding('@db') }, outer.inversify);
    expect((await inner.getAsync('guest')).args[0]).toBe(outer.get('db'));
  });
});
