import { afterEach, describe, expect, jest, test } from '@jest/globals';
import { check, configObject, createContainer } from 'castlist';
import { decorate, inject, multiInject, named, optional } from 'inversify';
import { TRIED, withInversify } from '../support/inversify-versions.js';
import { matrix, sample } from '../support/matrix.js';
import { failure } from '../support/project.js';

class Holder {
  args;
  constructor(...args) {
    this.args = args;
  }
}

/** A class with these decorators on its parameters. */
function asking(...parameters) {
  const Class = class extends Holder {};
  parameters.forEach((decorators, index) => decorate(decorators, Class, index));
  return Class;
}

const open = (config, options) =>
  createContainer<Record<string, Holder>>({ providers: [configObject(config)], ...options });

afterEach(() => void jest.restoreAllMocks());

describe.each(TRIED)('a parent of inversify %s', (version) => {
  const library = () => import(withInversify(version).path('inversify.js'));
  const parentWith = async (values) => {
    const parent = new (await library()).Container();
    for (const [id, value, name] of values) {
      const binding = parent.bind(id).toConstantValue(value);
      if (name) (binding.whenNamed ?? binding.whenTargetNamed).call(binding, name);
    }
    return parent;
  };

  test('goes before a description and a name, and is asked by the config’s identifiers', async () => {
    const [secret, mapped] = [Symbol('secret'), Symbol('Mapped')];
    const parent = await parentWith([
      [secret, 'private'],
      [mapped, 'mapped'],
      ['weapon', 'dagger', 'light'],
      [Symbol.for('clock'), 'clock'],
    ]);
    const weapon = (name) => [inject('weapon'), named(name)];
    const bindings = {
      secret: { value: 'loses' },
      'weapon.light': { value: 'loses' },
      'weapon.heavy': { value: 'axe' },
      decorated: asking(inject(secret), weapon('light'), weapon('heavy'), [inject('weapon'), optional()]),
      listed: { class: Holder, args: ['@clock', '@db'] },
    };
    const container = await open({ identifiers: { db: mapped }, bindings }, { parent });
    for (const get of ['get', 'getAsync']) {
      expect((await container[get]('decorated')).args).toEqual(['private', 'dagger', 'axe', undefined]);
      expect((await container[get]('listed')).args).toEqual(['clock', 'mapped']);
    }
    expect([secret, mapped, 'db'].map((it) => container.get(it as never))).toEqual(['private', 'mapped', 'mapped']);
  });

  test.each([
    [[], undefined, ['a', 'b'], 0],
    [['c'], undefined, ['c'], 1],
    [['c'], false, ['c'], 0],
    [['c'], true, ['a', 'b', 'c'], 0],
  ])('with members %j and chained %j, a collection is %j', async (members, chained, expected, warnings) => {
    const parent = await parentWith(['a', 'b'].map((it) => ['cmd', it]));
    const bindings = {
      decorated: asking(multiInject('cmd')),
      listed: { class: Holder, args: ['@all(cmd)'] },
      ...Object.fromEntries(members.map((it) => [it, { value: it, tags: ['cmd'] }])),
    };
    jest.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
    const container = await open({ bindings }, { parent, chained });
    for (const token of ['decorated', 'listed']) {
      expect([container.get(token).args, (await container.getAsync(token)).args]).toEqual([[expected], [expected]]);
    }
    for (const tag of ['cmd', Symbol.for('cmd')] as never[]) {
      expect([container.getAll(tag), await container.createScope().getAllAsync(tag)]).toEqual([expected, expected]);
    }
    expect(process.emitWarning).toHaveBeenCalledTimes(warnings);
    const { notes } = await check({ providers: [configObject({ bindings })], parent, chained });
    expect(notes.map(({ message }) => message)).toEqual(Array(warnings).fill(expect.stringMatching(/cmd.*chained/)));
  });

  if (version === '5') return;
  test('has its asynchronous bindings awaited', async () => {
    const parent = await parentWith([]);
    parent.bind('db').toDynamicValue(async () => 'connected');
    const container = await open({ bindings: { user: asking(inject('db'), multiInject('db')) } }, { parent });
    expect((await container.getAsync('user')).args).toEqual(['connected', ['connected']]);
    expect((await failure(() => container.get('user'))).code).toBe('needs-async');
  });
});

test('what an inversify 6 parent would bind by itself comes after a subclass in the config', async () => {
  const { Container, injectable } = await import(withInversify('6.2').path('inversify.js'));
  const Clock = injectable()(class {});
  class Fast extends Clock {}
  const parent = new Container({ autoBindInjectable: true });
  const user = asking(inject(Clock));
  const clockOf = async (bindings) => (await open({ bindings }, { parent })).get('user').args[0].constructor;
  expect([await clockOf({ user }), await clockOf({ user, fast: Fast })]).toEqual([Clock, Fast]);
});

test.each(matrix(['6.2', '7.0', '8'], ['6.2', '8']))(
  'get leaves no failure of an inversify %s parent unhandled',
  async (version) => {
    const app = withInversify(version, {
      'castlist.yaml': 'bindings: {}',
      'main.js': `import { createContainer } from 'castlist';
      import { Container } from './inversify.js';
      const parent = new Container();
      const refuse = async () => { await null; throw new Error('refused'); };
      parent.bind('each').toDynamicValue(refuse);
      parent.bind('once').toDynamicValue(refuse).inSingletonScope();
      const container = await createContainer({ parent });
      for (const token of ['each', 'each', 'once']) {
        try { container.get(token); } catch (error) { console.log(error.code); }
      }`,
    });
    expect(await app.node(['main.js'])).toMatchObject({ status: 0, stderr: '', stdout: 'needs-async\n'.repeat(3) });
  },
);

describe('--parent', () => {
  const app = withInversify('6.2', {
    'legacy.ts': `import { Container } from './inversify.js';
      export const container: Container = new Container();
      container.bind('clock').toConstantValue('noon');
      container.bind('cmd').toConstantValue('old');
      export const make = async () => container;
      export const broken = () => { throw new Error('no database'); };
      export const other = {};`,
    'app.ts': `export class App {
      constructor(private clock: string, private commands: string[]) {}
      run() { console.log(this.clock, this.commands.join()); }
    }`,
    'castlist.yaml': `bindings:
      app: { class: ./app#App, args: ['@clock', '@all(cmd)'] }
      fresh: { value: new, tags: [cmd] }`,
    'castlist.test.yaml': 'bindings: { clock: { value: midnight } }',
  });

  test('run takes a function that gives a container, and --chained', async () => {
    const result = await app.cli(['run', 'app', '--parent', './legacy#make', '--chained']);
    expect(result).toMatchObject({ status: 0, stdout: 'noon old,new\n', stderr: '' });
  });

  test.each(
    sample([
      ['check --strict --no-chained', 'No problems'],
      ['list', 'app'],
      ['explain app --chained', 'parent(all cmd) [from the parent]'],
      ['diff base test', 'clock'],
      ['graph --chained', 'clock<br>from the parent'],
      ['types --out services.ts --chained', 'Wrote'],
    ]),
  )('%s takes it', async (words, output) => {
    const result = await app.cli([...words.split(' '), '--parent', './legacy#container']);
    expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining(output) });
  });

  test('compile names what its output could not get', async () => {
    const { stdout } = await app.cli(['compile', '--out', 'wiring.js', '--json', '--parent', './legacy#container']);
    expect(JSON.parse(stdout).problems).toMatchObject([
      { token: 'app', line: 2, message: expect.stringContaining('needs clock from the parent') },
    ]);
  });

  test.each([
    ['./legacy#broken', 'build-failed'],
    ['./legacy#other', 'invalid-value'],
  ])('%s is %s, and nothing else is blamed', async (name, code) => {
    const { stdout } = await app.cli(['check', '--json', '--parent', name]);
    expect(JSON.parse(stdout).problems).toMatchObject([{ code }]);
  });
});
