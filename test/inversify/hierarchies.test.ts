import { describe, expect, test } from '@jest/globals';
import { hierarchies, sourceOf } from '../support/hierarchies.js';
import { transpile, TRIED, VERSIONS, withInversify } from '../support/inversify-versions.js';

const SEED = Number(process.env.SEED ?? 15);

const BINDINGS = {
  text: { value: 'text' },
  shared: { value: 'shared' },
  secret: { value: 'secret' },
  'weapon.light': { value: 'light' },
  'weapon.heavy': { value: 'heavy' },
  first: { value: 1, tags: ['plugin'] },
  second: { value: 2, tags: ['plugin'] },
  db: { class: './classes#Db', props: { made: 'by the container' } },
  log: './classes#Log',
};

/** The same bindings in a container of inversify. */
function containerOf({ Container }, { Db, Log, SECRET }) {
  const container = new Container({ skipBaseClassChecks: true });
  container.bind('text').toConstantValue('text');
  container.bind(Symbol.for('shared')).toConstantValue('shared');
  container.bind(SECRET).toConstantValue('secret');
  for (const name of ['light', 'heavy']) {
    const binding = container.bind('weapon').toConstantValue(name);
    (binding.whenNamed ?? binding.whenTargetNamed).call(binding, name);
  }
  for (const plugin of [1, 2]) container.bind('plugin').toConstantValue(plugin);
  container.bind(Db).toDynamicValue(() => Object.assign(new Db(), { made: 'by the container' }));
  container.bind(Log).toSelf();
  return container;
}

/** Objects of two copies of a module are compared by the names of their classes. */
const described = (value) =>
  JSON.parse(
    JSON.stringify(value, (_, it) => {
      if (it === undefined) return 'undefined';
      return typeof it === 'object' && !Array.isArray(it) ? { class: it.constructor.name, ...it } : it;
    }),
  );

/** What inversify makes of each class that it can build, and the calls of its hooks. */
async function byInversify(app) {
  const classes = await import(app.path('classes.js'));
  const container = containerOf(await import(app.path('inversify.js')), classes);
  const results = {};
  for (const name of Object.keys(classes).filter((it) => /^H\d/.test(it))) {
    container.bind(name).to(classes[name]).inSingletonScope();
    let object;
    try {
      object = container.get(name);
    } catch {
      continue;
    }
    await container.unbind(name);
    results[name] = described({ object, calls: classes.calls.splice(0) });
  }
  return results;
}

async function byCastlist(app, names) {
  const tokens = names.map((name) => [name, { class: `./classes#${name}`, scope: 'scoped' }]);
  app.write({ 'castlist.json': { bindings: { ...BINDINGS, ...Object.fromEntries(tokens) } } });
  const container = await app.container({ config: 'castlist.json' });
  const { calls } = await import(app.path('classes.js'));
  const results = {};
  for (const name of names) {
    const scope = container.createScope();
    const object = scope.get(name);
    await scope.dispose();
    results[name] = described({ object, calls: calls.splice(0) });
  }
  return results;
}

describe.each(TRIED)('random hierarchies of inversify %s', (version) => {
  const chains = hierarchies(SEED + VERSIONS.indexOf(version), 40);
  const source = sourceOf(chains, version);
  // Where fields are assigned, tsc writes a constructor into a class that has none.
  const options = { useDefineForClassFields: VERSIONS.indexOf(version) % 2 === 0 };

  test('give the same objects and hook calls as in its own container', async () => {
    const app = withInversify(version, { 'classes.js': transpile(source, options) });
    const expected = await byInversify(app);
    expect(Object.keys(expected).length).toBeGreaterThan(chains.flat().length / 3);
    expect(await byCastlist(app, Object.keys(expected))).toEqual(expected);
  });
});

test('declared types lead to the same wiring of random hierarchies as emitted ones', async () => {
  // No types are emitted for a constructor without decorators, which inversify 6 fills by those of its base's.
  const chains = hierarchies(SEED, 60).map((chain) =>
    chain.map((it) => ({ ...it, injectable: it.injectable || !!it.parameters })),
  );
  const source = sourceOf(chains, '6.2');
  const names = [...source.matchAll(/class (H\w+)/g)].map((it) => it[1]);
  const tokens = names.map((name) => [name, { class: `./classes#${name}`, scope: 'singleton' }]);
  const compilerOptions = { target: 'es2022', experimentalDecorators: true, emitDecoratorMetadata: true };
  const wiringOf = async (files) => {
    const config = { bindings: { ...BINDINGS, ...Object.fromEntries(tokens) } };
    const app = withInversify('6.2', { ...files, 'castlist.json': config, 'tsconfig.json': { compilerOptions } });
    const { bindings, problems } = JSON.parse((await app.cli(['list', '--json'])).stdout);
    return { problems, bindings: bindings.map(({ token, args, props }) => ({ token, args, props })) };
  };
  const [declared, emitted] = await Promise.all(
    [{ 'classes.ts': source }, { 'classes.js': transpile(source) }].map(wiringOf),
  );
  expect(emitted.bindings.filter(({ args }) => args.includes('@log')).length).toBeGreaterThan(10);
  expect(declared).toEqual(emitted);
});

test.each([
  ['an undecorated class', 'class Middle extends Base {}'],
  [
    'a class with only a hook',
    '@injectable() class Middle extends Base { @postConstruct() warm() { this.isWarm = true; } }',
  ],
])('the opt-outs of @injectFromHierarchy hold across %s, as in inversify 8', async (_, middle) => {
  const options = [
    '{}',
    '{ extendProperties: false }',
    '{ extendConstructorArguments: false }',
    '{ lifecycle: { extendPreDestroyMethods: false } }',
  ];
  const source = `import { inject, injectable, injectFromHierarchy, postConstruct, preDestroy } from './inversify.js';
    export const calls = [];
    export const SECRET = Symbol('secret');
    export class Db {}
    export class Log {}
    @injectable() class Base {
      @inject('text') text = 'initial';
      constructor(@inject('text') public given = 'none') {}
      @preDestroy() close() { calls.push('close'); }
    }
    ${middle}
    ${options.map((it, index) => `@injectable() @injectFromHierarchy(${it}) export class H${index} extends Middle {}`).join('\n')}`;
  const app = withInversify('8', { 'classes.js': transpile(source) });
  const expected = await byInversify(app);
  expect(Object.keys(expected)).toHaveLength(options.length);
  expect(await byCastlist(app, Object.keys(expected))).toEqual(expected);
});
