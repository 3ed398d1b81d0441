import { afterEach, describe, expect, test } from '@jest/globals';
import { configObject } from 'castlist';
import { classOf, farm, problemsOf, shape } from '../support/farm.js';
import { failure } from '../support/project.js';

describe('precedence', () => {
  const bind = (layer, tokens) => [...tokens].map((token) => `${token}.value = ${layer}\n`).join('');
  const files = {
    'castlist.properties': `castlist.imports = lib.properties\n${bind('file', 'bcdef')}`,
    'lib.properties': bind('import', 'abcdef'),
    'castlist.one.properties': bind('one', 'cdef'),
    'castlist.two.yaml': 'bindings: { d: { value: two }, e: { value: two }, f: { value: two } }',
  };
  const winners = async (options) => {
    const container = await farm(files).container(options);
    return [...'abcdef'].map((token) => container.get(token)).join(' ');
  };
  const before = { ...process.env };
  afterEach(() => void (process.env = { ...before }));

  test('is imports, file, overlays, later providers, overrides', async () => {
    const providers = [configObject({ bindings: { e: { value: 'provider' }, f: { value: 'provider' } } })];
    const options = { env: 'one,two', providers, overrides: { f: 'override' } };
    expect(await winners(options)).toBe('import file one two provider override');
  });

  test('follows the order in which environments are asked for', async () => {
    expect(await winners({ env: 'two, one' })).toBe('import file one one one one');
    expect(await winners({ env: 'one, two, one' })).toBe('import file one one one one');
  });

  test.each([
    [{ NODE_ENV: 'one' }, undefined, 'one'],
    [{ NODE_ENV: 'development' }, undefined, 'file'],
    [{ NODE_ENV: 'one', CASTLIST_ENV: 'two' }, undefined, 'two'],
    [{ NODE_ENV: 'one', CASTLIST_ENV: '' }, undefined, 'one'],
    [{ CASTLIST_ENV: 'two' }, 'base', 'file'],
  ])('with %j and env %s, %s wins', async (variables, env, winner) => {
    delete process.env.CASTLIST_ENV;
    Object.assign(process.env, variables);
    expect((await winners({ env })).split(' ').at(-1)).toBe(winner);
  });

  test('an environment that is asked for must have an overlay', async () => {
    const problems = await problemsOf(files, { env: 'one,tow' });
    expect(problems).toMatchObject([
      { code: 'unknown-environment', hint: expect.stringContaining('Did you mean two') },
    ]);
  });
});

describe('a stronger binding', () => {
  const base = `bindings:
    horse: { class: ./actors#Horse, args: [1], props: { a: 1 }, scope: singleton, tags: [herd], count: 2 }
    ride: { select: a, cases: { a: ./actors#Horse, b: ./actors#Pony }, wrap: ./actors#Saddle }`;
  const under = (overlay, options = {}) =>
    farm({ 'castlist.yaml': base, 'castlist.x.properties': overlay }).container({ env: 'x', ...options });

  test("with a source drops the source's keys and keeps the token's", async () => {
    const herd = (await under('horse = ./actors#Pony')).getAll('herd');
    expect(shape(herd)).toEqual([{ Pony: { args: [] } }, { Pony: { args: [] } }]);
    expect(herd[0]).toBe(herd[1]);
  });

  test('without a source changes just the keys that it names', async () => {
    const container = await under('horse.args[0] = 2\nhorse.tags =');
    expect(shape(container.get('horse'))).toEqual({ Horse: { args: [2], a: 1 } });
    expect(container.getAll('herd')).toEqual([]);
  });

  test('unbinds with remove', async () => {
    const container = await under('horse.remove = true');
    expect([container.has('horse'), container.getAll('herd')]).toEqual([false, []]);
  });

  test.each([
    ['ride.select = b', 'Pony'],
    ['ride.cases.A = ./actors#Buffalo', 'Buffalo'],
    ['ride.cases.b = ./poison', 'Horse'],
  ])('amends a select with %s', async (line, name) => {
    expect(classOf((await under(line)).get('ride').args[0])).toBe(name);
  });

  test.each(['hrose.scope = scoped', 'hrose.remove = true'])('must have something to change: %s', async (line) => {
    const { problems } = await failure(under(line));
    expect(problems).toMatchObject([{ code: 'unknown-token', hint: expect.stringContaining('Did you mean horse') }]);
  });

  test('from overrides keeps tags and wrappers too', async () => {
    const container = await under('', { overrides: { horse: '@fake', ride: undefined } });
    expect(container.getAll('herd')).toEqual(['@fake', '@fake']);
    expect(shape(container.get('ride'))).toEqual({ Saddle: { args: [undefined] } });
  });

  test.each([
    [{ hrose: 1 }, 'unknown-token'],
    [new Map([['horse', 1]]), 'invalid-value'],
  ])('from overrides is never passed over: %p', async (overrides, code) => {
    expect((await failure(() => under('', { overrides }))).code).toBe(code);
  });
});

test('defaults serve a file and its overlays, but not its imports or later providers', async () => {
  const container = await farm({
    'castlist.yaml': `{ imports: lib.yaml, defaults: { tags: herd }, bindings: { a: { value: a }, b: { value: b, tags: [] } } }`,
    'lib.yaml': 'bindings: { c: { value: c } }',
    'castlist.x.properties': 'd.value = d',
  }).container({ env: 'x', providers: [configObject({ bindings: { e: { value: 'e' } } })] });
  expect(container.getAll('herd')).toEqual(['a', 'd']);
});

test('what lost, was removed or is not selected is never imported and asks for no variable', async () => {
  const lost = "{ class: ./poison, args: ['${UNSET}'] }";
  const container = await farm({
    'castlist.yaml': `imports: lib.yaml\nbindings:
      a: ./actors#Horse
      b: ${lost}
      c: ${lost}
      d: { select: '\${UNSET}', cases: { x: ${lost} } }
      e: { select: '\${KIND:-y}', cases: { x: ${lost}, y: ./actors#Horse, z: ./absent } }`,
    'lib.yaml': `bindings: { a: ${lost} }`,
    'castlist.x.properties': 'b = ./actors#Horse\nc.remove = true',
  }).container({ env: 'x', overrides: { d: new Date() } });
  expect([...'abde'].map((token) => classOf(container.get(token)))).toEqual(['Horse', 'Horse', 'Date', 'Horse']);
});
