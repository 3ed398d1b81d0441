import { describe, expect, test } from '@jest/globals';
import { configObject, createContainer } from 'castlist';
import { application, ways } from '../support/behaviour.js';
import { failure } from '../support/project.js';

class Holder {
  args;
  constructor(...args) {
    this.args = args;
  }
}

const holding = (...args) => ({ class: Holder, args });
const open = (bindings) => createContainer({ providers: [configObject({ bindings })], variables: {} });
const problemsOf = async (bindings) => (await failure(open(bindings))).problems;

/** Each way in which a binding can need `target`, which is tagged `group`. */
const needs = {
  args: holding('@target'),
  'nested args': holding({ deep: [['@target']] }),
  props: { class: Holder, props: { it: '@target' } },
  value: { value: ['@target'] },
  alias: { alias: 'target' },
  'a method': { factory: '@target#make' },
  '@optional': holding('@optional(target)'),
  '@all': holding('@all(group)'),
  'a wrapper': { value: 1, wrap: [holding('@inner', '@target')] },
  'what is wrapped': { ...holding('@target'), wrap: [Holder] },
  'a case': { select: '${KIND:-one}', cases: { one: holding('@target') } },
  'a lazy binding': { ...holding('@target'), lazy: true },
};
const deferred = { '@later': holding('@later(target)'), '@lookup': holding('@lookup(group)') };

describe('cycles', () => {
  const target = { ...holding('@user'), tags: ['group'] };

  test.each(Object.entries(needs))('one through %s is refused', async (_, user) => {
    expect(await problemsOf({ user, target })).toMatchObject([{ code: 'cycle', path: ['user', 'target', 'user'] }]);
  });

  test.each(Object.entries(deferred))('%s breaks one', async (_, user) => {
    expect((await open({ user, target })).get<Holder>('target').args[0]).toBeInstanceOf(Holder);
  });

  test.each([
    holding('@self'),
    { alias: 'self' },
    { ...holding('@all(own)'), tags: ['own'] },
    { value: 1, wrap: [holding('@inner', '@self')] },
  ])('a binding cannot need itself: %j', async (self) =>
    expect(await problemsOf({ self })).toMatchObject([{ code: 'cycle', path: ['self', 'self'] }]),
  );

  test('each is reported once, with the line of every hop, and its users are not blamed', async () => {
    const lines = ["user: { value: '@a' }", "a: { value: '@b' }", "b: { value: '@a' }", 'c: { alias: c }'];
    const app = application({ 'castlist.yaml': ['bindings:', ...lines].join('\n  ') });
    const { problems } = await failure(app.container());
    expect(problems).toMatchObject([
      { token: 'a', line: 3 },
      { token: 'c', line: 5 },
    ]);
    expect(problems[0].hint).toMatch(/:3:\d+ a needs b\n.*:4:\d+ b needs a\n.*@later/);
  });

  test('a ring of 5,000 is a cycle, not an overflow', async () => {
    const ring = Array.from({ length: 5000 }, (_, index) => [`n${index}`, { alias: `n${(index + 1) % 5000}` }]);
    expect((await problemsOf(Object.fromEntries(ring))).map(({ code }) => code)).toEqual(['cycle']);
  });
});

describe('captives', () => {
  const target = { class: Holder, scope: 'scoped', tags: ['group'] };
  const everyWay = Object.entries({ ...needs, ...deferred });

  test.each(everyWay)('a singleton may not reach a scoped binding through %s', async (_, user) => {
    const problems = await problemsOf({ user: { ...user, scope: 'singleton' }, target });
    expect(problems).toMatchObject([{ code: 'captive', token: 'user', path: ['user', 'target'] }]);
  });

  test.each(everyWay)('nor through a transient that reaches an input through %s', async (_, between) => {
    const user = { ...holding('@between'), scope: 'singleton' };
    const problems = await problemsOf({ user, between, target: { input: true, tags: ['group'] } });
    expect(problems).toMatchObject([{ code: 'captive', token: 'user', path: ['user', 'between', 'target'] }]);
  });

  test('only the nearest singleton is at fault', async () => {
    const [outer, inner] = ['@inner-one', '@target'].map((it) => ({ ...holding(it), scope: 'singleton' }));
    expect(await problemsOf({ outer, 'inner-one': inner, target })).toMatchObject([{ token: 'inner-one' }]);
  });

  test('the hint names every singleton that must change with it', async () => {
    const single = (need) => ({ ...holding(need), scope: 'singleton' });
    const bindings = { c: single('@between'), between: holding('@b'), b: single('@later(a)'), a: single('@target') };
    expect(await problemsOf({ ...bindings, apart: single('@inScope(b)'), target })).toMatchObject([
      { token: 'a', hint: expect.stringMatching(/^Make a scoped, .*\(b, c\).*@current\(target\)/) },
    ]);
  });

  test('a member with a count of 0 is still reached by @lookup', async () => {
    const looking = { ...deferred['@lookup'], scope: 'singleton' };
    expect(await problemsOf({ looking, spare: { ...target, count: 0 } })).toMatchObject([{ code: 'captive' }]);
  });
});

describe('the length of a chain', () => {
  const kinds = [
    (next) => ({ class: './parts#Holder', args: [next] }),
    (next) => ({ class: './parts#Resource', args: ['link', next], scope: 'singleton', init: 'init' }),
    (next) => ({ factory: './parts#make', args: ['link', next] }),
  ];
  const chain = (length, kind) => {
    const links = Array.from({ length }, (_, index) => [
      `n${index}`,
      kind(index < length - 1 ? `@n${index + 1}` : 'end'),
    ]);
    return application({ 'castlist.json': { bindings: Object.fromEntries(links) } });
  };
  const lengthOf = (link) => (link === 'end' ? 0 : 1 + lengthOf((link.args ?? link.needs)[0]));

  test.each(Object.keys(ways).flatMap((way) => kinds.map((_, kind) => [way, kind] as const)))(
    '256 are built and disposed: %s, kind %d',
    async (way, kind) => {
      const container = await (await ways[way](chain(256, kinds[kind])))({});
      expect([await container.getAsync('n0'), container.get('n0')].map(lengthOf)).toEqual([256, 256]);
      await container.dispose();
    },
  );

  test.each([257, 3000])('%d are one problem', async (length) => {
    expect((await failure(chain(length, kinds[0]).container())).problems).toMatchObject([{ code: 'limit' }]);
  });

  test('@later cuts it, at any length', async () => {
    let disposed = 0;
    const factory = () => ({ [Symbol.dispose]: () => disposed++ });
    const link = (index) => ({ factory, args: [`@later(n${Math.min(index + 1, 9999)})`], scope: 'singleton' });
    const container = await open(Object.fromEntries(Array.from({ length: 10_000 }, (_, it) => [`n${it}`, link(it)])));
    await container.start();
    await container.dispose();
    expect(disposed).toBe(10_000);
  });
});
