import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { farm } from '../support/farm.js';

const app = farm();
const configs = {
  yaml: (text) => `bindings:\n  it:\n    value: ${text}\n`,
  json: (text) => `{ "bindings":\n{ "it":\n{ "value": ${text} } } }`,
  properties: (text) => `\n\nit.value = ${text}\n`,
};

async function checked(format, text) {
  const config = `it.${format}`;
  const { problems, notes } = await check({ config: app.write({ [config]: configs[format](text) }).path(config) });
  return { problems, notes };
}
const valueOf = async (format) => (await app.container({ config: `it.${format}` })).get('it');
const both = (texts) => texts.flatMap((text) => ['yaml', 'json'].map((format) => [format, text]));

describe('a number', () => {
  test.each([
    ...both(['1234567890123456789', '-9007199254740993', '123e4567', '1e-999', '1234567890123456789.5']),
    ...both(['1152921504606846976', '[{ "id": 12345678901234567890 }]']),
    ['yaml', '0xFFFFFFFFFFFFFFFF'],
    ['yaml', '0o7777777777777777777777'],
    ['yaml', '!!int 1234567890123456789'],
  ])('that would arrive as another is refused: in %s, %s', async (format, text) => {
    const problem = { code: 'invalid-value', token: 'it', line: 3, hint: expect.stringContaining('quotes') };
    expect(await checked(format, text)).toMatchObject({ problems: [problem], notes: [] });
  });

  test.each([
    ['yaml', '012345678901', 12345678901, /leading zero/],
    ['yaml', '0755', 755, /leading zero.*0o755/],
    ['yaml', '-09.5', -9.5, /leading zero/],
    ['yaml', '+4915112345678', 4915112345678, /plus/],
    ['yaml', '1234e56', 1234e56, /hash/],
    ['yaml', '0x000000000000000000000000000000000000dEaD', 0xdead, /address/],
    ['yaml', '0.12345678901234567890123', 0.12345678901234568, /rounded/],
    ['json', '3.14159265358979323846', Math.PI, /rounded/],
  ])('that loses something loads with a note: in %s, %s', async (format, text, value, words) => {
    const note = { token: 'it', line: 3, message: expect.stringMatching(words) };
    expect(await checked(format, text)).toMatchObject({ problems: [], notes: [note] });
    expect(await valueOf(format)).toBe(value);
  });

  test.each([
    ['json', '[0, -0, 0.50, 1.0, 1e3, 86400e3, 6.02e23, 1E-7]', [0, -0, 0.5, 1, 1e3, 864e5, 6.02e23, 1e-7]],
    ['json', '[9007199254740991, 100000000000000000000, 0.10000000000000001]', [2 ** 53 - 1, 1e20, 0.1]],
    ['yaml', '[0x1F, 0o755, +5, .5, 5., .inf, -.INF, .nan]', [31, 0o755, 5, 0.5, 5, Infinity, -Infinity, NaN]],
    ['yaml', "['0755', !!str 1234567890123456789, 1_000, 0b1]", ['0755', '1234567890123456789', '1_000', '0b1']],
    ['yaml', '{ 007: a, 1234567890123456789: b, 1.10: c }', { '007': 'a', '1234567890123456789': 'b', '1.10': 'c' }],
    ...['1234567890123456789', '123e4567', '0755'].map((text) => ['properties', text, text]),
  ])('that arrives as it is written has no note: in %s, %s', async (format, text, value) => {
    expect(await checked(format, text)).toEqual({ problems: [], notes: [] });
    expect(await valueOf(format)).toEqual(value);
  });

  test('that is a tag keeps its digits', async () => {
    const config = '{ "bindings": { "a": { "value": 1, "tags": [1.10, 1234567890123456789] } } }';
    const container = await farm({ 'castlist.json': config }).container();
    expect([container.getAll('1.10'), container.getAll('1234567890123456789')]).toEqual([[1], [1]]);
  });
});

test.each([
  ['yaml', '#general', null, /comment/],
  ['yaml', '&s3cret', null, /anchor/],
  ['yaml', '{ port:8080 }', { 'port:8080': null }, /space after the colon/],
  ['yaml', '{ hosts: a,b }', { hosts: 'a', b: null }, /comma needs quotes/],
  ['yaml', '\n      - a\n        - b', ['a - b'], /indented further/],
  ['yaml', '"C:\\temp"', 'C:\temp', /forward slashes/],
  ['json', '"C:\\temp"', 'C:\temp', /forward slashes/],
  ['yaml', '\n      a:\u00A0b', 'a:\u00A0b', /no-break/],
  ['properties', 'False', 'False', /Write false/],
  ['properties', '5 # seconds', '5 # seconds', /comment/],
  ['properties', "'@db'", "'@db'", /single quotes/],
  ['properties', '^\\d+', '^d+', /Double the backslash/],
])('in %s, %j is not what it seems, and has a note', async (format, text, value, words) => {
  const note = { token: 'it', message: expect.stringMatching(words) };
  expect(await checked(format, text)).toMatchObject({ problems: [], notes: [note] });
  expect(await valueOf(format)).toEqual(value);
});

test.each([
  ['yaml', '# none yet'],
  ['yaml', '{ a: , b: null }'],
  ['yaml', '|\n      a\n      - b'],
  ['json', '"C:\\\\temp"'],
  ['properties', 'Item # 5'],
  ['properties', '^\\\\d+\\n\\u00e9'],
])('in %s, %j is meant, and has no note', async (format, text) => {
  expect(await checked(format, text)).toEqual({ problems: [], notes: [] });
});

test.each(['yaml', 'json'])('a Markdown fence around %s is named', async (format) => {
  const config = app.write({ [`it.${format}`]: '```\n{}\n```' }).path(`it.${format}`);
  const [{ code, message, hint }] = (await check({ config })).problems;
  expect([code, message + hint]).toEqual(['syntax', expect.stringContaining('Markdown')]);
});
