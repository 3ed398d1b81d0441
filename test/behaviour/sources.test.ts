import { expect, test } from '@jest/globals';
import { token } from 'castlist';
import { describeBoth } from '../support/behaviour.js';
import { failure } from '../support/project.js';

const config = `
bindings:
  bare: ./parts#Holder
  single: { class: ./parts#Part, args: [single], scope: SINGLETON }
  made: { factory: ./parts#make, args: [made, '@single'] }
  static: { factory: ./parts#Resource.create, args: [static] }
  child: { factory: '@single#child', args: [child] }
  orphan: { factory: '@single#adopt' }
  data: { value: { list: [1, '@single', { deep: '@@text' }], none: null } }
  zero: { value: 0, scope: singleton }
  no: { value: false }
  nil: { value: null, scope: singleton }
  other: { alias: single }
  another: { alias: bare }
  gives.null: { factory: ./parts#identity, args: [null] }
  gives.undefined: { factory: ./parts#identity }
  gives.nothing.later: { factory: ./more#nothing }
  gives.zero: { factory: ./parts#identity, args: [0], scope: singleton }
  panel: { class: ./more#Panel, props: { title: hello, part: '@single' }, init: show }
  filled: { factory: ./parts#make, args: [filled], props: { extra: ['@zero'] } }
  maybe: { class: ./parts#Holder, args: ['@optional(single)', '@optional(absent)', last] }
  hen: { class: ./parts#Holder, args: ['@later(egg)', '@later(bare)'], scope: singleton }
  egg: { class: ./parts#Holder, args: ['@hen'], scope: singleton }
  café:$é_1-x: { value: odd }
  constructor: { value: mine }
`;

const more = `
export const nothing = async () => {};
export class Panel {
  set title(text) { this.heading = text.toUpperCase(); }
  show() { this.shown = [this.heading, this.part.name]; }
}`;

describeBoth('sources and references', { 'castlist.yaml': config, 'more.js': more }, (it) => {
  test('opening a container builds nothing', () => {
    expect(it.container.has('single')).toBe(true);
    expect(it.world.log).toEqual([]);
  });

  test('a class is transient unless it says otherwise', () => {
    expect(it.container.get('bare')).toBeInstanceOf(it.Holder);
    expect(it.container.get('bare')).not.toBe(it.container.get('bare'));
    expect(it.container.get('single')).toBe(it.container.get(token('single')));
  });

  test('two containers share nothing', async () => {
    expect((await it.open()).get('single')).not.toBe(it.container.get('single'));
  });

  test('a factory is a function, a static method or the method of a service, each with its this', () => {
    const single = it.container.get('single');
    expect(it.container.get('made').needs[0]).toBe(single);
    expect(it.container.get('static')).toBeInstanceOf(it.Resource);
    expect(it.container.get('child').name).toBe('child');
    expect(it.container.get('child').needs[0]).toBe(single);
  });

  test('a method that the service lacks is named', async () => {
    const error = await failure(() => it.container.get('orphan'));
    expect(error.problems).toMatchObject([{ code: 'build-failed', token: 'orphan' }]);
    expect(error.message).toContain('adopt');
  });

  test.each(['gives.null', 'gives.undefined', 'gives.nothing.later'])('the factory %s fails', async (name) => {
    expect((await failure(it.container.getAsync(name))).problems).toMatchObject([
      { code: 'build-failed', token: name },
    ]);
  });

  test('falsy values are values', async () => {
    const tokens = ['zero', 'no', 'nil', 'gives.zero'];
    expect(await Promise.all(tokens.map((name) => it.container.getAsync(name)))).toEqual([0, false, null, 0]);
    expect(tokens.map((name) => it.container.get(name))).toEqual([0, false, null, 0]);
  });

  test('references are resolved at any depth of a value, which is new each time', () => {
    const data = it.container.get('data');
    expect(data).toEqual({ list: [1, it.container.get('single'), { deep: '@text' }], none: null });
    expect(it.container.get('data').list).not.toBe(data.list);
  });

  test('an alias lives as its target does', () => {
    expect(it.container.get('other')).toBe(it.container.get('single'));
    expect(it.container.get('another')).not.toBe(it.container.get('another'));
  });

  test('props are assigned through setters, before init', () => {
    expect(it.container.get('panel').shown).toEqual(['HELLO', 'single']);
    expect(it.container.get('filled').extra).toEqual([0]);
  });

  test('@optional gives undefined in its place where nothing binds it', () => {
    expect(it.container.get('maybe').args).toEqual([it.container.get('single'), undefined, 'last']);
  });

  test('@later breaks a cycle, and gets the service at each call', () => {
    const hen = it.container.get('hen');
    const [egg, bare] = hen.args;
    expect(egg().args[0]).toBe(hen);
    expect(egg()).toBe(it.container.get('egg'));
    expect(bare()).not.toBe(bare());
  });

  test('a token is found however its accents are composed', () => {
    expect(it.container.get('café:$é_1-x'.normalize('NFD'))).toBe('odd');
  });

  test('the members of Object are tokens only if they are bound', () => {
    expect(it.container.get('constructor')).toBe('mine');
    expect(['toString', '__proto__', 'absent', ''].filter((name) => it.container.has(name))).toEqual([]);
  });

  test('an unknown token is thrown by get and rejected by getAsync, with the nearest', async () => {
    const promise = it.container.getAsync('singel');
    for (const error of [await failure(promise), await failure(() => it.container.get('singel'))]) {
      expect(error.problems).toMatchObject([{ code: 'unknown-token', token: 'singel' }]);
      expect(error.problems[0].hint).toContain('single');
    }
  });

  test.each([undefined, null, 3, Symbol('nothing')])('%p is no token', async (name) => {
    expect((await failure(() => it.container.get(name))).code).toBe('unknown-token');
  });
});
