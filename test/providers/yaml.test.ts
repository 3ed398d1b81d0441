import { expect, test } from '@jest/globals';
import { check } from 'castlist';
import fc from 'fast-check';
import { problemsOf } from '../support/farm.js';
import { project } from '../support/project.js';

const app = project();
const open = (text) => app.write({ 'it.yaml': text }).container({ config: 'it.yaml' });

test.each(['<<', '!!merge <<', '!!merge "<<"', '!<tag:yaml.org,2002:merge> <<'])('%s merges', async (key) => {
  const container = await open(`x-a: &a { b: 1, c: 2 }\nbindings:\n  it:\n    value:\n      ${key}: *a\n      c: 3`);
  expect(container.get('it')).toEqual({ b: 1, c: 3 });
});

test('a key that stands twice in a merged map is reported', async () => {
  const config = 'x-a: &a { b: 1, b: 2 }\nbindings: { it: { value: { <<: *a } } }';
  expect(await problemsOf({ 'castlist.yaml': config })).toMatchObject([{ code: 'duplicate', line: 1 }]);
});

test('a closing bracket may stand under its key', async () => {
  expect((await open('bindings:\n  it:\n    value: [\n      1,\n    ]\n')).get('it')).toEqual([1]);
});

test.each(['\n    - "a" scope: singleton', '\n    - [a] count: 1', ' &a b: c'])('value:%j is refused', async (text) => {
  expect(await problemsOf({ 'castlist.yaml': `bindings:\n  it:\n    value:${text}\n` })).toMatchObject([
    { code: 'syntax' },
  ]);
});

// The mark for the end of a document changes nothing, but only the full parser takes it.
test('everyday YAML gives the same values, problems and places from both parsers', async () => {
  const sample = `a: &a { b: 1, c: [x, "y\\n", 'z'] } # note
      d:
      - 007
      - e: '@nothing'
        f:
      - *a
      g: { <<: *a, h: , i: [] }`;
  const pieces = [...'[]{},:-#"\'\n ~é', ': ', '- ', ' #', '\n      ', '*a', '&b ', '1e999', '0x1F', '.5', 'True', ''];
  const edit = fc.tuple(fc.nat(sample.length), fc.nat(2), fc.constantFrom(...pieces));
  const outcome = async (text) => {
    const { problems, notes } = await check({ config: app.write({ 'it.yaml': text }).path('it.yaml') });
    if (problems.some(({ code }) => code === 'syntax')) return 'syntax';
    const found = [...problems, ...notes].map(({ message, line, column }) => [message, line, column]);
    return [found, problems.length || (await open(text)).get('it')];
  };
  const property = fc.asyncProperty(fc.array(edit, { maxLength: 2 }), async (edits) => {
    const value = edits.reduce((text, [at, cut, piece]) => text.slice(0, at) + piece + text.slice(at + cut), sample);
    const text = `bindings:\n  nothing: { value: 0 }\n  it:\n    value:\n      ${value}\n`;
    expect(await outcome(text)).toEqual(await outcome(`${text}...\n`));
  });
  await fc.assert(property, { seed: 2005, numRuns: 150 * Number(process.env.FUZZ_RUNS ?? 1) });
});
