import { expect, test } from '@jest/globals';
import { parseProperties } from 'castlist';
import { failure } from '../support/project.js';

test.each([
  ['a=1\nb : 2\rc 3\r\n\td\f=\t= 4 ', { a: '1', b: '2', c: '3', d: '= 4 ' }],
  ['# one \\\na\n! two\n=b', { a: '', '': 'b' }],
  ['a\\ b\\=c = d\\\n   # e\\\\\nf', { 'a b=c': 'd# e\\', f: '' }],
  ['a = \\u00\\\n e9\\t\\q', { a: 'é\tq' }],
  ['a = 1\na = "2" # 3', { a: '"2" # 3' }],
  ['a = b\\\n\nc = d\\', { a: 'b', c: 'd' }],
])('parseProperties reads %j as Java does', (text, expected) => {
  expect(Object.fromEntries(parseProperties(text))).toEqual(expected);
});

test.each(['utf8', 'latin1', 'utf16le'])('parseProperties reads bytes in %s', (encoding) => {
  expect([...parseProperties(Buffer.from('café = crème', encoding))]).toEqual([['café', 'crème']]);
});

test('parseProperties refuses a short \\u escape, at its line', async () => {
  const { problems } = await failure(() => parseProperties('a = 1\rb = \\u12'));
  expect(problems).toMatchObject([{ code: 'syntax', line: 2, column: 5 }]);
});
