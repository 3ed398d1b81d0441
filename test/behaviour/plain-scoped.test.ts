// Inputs and the first 32 scoped classes without init, dispose or props are built on a quicker path than the rest.
import { inspect } from 'node:util';
import { expect, test } from '@jest/globals';
import { describeBoth } from '../support/behaviour.js';
import { failure } from '../support/project.js';

const awkward = ['token', 'value', 'scope', 'Scope', 'Context', 'constructor', 'get', '$', 'a.b', 'a-b', '1', 'año'];
const chain = Array.from({ length: 40 }, (_, n) => `link${n}`);
const holder = (name, ...args) =>
  `  '${name}': { class: ./parts#Holder, args: ${JSON.stringify(args)}, scope: scoped }`;

const config = `
bindings:
  request: { input: true }
  café: { input: true }
  secret: { value: '\${SECRET}' }
  db: { class: ./parts#Resource, args: [db, '@secret'], scope: singleton }
  slow: { factory: ./parts#connect, args: [slow], scope: scoped }
  inner: { class: ./parts#Resource, args: [inner, '@request'], scope: scoped }
  outer: { class: ./parts#Resource, args: [outer, '@inner', '@db'], scope: scoped }
  waiting: { class: ./parts#Resource, args: [waiting, '@slow', '@inner'], scope: scoped }
  wrapped: { class: ./parts#Resource, args: [wrapped], scope: scoped, wrap: [./parts#Holder] }
  eager: { class: ./eager#Eager, args: ['@later(needy)'], scope: scoped }
${[holder('needy', '@eager'), ...awkward.map((name) => holder(name, name))].join('\n')}
${chain.map((name, n) => holder(name, n ? `@${chain[n - 1]}` : '@request')).join('\n')}
`;
const files = { 'castlist.yaml': config, 'eager.js': 'export class Eager { constructor(get) { get(); } }' };

describeBoth(
  'plain scoped classes',
  files,
  (it) => {
    const open = (request = 'one') => it.container.createScope({ request });

    test('each is built once in a scope, whichever path it takes', async () => {
      const [a, b] = [open('a'), open('b')];
      await a.getAsync(chain.at(-1));
      for (const scope of [a, b]) {
        chain.forEach((name, n) => expect(scope.get(name).args[0]).toBe(scope.get(chain[n - 1] ?? 'request')));
      }
      expect(a.get('link0')).not.toBe(b.get('link0'));
    });

    test.each(awkward)('a token may be called %s', async (name) => {
      const scope = open();
      expect(scope.get(name).args).toEqual([name]);
      expect(await scope.getAsync(name)).toBe(scope.get(name));
    });

    test('either spelling of an accented letter finds a token or an input', () => {
      const scope = it.container.createScope({ ['café'.normalize('NFD')]: 'latte' });
      expect(scope.get('café')).toBe('latte');
      expect(scope.get('año'.normalize('NFD'))).toBe(scope.get('año'));
    });

    test('one that failed is tried again, and what it needed is kept', async () => {
      const scope = open();
      it.world.onStep = (_, { name }) => {
        if (name === 'outer') throw new Error('not yet');
      };
      const { problems } = await failure(() => scope.get('outer'));
      expect(problems).toMatchObject([{ code: 'build-failed', token: 'outer', line: 9 }]);
      const inner = scope.get('inner');
      it.world.onStep = () => {};
      expect(scope.get('outer').needs[0]).toBe(inner);
    });

    test('one that is asked for while it is being built is a cycle, each time', async () => {
      const scope = open();
      for (const work of [() => scope.get('needy'), () => scope.getAsync('needy'), () => scope.get('needy')]) {
        expect((await failure(work)).code).toBe('cycle');
      }
    });

    test('one that needs an asynchronous service is built once, by getAsync', async () => {
      const scope = open();
      expect((await failure(() => scope.get('waiting'))).problems).toMatchObject([
        { code: 'needs-async', path: ['waiting', 'slow'] },
      ]);
      const [first, second] = await Promise.all([scope.getAsync('waiting'), scope.getAsync('waiting')]);
      expect(first).toBe(second);
      expect(scope.get('waiting')).toBe(first);
    });

    test('they are disposed with their scope, dependants first, and under a wrapper too', async () => {
      const scope = open();
      scope.get('wrapped');
      scope.get('outer');
      await scope.dispose();
      expect(it.world.did('closed')).toEqual(['outer', 'inner', 'wrapped']);
      expect((await failure(() => scope.get('outer'))).code).toBe('disposed');
    });

    test('the container refuses them, however often it is asked', async () => {
      for (const name of ['wrapped', 'wrapped', 'link39', 'link39']) {
        expect((await failure(() => it.container.get(name))).code).toBe('needs-scope');
      }
    });

    test('two containers from one wiring share nothing', async () => {
      const other = await it.open();
      const scope = other.createScope({ request: 'two' });
      await it.container.dispose();
      expect(scope.get('outer').needs[1]).toBe(other.get('db'));
    });

    test('logging a container or a scope shows none of its services', () => {
      const scope = open();
      expect(scope.get('outer').needs[1].needs).toEqual(['hunter2']);
      const logged = { container: it.container, scope };
      expect(inspect(logged, { depth: null }) + JSON.stringify(logged)).not.toContain('hunter2');
    });
  },
  { SECRET: 'hunter2' },
);
