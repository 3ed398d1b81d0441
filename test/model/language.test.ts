import { describe, expect, test } from '@jest/globals';
import { classOf, farm, problemsOf, shape } from '../support/farm.js';

describe('properties', () => {
  const valueOf = async (text) => shape((await farm({ 'castlist.properties': text }).container()).get('it'));

  test.each([
    ['3', 3],
    ['-1.5', -1.5],
    ['true', true],
    ['null', null],
    ['{}', {}],
    ['"3"', '3'],
    ['" padded "', ' padded '],
    ['', ''],
    ['a\\tb\\u00e9', 'a\tbé'],
    ['C:\\\\data', 'C:\\data'],
    ...['01234', '1.10', '1e3', '0x10', '-0', 'True', 'NaN', '9007199254740993', 'a, b', 'a # b'].map((it) => [it, it]),
  ])('reads the value %j as %j', async (text, value) => {
    expect(await valueOf(`it.value = ${text}`)).toEqual(value);
  });

  test('takes items in any order, and keys of castlist within data', async () => {
    const text = 'it.value[1].cases.class = b\nit.value[0].args[0][0] = a';
    expect(await valueOf(text)).toEqual([{ args: [['a']] }, { cases: { class: 'b' } }]);
  });

  test.each(['value', 'args', 'cases', 'wrap'])('allows a case called %s', async (name) => {
    const text = `it.select = ${name}\nit.cases.${name} = ./actors#Pony\nit.cases.${name}.args[0] = 1`;
    expect(await valueOf(text)).toEqual({ Pony: { args: [1] } });
  });

  test('takes a token that holds a key under castlist.bindings', async () => {
    expect(await valueOf('castlist.bindings["a.value"] = ./actors#Pony\nit.alias = a.value')).toHaveProperty('Pony');
  });
});

test('a token, tag or case that looks like a number is taken as written', async () => {
  const container = await farm({
    'castlist.yaml': `bindings:
      007: { select: 1.10, cases: { 1.1: ./poison, 1.10: ./actors#Pony }, tags: [010, true] }
      agent: { alias: 007 }`,
  }).container();
  const found = [container.get('agent'), ...container.getAll('010'), ...container.getAll('true')];
  expect(found.map(classOf)).toEqual(['Pony', 'Pony', 'Pony']);
});

test('keys beside a select serve the cases that lack their own', async () => {
  const app = farm({
    'castlist.yaml': `bindings:
      horse: { select: '\${KIND}', args: [1], cases: { a: ./actors#Horse, b: { class: ./actors#Pony, args: [2] } } }`,
  });
  expect((await app.container({ variables: { KIND: 'a' } })).get('horse').args).toEqual([1]);
  expect((await app.container({ variables: { KIND: 'b' } })).get('horse').args).toEqual([2]);
});

test.each([
  ['{ class: ./actors#Horse, value: 1 }', /two sources/],
  ['{ scope: singleton }', /no source/],
  ['{ value: 1, scope: forever }', /not a scope/],
  ['{ value: 1, count: -1 }', /whole number/],
  ['{ value: 1, lazy: maybe }', /true or false/],
  ['{ class: ./actors#Horse, args: one }', /must be a list/],
  ['{ class: ./actors#Horse, init: open() }', /name of a method/],
  ['{ class: ./actors#Horse, init: true }', /name of a method/],
  ['{ class: ./actors#Horse, dispose: close }', /transient/],
  ["{ value: '@optinal(db)' }", /Did you mean optional/],
  ["{ value: '${integer:N}' }", /not a type/],
  ["{ value: '${N' }", /never closed/],
  ["'./${KIND}#Horse'", /not expanded/],
  ['{ select: c, cases: { a: ./actors#Horse } }', /no case c/],
  ['{ select: a, cases: { a: ./actors#Horse, b: { args: [] } } }', /case b has no source/],
])('%s is an invalid value', async (binding, words) => {
  const problems = await problemsOf({ 'castlist.yaml': `bindings:\n  horse: ${binding}` });
  expect(problems).toMatchObject([{ code: 'invalid-value', token: 'horse', line: 2 }]);
  expect(`${problems[0].message} ${problems[0].hint}`).toMatch(words);
});

test('the references of a case that is not selected must be bound, and each is reported once', async () => {
  const problems = await problemsOf({
    'castlist.yaml': `bindings:
      it:
        select: a
        cases:
          a: { class: ./actors#Horse, args: ['@one'] }
          b: { class: ./poison, args: [['@two', '@optional(x)', '@all(x)']], props: { p: '@three' } }
          c: { select: '\${UNSET}', cases: { d: { alias: four }, e: { factory: '@five#make' } } }`,
  });
  expect(problems.map(({ code, path }) => `${code} ${path}`)).toEqual(
    ['one', 'two', 'three', 'four', 'five'].map((name) => `unknown-token it,${name}`),
  );
});

test('no-break spaces around a value in properties are dropped, unless quoted or escaped', async () => {
  const values = ['\u00a0@b\u00a0', '\u00a03', '"\u00a0x"', 'x\\u00a0'];
  const text = `b.value = 1\n${values.map((it, index) => `a.value[${index}] =${it}\n`).join('')}`;
  expect((await farm({ 'castlist.properties': text }).container()).get('a')).toEqual([1, 3, '\u00a0x', 'x\u00a0']);
});
