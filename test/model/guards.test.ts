import { describe, expect, test } from '@jest/globals';
import { configObject, parseProperties } from 'castlist';
import { farm, problemsOf } from '../support/farm.js';
import { failure } from '../support/project.js';

test.each(['../outside', '/../../outside', '..\\outside', 'x/../../outside', 'd/inner', '*', 'x\0', '__proto__', '.'])(
  'the environment %j reaches no file',
  async (env) => {
    const poison = 'preload: ./poison';
    const files = { 'app/castlist.yaml': '', 'outside.yaml': poison, 'app/castlist.d/inner.yaml': poison };
    const problems = await problemsOf(
      { ...files, 'app/castlist.x.yaml': poison },
      { config: 'app/castlist.yaml', env },
    );
    expect(problems).toMatchObject([{ code: 'unknown-environment' }]);
  },
);

function* lines(value, key) {
  if (typeof value !== 'object') yield `${key} = ${value}\n`;
  else
    for (const [name, it] of Object.entries(value))
      yield* lines(it, Array.isArray(value) ? `${key}[${name}]` : `${key}.${name}`);
}

/** Each gives a container of the config in a JSON text, where __proto__ is a key like any other. */
const formats = {
  yaml: (json) => farm({ 'castlist.yaml': json }).container(),
  json: (json) => farm({ 'castlist.json': json }).container(),
  properties: (json) => {
    const text = [...lines(JSON.parse(json), 'castlist')].join('').replaceAll('castlist.bindings.', '');
    return farm({ 'castlist.properties': text }).container();
  },
  object: (json) => farm({ 'castlist.yaml': '' }).container({ providers: [configObject(JSON.parse(json))] }),
};

describe.each(Object.keys(formats))('in %s', (format) => {
  describe.each(['__proto__', 'constructor', 'prototype', 'toString'])('%s', (key) => {
    const load = (text) =>
      formats[format](text.replaceAll('KEY', key).replaceAll('BAIT', '{"prototype":{"polluted":1},"polluted":1}'));
    const own = (it) => Object.getOwnPropertyDescriptor(it, key).value;

    test('is data as a token, a tag, a case and a key of a value', async () => {
      const container = await load(`{"bindings": {
        "KEY": {"select": "KEY", "cases": {"KEY": {"value": {"KEY": BAIT}}}, "tags": ["KEY"]},
        "a": {"class": "./actors#Horse", "args": [{"KEY": "@KEY"}], "props": {"deep": {"KEY": "@lookup(KEY)"}}}}}`);
      const { args, deep } = container.get('a');
      for (const it of [container.get(key), container.getAll(key)[0], own(args[0]), own(deep)(key)]) {
        expect([own(it).polluted, it.polluted]).toEqual([1, undefined]);
      }
      expect([{}.polluted, Object.polluted, container.has('valueOf')]).toEqual([undefined, undefined, false]);
    });

    test('is refused, or finds nothing, everywhere else', async () => {
      for (const [config, code] of [
        ['"KEY": BAIT', /unknown-key/],
        ['"defaults": {"KEY": BAIT}', /unknown-key/],
        ['"bindings": {"a": {"value": 1, "KEY": [BAIT]}}', /unknown-key/],
        ['"bindings": {"a": {"value": 1, "wrap": [{"KEY": BAIT}]}}', /unknown-key/],
        ['"bindings": {"a": {"value": "@KEY"}}', /unknown-token/],
        ['"bindings": {"a": {"value": "${KEY}"}}', /variable-unset/],
        ['"bindings": {"a": {"value": "${KEY:X}"}}', /invalid-value/],
        ['"bindings": {"a": {"select": "KEY", "cases": {"b": {"value": 1}}}}', /invalid-value/],
        ['"bindings": {"a": {"factory": "./actors#Horse.KEY"}}', /not-allowed|export-not-found/],
      ]) {
        expect((await failure(load(`{${config}}`))).code).toMatch(code);
      }
      expect({}.polluted).toBeUndefined();
    });
  });

  test.each([
    '"props": {"__proto__": {"polluted": 1}}',
    '"init": "constructor"',
    '"scope": "singleton", "dispose": "__proto__"',
    '"wrap": [{"factory": "@inner#constructor"}]',
  ])('%s is refused', async (keys) => {
    const json = `{"bindings": {"a": {"class": "./actors#Horse", ${keys}}}}`;
    expect((await failure(formats[format](json))).code).toBe('invalid-value');
  });

  test('props set a property of the object, and never walk through one', async () => {
    const props = '{"constructor": {"prototype": {"polluted": 1}}}';
    const container = await formats[format](`{"bindings": {"a": {"class": "./actors#Horse", "props": ${props}}}}`);
    expect(container.get('a').constructor).toEqual({ prototype: { polluted: 1 } });
    expect(container.get('a').polluted).toBeUndefined();
  });
});

test('__proto__ is data through a merge key, a json variable and parseProperties', async () => {
  const config = "x-a: &a { __proto__: { polluted: 1 } }\nbindings: { a: { value: [{ <<: *a }, '${json:X}'] } }";
  const container = await farm({ 'castlist.yaml': config }).container({
    variables: { X: '{"__proto__":{"polluted":1}}' },
  });
  for (const it of container.get('a')) expect([Object.keys(it), it.polluted]).toEqual([['__proto__'], undefined]);
  expect(parseProperties('__proto__ = 1').get('__proto__')).toBe('1');
});

test("a file's control characters do not reach a terminal", async () => {
  const red = '\\u001b[31m';
  const config = `{"${red}": 1, "imports": "${red}]", "bindings": {"${red}": 1, "a": {"${red}": 1, "scope": "${red}",
    "count": "${red}", "init": "${red}", "select": "${red}", "cases": {"b${red}": "${red}"}}}}`;
  const { message, problems } = await failure(farm({ 'castlist.json': config }).container());
  expect(problems.length).toBeGreaterThan(5);
  expect(message).not.toContain('\x1b');
});
