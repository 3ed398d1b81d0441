import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { classOf, farm, problemsOf, shape } from '../support/farm.js';

const bindings = (...lines) => ({ 'castlist.yaml': `bindings:\n${lines.map((it) => `  ${it}\n`).join('')}` });
const checked = (files) => check({ config: farm(files).path(Object.keys(files)[0]) });

const recorder = {
  'recorder.js': `export class Recorder { log = 'initial'; seen = []; note(...args) { this.seen.push(args); } set mode(it) {} }
    export const settings = { retry: { delay: 5 } };`,
};

test.each([
  [
    'yaml',
    `bindings:
      settings: { value: '@import(./recorder#settings)' }
      a: { class: ./actors#Horse, tags: herd }
      b: { class: ./actors#Pony, tags: herd, priority: 10 }
      it:
        class: ./recorder#Recorder
        calls: [{ note: ['@settings#retry.delay', '\${A:-x\${B:-y}}'] }, { note: [] }, { note: ['@all(herd)'] }]`,
  ],
  [
    'json',
    {
      bindings: {
        settings: { value: '@import(./recorder#settings)' },
        a: { class: './actors#Horse', tags: 'herd' },
        b: { class: './actors#Pony', tags: 'herd', priority: 10 },
        it: {
          class: './recorder#Recorder',
          calls: [{ note: ['@settings#retry.delay', '${A:-x${B:-y}}'] }, { note: [] }, { note: ['@all(herd)'] }],
        },
      },
    },
  ],
  [
    'properties',
    `settings.value = @import(./recorder#settings)
    a = ./actors#Horse
    a.tags = herd
    b = ./actors#Pony
    b.tags = herd
    b.priority = 10
    it = ./recorder#Recorder
    it.calls[0].note[0] = @settings#retry.delay
    it.calls[0].note[1] = \${A:-x\${B:-y}}
    it.calls[1].note = []
    it.calls[2].note[0] = @all(herd)`,
  ],
])('calls, priority, imports, members and nested defaults read alike in %s', async (format, text) => {
  const container = await farm({ [`castlist.${format}`]: text, ...recorder }).container();
  const herd = [{ Pony: { args: [] } }, { Horse: { args: [] } }];
  expect(shape((await container.getAsync('it')).seen)).toEqual([[5, 'xy'], [], [herd]]);
});

describe('in properties', () => {
  test.each(['priority', 'autowire', 'calls'])('%s goes on being part of a token', async (word) => {
    const text = `a.${word} = ./actors#Horse\nb.${word}.value = 1\nc.${word} = actors.Pony\nc.${word}.args[0] = 2\nd.${word}.x = ./actors#Pony`;
    const container = await farm({ 'castlist.properties': text }).container();
    expect([`a.${word}`, `b.${word}`, `c.${word}`, `d.${word}.x`].map((it) => shape(container.get(it)))).toEqual([
      { Horse: { args: [] } },
      1,
      { Pony: { args: [2] } },
      { Pony: { args: [] } },
    ]);
  });

  test.each([
    ['a.priority = high', 'priority must be a number'],
    ['a.autowire = yes', 'autowire must be true or false'],
    ['a.calls.note = @a', 'calls must be a list'],
  ])('%s is told what the key takes', async (line, message) => {
    expect(await problemsOf({ 'castlist.properties': `a = ./actors#Horse\n${line}` })).toMatchObject([
      { message, line: 2 },
    ]);
  });
});

test.each([
  ['{ class: ./actors#Horse, calls: open }', 'invalid-value', /must be a list/],
  ['{ class: ./actors#Horse, calls: [open] }', 'invalid-value', /one method/],
  ['{ class: ./actors#Horse, calls: [{ open: [], close: [] }] }', 'invalid-value', /one method/],
  ['{ class: ./actors#Horse, calls: [{ open: 1 }] }', 'invalid-value', /arguments of open/],
  ['{ class: ./actors#Horse, calls: [{ constructor: [] }] }', 'invalid-value', /cannot be/],
  ["{ class: ./actors#Horse, calls: [{ open: ['@nobody'] }] }", 'unknown-token', /nobody/],
  ["{ class: ./actors#Horse, calls: [{ open: ['@it'] }] }", 'cycle', /itself/],
  ["{ class: ./actors#Horse, args: ['@promise(it)'] }", 'cycle', /itself/],
  ['{ value: 1, calls: [{ open: [] }] }', 'invalid-value', /does not build/],
  ['{ value: 1, priority: high }', 'invalid-value', /must be a number/],
  ['{ input: true, scope: transient }', 'invalid-value', /cannot be transient/],
  ["{ value: '@it#a.__proto__' }", 'not-allowed', /__proto__/],
  ["{ value: '@it#a..b' }", 'invalid-value', /member/],
  ["{ value: '@later(it#a)' }", 'invalid-value', /whole service/],
  ["{ value: '@import(./actors#Hrose)' }", 'export-not-found', /Hrose/],
  ["{ value: '@import(./actors#Horse.prototype)' }", 'not-allowed', /prototype/],
  ["{ value: '${A:-${json:B}}' }", 'invalid-value', /json/],
  [`{ value: '${'${A:-'.repeat(70)}${'}'.repeat(70)}' }`, 'limit', /nest/],
])('%.70s is %s', async (binding, code, message) => {
  expect(await problemsOf(bindings(`it: ${binding}`))).toMatchObject([
    { code, line: 2, message: expect.stringMatching(message) },
  ]);
});

test('an import is loaded only with its case, and late if its binding is lazy', async () => {
  const container = await farm(
    bindings(
      "it: { select: a, cases: { a: { value: '@import(./actors#Pony)' }, b: { value: '@import(./poison)' } } }",
      "late: { class: ./actors#Horse, args: ['@import(./poison)'], lazy: true }",
    ),
  ).container();
  expect(classOf(new (container.get('it'))())).toBe('Pony');
  await expect(container.getAsync('late')).rejects.toThrow('poison was imported');
});

test('a prop that is an unbound @optional keeps its initial value', async () => {
  const files = bindings("it: { class: ./recorder#Recorder, props: { log: '@optional(log)' } }");
  expect((await farm({ ...files, ...recorder }).container()).get('it').log).toBe('initial');
});

test('a prop that overwrites a method is a note, and one that has a setter is not', async () => {
  const { notes } = await checked({
    ...bindings('it: { class: ./recorder#Recorder, props: { note: 1, mode: 2 } }'),
    ...recorder,
  });
  expect(notes).toMatchObject([{ line: 2, message: expect.stringContaining('calls: [{ note:') }]);
});

describe("another container's YAML", () => {
  test.each([
    ['!tagged route', '@all(route)'],
    ['%host%', '@host'],
    ['http://%db.host%/', '${DB_HOST}'],
    ['%env(HOST)%', '${HOST}'],
    ['%env(int:PORT)%', '${int:PORT}'],
  ])('%j is a note that gives %s', async (text, spelling) => {
    const { problems, notes } = await checked(bindings(`it: { class: ./actors#Horse, args: ['${text}'] }`));
    expect(problems).toEqual([]);
    expect(notes).toMatchObject([{ line: 2, token: 'it', message: expect.stringContaining(`Write ${spelling}`) }]);
  });

  test('other text with percent signs is no note', async () => {
    const texts = [
      '100%',
      '5% or 6%',
      'caf%c3%a9',
      'a%20b%c3x%20',
      '%Y-%m-%d',
      '%d%s',
      'app-%DATE%.log',
      '${LIKE:-%word%}',
    ];
    expect((await checked(bindings(`it: { value: ${JSON.stringify(texts)} }`))).notes).toEqual([]);
  });

  test.each([
    ['services: { a: { class: ./actors } }', 'bindings'],
    ['parameters: { host: x }\nbindings: { a: { value: 1 } }', 'value'],
    ['imports: [{ resource: a.yaml }]', 'just the path'],
    ['bindings: { a: { class: ./actors#Horse, arguments: [1] } }', 'args'],
    ['bindings: { a: { class: ./actors#Horse, shared: false } }', 'transient'],
    ['bindings: { a: { class: ./actors#Horse, tags: [{ name: t }] } }', 'tags: [name]'],
    ['bindings: { a: { class: ./actors#Horse, calls: [{ method: open, arguments: [] }] } }', 'setLog'],
    ['bindings: { a: { class: ./actors#Horse, calls: [[open, []]] } }', 'setLog'],
    ['bindings: { a: { factory: { class: ./actors, method: make } } }', '#method'],
    ["bindings: { a: { value: '@?log' } }", '@optional(log)'],
    ['bindings: { a: { value: [!tagged_iterator route] } }', '@all(route)'],
  ])('%j leads to the page on migrating', async (text, cure) => {
    const { problems } = await checked({ 'castlist.yaml': text });
    expect(problems).toMatchObject([{ hint: expect.stringContaining(cure) }]);
    expect(problems[0].hint).toContain('docs/migrating.md');
  });
});

describe('the commands', () => {
  const deep = 'modules/billing/infrastructure/persistence/repositories';
  const app = farm({
    ...bindings(
      "it: { class: ./recorder#Recorder, priority: 2, calls: [{ note: ['@promise(a)', '@b#args', '@import(./recorder#settings)', '${A:-${B:?why}}'] }] }",
      `a: ./${deep}/invoices`,
      `b: ./${deep}/payments/index.js`,
    ),
    'castlist.test.yaml': 'bindings: { it: { priority: 3, calls: [{ note: [] }] } }',
    [`${deep}/invoices.js`]: 'export default class {}',
    [`${deep}/payments/index.js`]: 'export default class {}',
    ...recorder,
  });
  const json = async (...words) => JSON.parse((await app.cli([...words, '--json'])).stdout);
  const call = 'note(@promise(a), @b#args, @import(./recorder#settings), ${A:-${B:?why}})';

  test('explain and diff show them as they are written', async () => {
    expect(await json('explain', 'it')).toMatchObject({
      binding: { calls: [call], priority: 2, variables: ['A', 'B'] },
      dependencies: [
        { id: 'a', mode: 'promise', deferred: true },
        { id: 'b', deferred: false },
      ],
    });
    expect((await json('diff', 'base', 'test')).changed[0].differences).toEqual([
      { key: 'calls[0]', from: call, to: 'note()' },
      { key: 'priority', from: '2', to: '3' },
    ]);
  });

  test('graph labels a default export on a long path by its file', async () => {
    const { stdout } = await app.cli(['graph', '--format', 'dot']);
    expect(stdout).toContain('\\ninvoices\\n');
    expect(stdout).toContain('\\npayments/index.js\\n');
  });
});
