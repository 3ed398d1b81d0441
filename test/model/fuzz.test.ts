import { expect, test } from '@jest/globals';
import { CastlistError, configObject, createContainer, forName, parseProperties } from 'castlist';
import fc from 'fast-check';
import { farm } from '../support/farm.js';

/** Runs a property on the same inputs each time. FUZZ_RUNS=100 makes it a hundred times as long. */
const check = (property, runs) =>
  fc.assert(property, { seed: 2005, numRuns: runs * Number(process.env.FUZZ_RUNS ?? 1) });

const soup = (pieces, maxLength = 10) => fc.string({ unit: fc.constantFrom(...pieces), maxLength, size: 'max' });
const words = (text) => text.split(' ');
const NOISE = [' ', '\t', '\0', '\\', '"', "'", 'é', 'e\u0301', '“', '\ud800', '__proto__', '0', '-1'];
const KEYS = words(
  'class factory value alias select cases input args props init dispose scope tags count wrap lazy remove implements',
);

/** Passes on a result or a CastlistError, and on nothing else. Both must occur, or the inputs test little. */
async function fuzz(input, runs, work) {
  const outcomes = new Set();
  const attempt = async (it) => {
    try {
      await work(it);
      outcomes.add('result');
    } catch (error) {
      if (!(error instanceof CastlistError)) throw error;
      outcomes.add('problem');
    }
  };
  await check(fc.asyncProperty(input, attempt), runs);
  expect([...outcomes].sort()).toEqual(['problem', 'result']);
}

const app = farm();
const wire = (bindings) =>
  createContainer({ providers: [configObject({ bindings })], roots: [app.folder], variables: { A: '1' } });
const readAs = (config) => (text) => app.write({ [config]: text }).container({ config });

test('parseProperties takes any text and any bytes', async () => {
  const text = soup([...NOISE, ...'=:#!\n\r\fua', '\\u00e9', '\\\n'], 30);
  await fuzz(fc.oneof(text, fc.uint8Array()), 2000, parseProperties);
});

test('parseProperties reads back whatever is written with escapes', () => {
  const escape = (text) => text.replace(/[^a-z]/g, (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const text = fc.string({ unit: 'binary' });
  const roundTrip = (pairs) => {
    const written = pairs.map((pair) => pair.map(escape).join('=')).join('\n');
    expect(parseProperties(written)).toEqual(new Map(pairs));
  };
  check(fc.property(fc.array(fc.tuple(text, text)), roundTrip), 200);
});

test('a properties config takes any keys', async () => {
  const segment = [
    ...KEYS.map((it) => `.${it}`),
    ...words('.a .scpoe .bindings .defaults .roots [0] [1] ["a"] [ ] . [a]'),
  ];
  const key = fc.tuple(fc.constantFrom('a', 'b', 'castlist', 'castlist.bindings', ''), soup(segment, 3));
  const value = fc.constantFrom(...NOISE, ...words('./actors#Horse @a ${A} true null [] {} singleton a,b'), '');
  const line = fc.tuple(key, value).map(([parts, it]) => `${parts.join('')}=${it}\n`);
  await fuzz(fc.string({ unit: line, maxLength: 4 }), 300, readAs('fuzz.properties'));
});

test('a YAML config takes any text', async () => {
  const marks = words('[ ] { } , &a *a <<: ? ! !!set !!binary !!pairs !!timestamp | > # --- ${A} @a a');
  const text = soup([...NOISE, ...marks, ': ', '- ', '\n', '\n      ']).map(
    (it) => `bindings:\n  a:\n    value: ${it}`,
  );
  await fuzz(text, 300, readAs('fuzz.yaml'));
});

test('a binding takes any shape', async () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(
        null,
        undefined,
        true,
        1,
        NaN,
        1n,
        Symbol(),
        Date,
        '',
        'a',
        '@a',
        '@a#b',
        '${A}',
        './actors#Horse',
      ),
      fc.array(tie('tree'), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom(...KEYS), tie('tree'), { maxKeys: 3 }),
    ),
  }));
  await fuzz(tree, 300, (it) => wire({ a: { value: 1 }, b: it }));
});

test('a name takes any text', async () => {
  const pieces = words('./ . / # $ @ % %2e : * ? actors Horse ./actors#Horse node: events file: C: constructor ${A}');
  await fuzz(soup([...NOISE, ...pieces], 4), 500, (name) =>
    forName(name, { roots: [app.folder], allow: ['actors.js'] }),
  );
});

test('a reference or variable takes any text', async () => {
  const pieces = words('@ @@ ( ) a all( later( lookup( optional( $ ${ $${ } { : :- int: json: bool: A ${A} @a');
  await fuzz(soup([...NOISE, ...pieces], 6), 500, async (value) =>
    (await wire({ a: { value: 1 }, b: { value } })).get('b'),
  );
});

test('any text can be written as a value, and any variable comes through unchanged', async () => {
  const property = fc.asyncProperty(soup([...'@${}:-a', '${A}']), async (text) => {
    const value = [text.replaceAll('${', () => '$${').replace(/^@/, '@@'), '${A}'];
    const container = await createContainer({
      providers: [configObject({ bindings: { a: { value } } })],
      variables: { A: text },
    });
    expect(container.get('a')).toEqual([text, text]);
  });
  await check(property, 300);
});
