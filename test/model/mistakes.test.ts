import { describe, expect, test } from '@jest/globals';
import { classOf, farm, problemsOf } from '../support/farm.js';
import { failure } from '../support/project.js';

/** The same bindings, from the second line on, in each format. */
const formats = {
  'castlist.yaml': (name, arg) => `bindings:\n  horse: { class: ${name}, args: ['${arg}'] }`,
  'castlist.json': (name, arg) => `{ "bindings": {\n  "horse": { "class": "${name}", "args": ["${arg}"] } } }`,
  'castlist.properties': (name, arg) => `\nhorse = ${name}\nhorse.args[0] = ${arg}`,
};

describe.each(Object.entries(formats))('in %s', (file, write) => {
  test.each([
    ['a misspelt class', './actors#Hrose', 'x', 'export-not-found', /Did you mean Horse/],
    ['a missing module', './actros#Horse', 'x', 'module-not-found', /Did you mean .\/actors/],
    ['an unknown token', './actors#Horse', '@hrose', 'unknown-token', /Did you mean horse/],
    ['a cycle', './actors#Horse', '@horse', 'cycle', /@later/],
  ])('%s has a code, a place and a hint', async (_, name, arg, code, hint) => {
    const text = write(name, arg);
    const app = farm({ [file]: text });
    const { problems, message } = await failure(app.container());
    expect(problems).toMatchObject([{ code, token: 'horse', file: app.path(file), hint: expect.stringMatching(hint) }]);
    const [{ line, column }] = problems;
    const rest = text.split('\n')[line - 1].slice(column - 1);
    expect(rest.replace(/^['"]/, '').split(/['",]/)[0]).toBe(arg === 'x' ? name : arg);
    expect(message).toContain(`${file}:${line}:${column} ${code}: `);
  });

  test('an empty value has a code, a place and a hint', async () => {
    expect(await problemsOf({ [file]: write('', 'x') })).toMatchObject([
      {
        code: 'invalid-value',
        token: 'horse',
        line: 2,
        message: expect.stringMatching(/empty/),
        hint: expect.any(String),
      },
    ]);
  });

  test('a missing file has a code, a place and a hint', async () => {
    const config = file.replace('list', 'lsit');
    expect(await problemsOf({ [file]: '' }, { config })).toMatchObject([
      { code: 'file-not-found', file: expect.stringContaining(config), hint: expect.stringContaining(`mean ${file}`) },
    ]);
  });
});

const horse = 'bindings:\n  horse:\n    class: ./actors#Horse\n';
const HORSE = 'horse = ./actors#Horse\n';

test.each([
  ['yaml', `${horse}    args: [@db]`, 'syntax', 4, /quotes: '@db'/],
  ['yaml', `${horse}    args:\n      - @db`, 'syntax', 5, /quotes: '@db'/],
  ['yaml', `${horse}    args: [\${X}]`, 'syntax', 4, /quotes.*'\$\{X\}'/],
  ['yaml', `${horse}    args: [{ url: http://\${X:-a}/b }]`, 'syntax', 4, /quotes.*'\$\{X:-a\}'/],
  ['yaml', 'bindings:\n  a: { value: ${int:X} }', 'syntax', 2, /quotes/],
  ['yaml', 'bindings:\n\thorse: ./actors#Horse', 'syntax', 2, /tab/],
  ['yaml', `${horse}\tscope: singleton`, 'syntax', 4, /tab/],
  ['yaml', `${horse}  \tscope: singleton`, 'syntax', 4, /tab/],
  ['yaml', 'bindings:\n\u00a0\u00a0horse: ./actors#Horse', 'unknown-key', 2, /no-break/],
  ['yaml', `${horse}    args: [‘@db’]`, 'syntax', 4, /curly/],
  ['yaml', `${horse}    scope: “singleton”`, 'syntax', 4, /curly/],
  ['yaml', 'bindings:\n  horse: “./actors#Horse”', 'syntax', 2, /curly/],
  ['yaml', 'bindings:\n  a:\n    select: “${X}”\n    cases: { x: { value: 1 } }', 'syntax', 3, /curly/],
  ['yaml', `${horse}    scope:\u00a0singleton\n    count: 1`, 'syntax', 4, /no-break/],
  ['yaml', 'imports: [“*.yaml”]', 'syntax', 1, /curly/],
  ['yaml', 'roots: ${SRC}', 'invalid-value', 1, /not expanded/],
  ['yaml', 'bindings:\n  horse: ".\\src\\actors"', 'syntax', 2, /backslash/],
  ['yaml', 'bindings:\n  horse: #db/pool#Pool', 'invalid-value', 2, /needs quotes/],
  ['yaml', 'bindings:\n  horse:./actors#Horse', 'invalid-value', 2, /space after the colon/],
  ['yaml', `${horse}    scpoe: singleton\n    dispose: close`, 'unknown-key', 4, /Did you mean scope/],
  ['yaml', 'horse: ./actors#Horse\npony: ./actors#Pony', 'unknown-key', 1, /under "bindings:"/],
  ['yaml', 'bindings:\nhorse: ./actors#Horse\npony: ./actors#Pony', 'unknown-key', 2, /under "bindings:"/],
  ['yaml', `base: &base { scope: scoped }\n${horse}`, 'unknown-key', 1, /anchor under a key that begins with x-/],
  ['yaml', 'binding:\n  horse: ./actors#Horse', 'unknown-key', 1, /Did you mean bindings/],
  ['yaml', 'import: a.yaml\nbindings: { a: { alias: b } }', 'unknown-key', 1, /Did you mean imports/],
  ['yaml', `${horse}  horse: ./actors#Pony`, 'duplicate', 4, /yaml:2:3/],
  ['yaml', `${horse}---\n${horse}`, 'syntax', 4, /more than one/],
  ['yaml', 'bindings:\n  a: { value: !!omap [a: 1] }', 'syntax', 2, /tag/],
  ['json', '{\n“bindings”: {} }', 'syntax', 2, /curly/],
  ['json', '{ "bindings": {\n"horse": ".\\actors" } }', 'syntax', 2, /backslash/],
  ['json', '{ "bindings": { "a": "b"\n"c": "d" } }', 'syntax', 2, /comma/],
  ['json', '{\n"horse": "./actors#Horse" }', 'unknown-key', 2, /under "bindings:"/],
  ['json', '{ "bindings": { "é": { "value": 1 },\n"e\u0301": { "value": 1 } } }', 'duplicate', 2, /twice/],
  ['properties', 'horse = ./actors#Horse # the fast one', 'syntax', 1, /comment/],
  ['properties', 'horse = actors.Horse #fast', 'syntax', 1, /comment/],
  ['properties', 'horse = actors.Horse // fast', 'syntax', 1, /comment/],
  ['properties', `${HORSE}horse.scope = singleton ! one`, 'syntax', 2, /comment/],
  ['properties', `${HORSE}horse.count = 3 # a herd`, 'syntax', 2, /comment/],
  ['properties', `${HORSE}horse.args[0] = @db # the pool`, 'syntax', 2, /comment/],
  ['properties', 'port.value = ${int:PORT:-80} # http', 'syntax', 1, /comment/],
  ['properties', 'db:main = ./actors#Horse', 'syntax', 1, /colon[^]*db\\:main/],
  ['properties', 'horse = actors.Horse\u200b', 'syntax', 1, /invisible/],
  ['properties', 'horse = actors.Horse;', 'invalid-value', 1, /not the name of a class/],
  ['properties', 'castlist.roots = src # the code', 'syntax', 1, /comment/],
  ['properties', 'horse = “./actors#Horse”', 'syntax', 1, /curly/],
  ['properties', "horse = './actors#Horse'", 'syntax', 1, /quotes/],
  ['properties', 'horse = .\\actors#Horse', 'syntax', 1, /backslash[^]*\.\/actors#Horse/],
  ['properties', 'castlist.roots = src\\util', 'syntax', 1, /backslash/],
  ['properties', 'castlist.imports = plugins\\*.yaml', 'syntax', 1, /backslash/],
  ['properties', `castlist.roots = src\\\n${HORSE}`, 'syntax', 1, /backslash/],
  ['properties', `${HORSE}horse.args[0] = C:\\temp`, 'syntax', 2, /backslash/],
  ['properties', `${HORSE}horse.scpoe = singleton\nhorse.dispose = close`, 'unknown-key', 2, /Did you mean scope/],
  ['properties', `${HORSE}horse.Scope = Singleton`, 'unknown-key', 2, /Did you mean scope/],
  ['properties', `${HORSE}horse.cuont = 3`, 'unknown-key', 2, /Did you mean count/],
  ['properties', `${HORSE}horse.tag = herd`, 'unknown-key', 2, /Did you mean tags/],
  ['properties', `${HORSE}horse.tgas = herd, fast`, 'unknown-key', 2, /Did you mean tags/],
  ['properties', `${HORSE}horse.arg[0] = 1`, 'unknown-key', 2, /Did you mean args/],
  ['properties', `${HORSE}horse.prop.name = Bob`, 'unknown-key', 2, /Did you mean props/],
  ['properties', `${HORSE}horse.implement = ./actors#Actor`, 'unknown-key', 2, /Did you mean implements/],
  ['properties', 'horse.scope = scoped\nhorse.clas = ./actors#Horse', 'unknown-key', 2, /Did you mean class/],
  ['properties', 'port.vaule = ${PORT}', 'unknown-key', 1, /Did you mean value/],
  ['properties', 'roots = src', 'unknown-key', 1, /write castlist\.roots/],
  ['properties', 'defaults.scope = singleton', 'unknown-key', 1, /write castlist\.defaults\.scope/],
  ['properties', `${HORSE}horse.args[0] = a\nhorse.args[2] = c`, 'invalid-value', 3, /args\[1\] is missing/],
  ['properties', `${HORSE}horse.args[4294967296] = a`, 'invalid-value', 2, /args\[0\] is missing/],
  ['properties', `${HORSE}horse.args = a, b`, 'invalid-value', 2, /args\[0\] = first/],
  ['properties', `${HORSE}horse = ./actors#Pony`, 'duplicate', 2, /properties:1/],
  ['properties', `${HORSE}horse.class = ./actors#Pony`, 'duplicate', 2, /properties:1/],
  ['properties', 'a.value = 1\na.value.b = 2', 'duplicate', 2, /whole and in parts/],
])('the %s %j is one problem that names its cause', async (format, text, code, line, words) => {
  const problems = await problemsOf({ [`castlist.${format}`]: text });
  expect(problems).toMatchObject([{ code, line }]);
  expect(`${problems[0].message}\n${problems[0].hint}`).toMatch(words);
});

test('two default configs side by side are both named', async () => {
  const { stderr, status } = await farm({ 'castlist.yaml': '', 'castlist.json': '{}' }).cli(['run', 'app']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/duplicate: castlist\.json and castlist\.yaml/)]);
});

test('one overlay in two formats is named in both', async () => {
  const files = { 'castlist.yaml': '', 'castlist.x.yaml': '', 'castlist.x.properties': '' };
  expect(await problemsOf(files, { env: 'x' })).toMatchObject([
    { code: 'duplicate', message: expect.stringMatching(/x\.properties and .*x\.yaml/) },
  ]);
});

describe('what only looks like a near miss', () => {
  const segments = 'primary transport account factories factor glass Factory wrapper scopes tag case.a values.db'.split(
    ' ',
  );

  test.each(['./pony', 'pony', 'actors.Pony'])('a token with dots beside its prefix may name %s', async (name) => {
    const tokens = ['db', ...segments.map((it) => `db.${it}`), 'roots', 'defaults'];
    const files = {
      'pony.js': 'export class Pony {}',
      'castlist.properties': tokens.map((it) => `${it} = ${name}\n`).join(''),
    };
    const container = await farm(files).container();
    expect(tokens.map((it) => classOf(container.get(it)))).toEqual(tokens.map(() => 'Pony'));
  });

  test.each([
    ['db.account = ./actors#Hrose', 'export-not-found'],
    ['mail.transport = nodemailer', 'module-not-found'],
  ])('%s is blamed on its class', async (line, code) => {
    const text = `db = ./actors#Horse\nmail = ./actors#Horse\n${line}`;
    expect(await problemsOf({ 'castlist.properties': text })).toMatchObject([{ code }]);
  });

  test('a path may have a # after a space, and data may have curly quotes', async () => {
    const container = await farm({
      'take #1/part #2/a #3.js': 'export class Take { constructor(text) { this.text = text; } }',
      'castlist.properties': 'castlist.roots = take #1\na = ./part #2/a #3#Take\na.args[0] = “@ann, it’s late”',
    }).container();
    expect(container.get('a').text).toBe('“@ann, it’s late”');
  });
});
