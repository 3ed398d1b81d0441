import { describe, expect, test } from '@jest/globals';
import { configObject, createContainer } from 'castlist';
import { farm, problemsOf } from '../support/farm.js';
import { matrixTest } from '../support/matrix.js';
import { failure, project } from '../support/project.js';
import { MiB, oversized, range, sized, writers } from '../support/sized.js';

/** The codes of the problems of each file, read by one process with a heap of 256 MB. */
async function codesOf(files) {
  const app = project({
    ...Object.fromEntries(Object.entries(files).map(([name, write]) => [name, write()])),
    'main.js': `import { createContainer } from 'castlist';
      const codes = {};
      for (const config of process.argv.slice(2)) {
        codes[config] = await createContainer({ config }).then(() => [], (it) => [...new Set(it.problems.map((p) => p.code))]);
      }
      console.log(JSON.stringify(codes));`,
  }).link('castlist');
  const { stdout, stderr } = await app.node(['--max-old-space-size=256', 'main.js', ...Object.keys(files)]);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

const column = (files, index) => Object.fromEntries(Object.entries(files).map(([name, row]) => [name, row[index]]));

test('a file past a limit gives just that, in a small heap', async () => {
  expect(await codesOf(oversized)).toEqual(Object.fromEntries(Object.keys(oversized).map((name) => [name, ['limit']])));
});

matrixTest('long and repetitive text below the limits is read or refused, in a small heap', async () => {
  const many = (text) => text.repeat(MiB / text.length);
  const json = (binding) => () => writers.json([['it', binding]]);
  const files = {
    'lines.properties': [() => '\n'.repeat(15 * MiB), []],
    'continued.properties': [() => `it.value = ${many('a\\\n')}`, []],
    'backslashes.properties': [() => `it.value = ${many('\\\\')}${many(' ')}`, []],
    'dots.properties': [() => `${many('a.')}a = b`, ['invalid-value']],
    'accents.properties': [() => `a${many('\u0301\u0316')} = b`, ['invalid-value']],
    'blanks.yaml': [() => `bindings:\n  it:\n    value: a\n      b${many(' ')}c`, []],
    'aliases.yaml': [
      () =>
        `x-0: &a0 1\n${range(6, (i) => `x-${i + 1}: &a${i + 1} [${range(8, () => `*a${i}`)}]\n`).join('')}bindings: { it: { value: [*a6, *a6, *a6, *a6, *a6] } }`,
      [],
    ],
    'tags.json': [json({ value: 1, tags: many('{').repeat(15) }), ['invalid-value']],
    'variable.json': [json({ value: `\${${many('a-').repeat(15)}}` }), ['invalid-value']],
    'escapes.json': [json({ value: many('$${') }), []],
    'reference.json': [json({ value: `@${many('é').repeat(7)}` }), ['invalid-value']],
  };
  expect(await codesOf(column(files, 0))).toEqual(column(files, 1));
});

matrixTest('a file with very many values loads in a small heap, or is past a limit', async () => {
  const list = (length) => range(length, (i) => `  - ${i % 10}\n`).join('');
  const aliases = range(250, (i) => `  it${i}: { value: *list }\n`).join('');
  const files = {
    'list.yaml': [() => `bindings:\n it:\n  value:\n${list(500_000)}`, []],
    'aliased.yaml': [() => `x-list: &list\n${list(20_000)}bindings:\n${aliases}`, ['limit']],
    'longer.yaml': [() => `bindings: { it: { value: [${'1,'.repeat(5_000_000)}] } }`, ['limit']],
    'longer.json': [() => `{ "bindings": { "it": { "value": [${'1,'.repeat(5_000_000)}] } } }`, ['limit']],
    'longer.properties': [() => range(600_000, (i) => `it.value[${i}]=1\n`).join(''), ['limit']],
  };
  expect(await codesOf(column(files, 0))).toEqual(column(files, 1));
});

describe.each([
  ['bytes', 16 * MiB, (it) => it.get('it').length > 16 * MiB - 99],
  ['nesting', 64, (it) => JSON.stringify(it.get('it')).match(/[[{]/g).length === 64],
  ['chain', 256, (it) => JSON.stringify(it.get('it')).match(/\[/g).length === 255],
  ['count', 1_000_000, (it) => it.getAll('all').length === 1_000_000],
])('at the limit on %s', (limit, size, holds) => {
  // A process of its own, since Jest's sandbox makes the parsers many times slower.
  test('every format works', async () => {
    const files = Object.entries(sized[limit]).map(([format, write]) => [`it.${format}`, write(size)]);
    const app = project({
      ...Object.fromEntries(files),
      'main.js': `import { createContainer } from 'castlist';
        const MiB = ${MiB};
        for (const config of process.argv.slice(2)) console.log((${holds})(await createContainer({ config })));`,
    }).link('castlist');
    const { stdout, stderr } = await app.node(['main.js', ...files.map(([name]) => name)]);
    expect(stdout + stderr).toBe('true\n'.repeat(files.length));
  });
});

describe('an object', () => {
  const wire = (value) => createContainer({ providers: [configObject({ bindings: { it: { value } } })] });
  const nest = (depth, wrap) => range(depth, () => wrap).reduce((inner, it) => it(inner), 1);
  const loop = [];
  loop.push(loop);

  test('may nest to the limit', async () => {
    const value = nest(64, (it) => [it]);
    expect((await wire(value)).get('it')).toEqual(value);
  });

  test.each([
    ['nests one deeper', () => nest(65, (it) => [it])],
    ['nests far deeper', () => nest(100_000, (a) => ({ a }))],
    ['holds itself', () => loop],
    ['doubles at each level', () => nest(60, (it) => [it, it])],
    ['is vast and sparse', () => new Array(1e9)],
  ])('that %s is past a limit', async (_, value) => {
    expect((await failure(wire(value()))).code).toBe('limit');
  });
});

test('a binding may have more references than a function can take arguments', async () => {
  const bindings = { one: { value: 1 }, many: { value: range(66_000, () => '@one') } };
  const container = await createContainer({ providers: [configObject({ bindings })] });
  expect(container.get('many')).toEqual(range(66_000, () => 1));
});

test('imports nest only so deep', async () => {
  const files = Object.fromEntries(range(70, (i) => [`f${i}.properties`, `castlist.imports = f${i + 1}.properties`]));
  expect(await problemsOf(files, { config: 'f0.properties' })).toMatchObject([{ code: 'limit' }]);
});

test('each of thousands of misspelt tokens gets its suggestion', async () => {
  const bindings = range(2000, (i) => [`service${i}`, { value: `@sevrice${i}` }]);
  const { problems } = await failure(farm({ 'castlist.properties': writers.properties(bindings) }).container());
  expect(problems.map(({ hint }) => hint.split('?')[0])).toEqual(range(2000, (i) => `Did you mean service${i}`));
});
