import { describe, expect, test } from '@jest/globals';
import { farm, problemsOf, shape } from '../support/farm.js';

const samples = {
  yaml: `# Ranch
bindings:
  café:
    class: ./actors#Émeu
    scope: singleton
    tags: [équipe]
    args:
      - 5 € “net”
  rider:
    class: actors.Pony
    args:
      - '@café'
`,
  json: `// Ranch
{ "bindings": {
  "café": { "class": "./actors#Émeu", "scope": "singleton", "tags": ["équipe"], "args": ["5 € “net”"] },
  "rider": { "class": "actors.Pony", "args": ["@café"] }
} }
`,
  properties: `# Ranch
café = ./actors#Émeu
café.scope = singleton
café.tags = équipe
café.args[0] = 5 € “net”
rider = actors.Pony
rider.args[0] = @café
`,
};

const utf16 = (text) => Buffer.from(text, 'utf16le');
const windows1252 = (text) =>
  Buffer.from(text.replace('€', '\x80').replace('“', '\x93').replace('”', '\x94'), 'latin1');
const uncommented = (text) => text.replace(/.*\n/, '');
const ways = {
  'UTF-8': (text) => text,
  'UTF-8 with a mark': (text) => `\uFEFF${uncommented(text)}`,
  'UTF-16 LE with a mark': (text) => utf16(`\uFEFF${uncommented(text)}`),
  'UTF-16 BE with a mark': (text) => utf16(`\uFEFF${text}`).swap16(),
  'UTF-16 LE': (text) => utf16(uncommented(text)),
  'UTF-16 BE': (text) => utf16(text.replace('Ranch', '牧場'.repeat(200))).swap16(),
  'Windows-1252': windows1252,
  'UTF-8 and a comment in Windows-1252': (text) =>
    Buffer.concat([Buffer.from(text), windows1252(text.split('\n')[0].replace('Ranch', 'Café'))]),
  'CR LF': (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'no last line end': (text) => text.trimEnd(),
  'blank lines': (text) => `\n${text.replaceAll('\n', '\n\n  \n')}`,
  'trailing blanks': (text) => text.replaceAll('\n', ' \t \n'),
  'decomposed accents': (text) => text.normalize('NFD'),
  'one decomposed token': (text) => text.replace('café', 'cafe\u0301'),
};

describe.each(Object.entries(samples))('a %s file', (format, sample) => {
  const expectRanch = (container) => {
    expect(shape(container.get('rider'))).toEqual({ Pony: { args: [{ Émeu: { args: ['5 € “net”'] } }] } });
    expect(container.getAll('équipe')[0]).toBe(container.get('café'));
  };

  test.each(Object.keys(ways))('reads the same when saved with %s', async (way) => {
    expectRanch(await farm({ [`castlist.${format}`]: ways[way](sample) }).container());
  });

  test('may have an upper-case extension, also as an overlay', async () => {
    const extension = format.toUpperCase();
    expectRanch(
      await farm({ [`castlist.${extension}`]: '', [`castlist.x.${extension}`]: sample }).container({ env: 'x' }),
    );
  });

  test.each(['', '\uFEFF', ' \r\n', sample.split('\n')[0]])('may have %j for an overlay', async (overlay) => {
    expectRanch(
      await farm({ [`castlist.${format}`]: sample, [`castlist.x.${format}`]: overlay }).container({ env: 'x' }),
    );
  });

  test.each(['UTF-16 BE with a mark', 'CR LF', 'CR'])('has its problems at the same place with %s', async (way) => {
    const wrong = sample.replace('Pony', 'Ponny');
    const [{ line, column, excerpt }] = await problemsOf({ [`castlist.${format}`]: wrong });
    expect(await problemsOf({ [`castlist.${format}`]: ways[way](wrong) })).toMatchObject([{ line, column, excerpt }]);
  });
});

test('YAML may use anchors and merge keys, kept under x- keys', async () => {
  const container = await farm({
    'castlist.yaml': `%YAML 1.1
---
x-horse: &horse { class: ./actors#Horse, args: &args [no] }
x-pony: &pony { class: ./actors#Pony, tags: all }
x-more: &more { c: *pony }
bindings:
  a: { args: [2], <<: [*horse, *pony] }
  b: { <<: *pony, args: *args }
  <<: *more
...
`,
  }).container();
  expect(shape(container.getAll('all'))).toEqual([
    { Pony: { args: [] } },
    { Horse: { args: [2] } },
    { Pony: { args: ['no'] } },
  ]);
});

test('each use of an anchor gives objects of its own', async () => {
  const config = "bindings: { horse: ./actors#Horse, it: { value: [&a ['@horse'], *a, &b { c: [] }, *b] } }";
  const [first, second, third, fourth] = (await farm({ 'castlist.yaml': config }).container()).get('it');
  expect(shape([second, fourth])).toEqual([[{ Horse: { args: [] } }], { c: [] }]);
  expect(first[0]).not.toBe(second[0]);
  expect(third.c).not.toBe(fourth.c);
});
