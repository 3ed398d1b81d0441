import { inspect } from 'node:util';
import { expect, test } from '@jest/globals';
import { configObject, createContainer } from 'castlist';
import { farm } from '../support/farm.js';
import { failure } from '../support/project.js';

const wire = (bindings, variables) => createContainer({ providers: [configObject({ bindings })], variables });
const read = async (value, X) => (await wire({ it: { value } }, { X, Y: 'why' })).get('it');
const everything = (it) => inspect(it, { depth: null, showHidden: true, maxStringLength: null, maxArrayLength: null });

test.each([
  ['${X}', '', ''],
  ['${X:-d}', '', 'd'],
  ['${X:-}', undefined, ''],
  ['${X:-a:-b}', undefined, 'a:-b'],
  ['${X}:${int:N:-1}/${Y}', 'x', 'x:1/why'],
  ['$${X} $X $$', 'x', '${X} $X $$'],
  ['@@${X}', 'x', '@x'],
  ['${X}', '${Y}', '${Y}'],
  ['${X}', '@it', '@it'],
  ['a${X}', "$&$'", "a$&$'"],
  ['${int:X}', '-12', -12],
  ['${number:X}', '1.5e3', 1500],
  ['${bool:X}', 'false', false],
  ['${json:X}', '["@it", "${Y}"]', ['@it', '${Y}']],
  ['${json:X:-{"a":{}}}', undefined, { a: {} }],
])('%s with X=%j gives %j', async (text, given, value) => {
  expect(await read(text, given)).toEqual(value);
});

test('file: gives the text of a file, less its final newline', async () => {
  const app = farm({ secret: ' one\n${Y}\n\n' });
  expect(await read('${file:X}', app.path('secret'))).toBe(' one\n${Y}\n');
});

test.each([
  ['int', '1.5'],
  ['int', '12abc'],
  ['int', ''],
  ['int', '9007199254740993'],
  ['number', 'Infinity'],
  ['number', '0x10'],
  ['bool', 'perhaps'],
])('%s: refuses %j', async (type, given) => {
  expect((await failure(read(`\${${type}:X}`, given))).code).toBe('variable-invalid');
});

const SECRET = 'hunter2-swordfish';

test.each([
  ...['int', 'number', 'bool', 'json', 'file'].map((type) => ({ value: `\${${type}:X}` })),
  { select: '${X}', cases: { a: { value: 1 } } },
  { factory: JSON.parse, args: ['${X}'] },
  { factory: (text) => new URL(text), args: ['${X}'] },
  { factory: (text) => Promise.reject(new Error('No.', { cause: new Error(text) })), args: ['at ${X}'] },
])('the error of %j does not show the variable', async (it) => {
  const error = await failure(async () => (await wire({ it }, { X: SECRET })).getAsync('it'));
  expect(error.problems[0].token).toBe('it');
  expect(everything(error) + JSON.stringify(error.problems)).not.toContain('hunter2');
});

test('a container and a scope do not show variables to util.inspect', async () => {
  const container = await wire({ it: { value: '${X}', scope: 'singleton' } }, { X: SECRET, UNUSED: SECRET });
  expect(container.get('it')).toBe(SECRET);
  expect(everything([container, container.createScope(), container.inversify])).not.toContain('hunter2');
});

test('an excerpt masks the password of a URL that is written in the file', async () => {
  const config = `bindings:\n  db: { class: ./actors#Hrose, args: ['postgres://ann:${SECRET}@db/shop'] }`;
  const error = await failure(farm({ 'castlist.yaml': config }).container());
  expect(error.message).toContain('postgres://ann:*****************@db/shop');
  expect(everything(error)).not.toContain('hunter2');
});
