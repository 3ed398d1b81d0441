import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from '@jest/globals';
import Ajv from 'ajv';
import { configObject, createContainer } from 'castlist';
import { failure } from '../support/project.js';

const schema = createRequire(import.meta.url)('castlist/schema.json');
const validate = new Ajv({ strictTypes: false }).compile(schema);
const { definitions } = schema;

/** Each map of keys: its part of the schema, a config that has such a map, and keys that make it complete. */
const places = {
  file: [schema, (it) => it, {}],
  defaults: [schema.properties.defaults, (defaults) => ({ defaults }), {}],
  binding: [definitions.binding, (it) => ({ bindings: { it } }), {}],
  'item of scan': [definitions.scanItem, (it) => ({ scan: [it] }), { glob: 'nowhere/*' }],
  rule: [definitions.rule, (it) => ({ rules: [it] }), { for: 'A', lazy: false }],
  case: [definitions.case, (a) => ({ bindings: { it: { cases: { a } } } }), { class: 'A' }],
  wrapper: [definitions.wrapper, (it) => ({ bindings: { it: { wrap: [it] } } }), { class: 'A' }],
};

// Each is well-formed as a name, or empty: the schema does not look into names, references or variables.
const scalars = [
  null,
  true,
  false,
  0,
  7,
  -1,
  1.5,
  1e6,
  1e6 + 1,
  '',
  'a',
  '12',
  '1000001',
  ' True ',
  'Scoped',
  'é',
  'a.b',
];
const values = [...scalars, [], {}, ['a'], [7], [null], [[]], [{ class: 'a' }], { a: 'a' }, { a: 7 }, { class: 'a' }];

/** Whether the reader takes a config. Later providers remove what it binds, so that its names do not matter. */
async function reads(config) {
  const remove = (token) => ({ name: 'later', load: () => ({ bindings: { [token]: { remove: true } } }) });
  const providers = [{ name: 'config', load: () => config }, ...['it', 'a', 'class', 'é:$-'].map(remove)];
  const { problems = [] } = await createContainer({ providers }).catch((error) => error);
  return !problems.some(({ code, file }) => file === 'config' && /syntax|unknown-key|invalid-value|limit/.test(code));
}

async function expectAgreement(configs) {
  const verdicts = [];
  for (const config of configs) verdicts.push({ config, reader: await reads(config), schema: validate(config) });
  expect(verdicts.filter((it) => it.reader !== it.schema).map((it) => JSON.stringify(it))).toEqual([]);
  expect(new Set(verdicts.map((it) => it.reader)).size).toBe(2);
}

test.each(Object.keys(places))('a %s has the same keys in the schema and the reader, each with help', async (place) => {
  const [{ properties }, configOf] = places[place];
  const { problems } = await failure(createContainer({ providers: [configObject(configOf({ zzz: 1 }))] }));
  const known = /Its keys are (.*?)\./.exec(problems.find(({ code }) => code === 'unknown-key').hint)[1].split(', ');
  expect(Object.keys(properties).sort()).toEqual(known.sort());
  for (const key of known) expect((definitions[key] ?? properties[key]).description).toMatch(/^[A-Z].{20}/);
});

test.each(Object.keys(places))('they agree on every kind of value for every key of a %s', async (place) => {
  const [{ properties }, configOf, rest] = places[place];
  const maps = [...Object.keys(properties), 'x-own', 'zzz'].flatMap((key) =>
    values.flatMap((value) => [{ [key]: value }, { ...rest, [key]: value }]),
  );
  await expectAgreement([...maps, ...(place === 'file' ? [] : values)].map(configOf));
});

test('they agree on which keys go together', async () => {
  const keys = [
    ...['class', 'factory', 'value', 'alias', 'select', 'init'].map((key) => ({ [key]: 'a' })),
    ...[true, false].flatMap((flag) => [{ input: flag }, { remove: flag }]),
    { cases: { a: 'a' } },
  ];
  const pairs = keys.flatMap((first) => keys.map((second) => ({ ...first, ...second })));
  await expectAgreement(['binding', 'case', 'wrapper'].flatMap((place) => pairs.map(places[place][1])));
});

test('they agree on the spelling of tokens, tags and methods', async () => {
  const texts = ['é:$-', 'a b', 'a/b', 'a#b', 'a, b', 'a()', '1a', 'constructor', '__proto__'];
  const bindings = texts.flatMap((text) => [
    ...['tags', 'alias', 'init'].map((key) => ({ it: { [key]: text } })),
    { it: { props: { [text]: 1 } } },
    { [text]: { value: 1 } },
  ]);
  await expectAgreement(bindings.map((it) => ({ bindings: it })));
});

test('the schema takes a config that uses the whole language', () => {
  validate(JSON.parse(readFileSync(new URL('../compatibility/1/castlist.json', import.meta.url), 'utf8')));
  expect(validate.errors).toBeNull();
});
