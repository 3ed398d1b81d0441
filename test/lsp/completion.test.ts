import { describe, expect, test } from '@jest/globals';
import { configOf, CONFIGS, FORMATS, sharedEditor, SHOP } from '../support/edited-shop.js';
import { project } from '../support/project.js';

const app = project({
  ...SHOP,
  'package.json': { type: 'module', dependencies: { typed: '1' } },
  'node_modules/typed/index.js': '',
  'node_modules/typed/index.d.ts': 'export declare class Pool { end(): void }',
  'yaml/castlist.live.yaml': 'bindings:\n  liveOnly: Clock\n',
  'yaml/castlist.test.yaml': 'bindings:\n  testOnly: Clock\n',
});
const editor = sharedEditor(app);

/** The config with a line in the midst of its bindings. */
const withLine = (format, line) =>
  CONFIGS[format]
    .split('\r\n')
    .toSpliced(2, 0, ...line.split('\n'))
    .join('\r\n');
const itemsFor = (file, text) => editor.ask('completion', editor.type(file, text));
const labelsFor = async (file, text) => (await itemsFor(file, text)).map(({ label }) => label).sort();

let opened = 0;

const TOKENS = ['clock', 'db', 'session', 'store', '𝒳mailer'];
const METHODS = ['setLog', 'start'];

/** What is asked for; the labels; then the half-typed line in YAML, JSON and properties. */
const CASES = [
  ['tokens', TOKENS, "  a: { args: ['🐎', '@d‸", '"a": { "args": ["🐎", "@d‸', 'a.args[0] = @d‸'],
  ['tokens in brackets', TOKENS, "  a: { value: '@later(‸", '"a": { "value": "@later(‸', 'a.value = @later(‸'],
  ['tokens for an alias', TOKENS, '  a: { alias: ‸', '"a": { "alias": ‸', 'a.alias = ‸'],
  ['tokens for a factory', TOKENS, "  a: { factory: '@‸' }", '"a": { "factory": "@‸" },', 'a.factory = @‸'],
  ['@inner', ['inner'], "  a: { wrap: [{ args: ['@‸", '"a": { "wrap": [{ "args": ["@‸', 'a.wrap[0].args[0] = @‸'],
  ['tags', ['stores'], "  a: { args: ['@all(‸", '"a": { "args": ["@all(‸', 'a.args[0] = @all(‸'],
  ['tags to give', ['stores'], '  a: { tags: [x, s‸', '"a": { "tags": ["x", "s‸', 'a.tags = x, s‸'],
  ['modules', ['./Clock', './db', './mail/'], '  a: ./‸', '"a": "./‸', 'a = ./‸'],
  [
    'modules in a folder',
    ['./mail/smtp'],
    '  a:\n    class: ./mail/s‸',
    '"a": {\n"class": "./mail/s‸',
    'a.class=./mail/s‸',
  ],
  ['packages', ['typed', './db'], '  a: ‸', '"a": ‸', 'a = ‸'],
  ['exports', ['Db', 'FakeDb', 'openDb'], '  a: ./db#‸', '"a": "./db#‸', 'a = ./db#‸'],
  ['exports of a barrel', ['Mailer'], '  a: { class: ./mail#M‸', '"a": { "class": "./mail#M‸', 'a.class = ./mail#M‸'],
  ['exports of a package', ['Pool'], '  a: typed#‸', '"a": "typed#‸', 'a = typed#‸'],
  ['a dotted name', ['smtp', 'Mailer'], '  a: mail.‸', '"a": "mail.‸', 'a = mail.‸'],
  [
    'static methods',
    ['make'],
    '  a: { factory: ./mail#Mailer.‸',
    '"a": { "factory": "./mail#Mailer.‸',
    'a.factory = ./mail#Mailer.‸',
  ],
  ['types', ['Store'], '  a: { implements: ./db#‸', '"a": { "implements": "./db#‸', 'a.implements = ./db#‸'],
  [
    'an @import',
    ['Db'],
    "  a: { value: '@import(./db#‸",
    '"a": { "value": "@import(./db#‸',
    'a.value = @import(./db#‸',
  ],
  [
    "a service's methods",
    ['connect'],
    "  a: { factory: '@store#‸",
    '"a": { "factory": "@store#‸',
    'a.factory = @store#‸',
  ],
  [
    "a service's members",
    ['delay'],
    "  a: { value: '@db#retry.‸",
    '"a": { "value": "@db#retry.‸',
    'a.value = @db#retry.‸',
  ],
  [
    'init',
    METHODS,
    '  a:\n    init: s‸\n    class: ./mail#Mailer',
    '"a": {"class": "./mail#Mailer", "init": "s‸',
    'a = ./mail#Mailer\na.init = s‸',
  ],
  [
    'stop',
    METHODS,
    '  a:\n    stop: s‸\n    class: ./mail#Mailer',
    '"a": {"class": "./mail#Mailer", "stop": "s‸',
    'a = ./mail#Mailer\na.stop = s‸',
  ],
  [
    'stop, before anything is typed',
    METHODS,
    '  a:\n    stop: ‸\n    class: ./mail#Mailer',
    '"a": {"class": "./mail#Mailer", "stop": "‸',
    'a = ./mail#Mailer\na.stop = ‸',
  ],
  ['tokens for @inScope', TOKENS, "  a: { value: '@inScope(‸", '"a": { "value": "@inScope(‸', 'a.value = @inScope(‸'],
  [
    'dispose',
    ['end'],
    '  a: { class: typed#Pool, dispose: ‸',
    '"a": {"class": "typed#Pool", "dispose": ‸',
    'a = typed#Pool\na.dispose = ‸',
  ],
  [
    'calls',
    METHODS,
    '  a:\n    class: ./mail#Mailer\n    calls:\n      - s‸',
    '"a": {"class": "./mail#Mailer", "calls": [{ "s‸',
    'a = ./mail#Mailer\na.calls[0].s‸',
  ],
  [
    'props',
    ['level'],
    '  a: { class: ./mail#Mailer, props: { ‸',
    '"a": {"class": "./mail#Mailer", "props": { ‸',
    'a = ./mail#Mailer\na.props.‸',
  ],
  [
    'parameters',
    ['size', 'url'],
    '  a:\n    class: ./db#Db\n    args:\n      ‸',
    '"a": {"class": "./db#Db", "args": { "‸',
    'a = ./db#Db\na.args.‸',
  ],
  [
    'parameters of a case',
    ['path'],
    '  a: { cases: { x: { factory: ./db#openDb, args: { p‸',
    '"a": { "cases": { "x": { "factory": "./db#openDb", "args": { "p‸',
    'a.cases.x.factory = ./db#openDb\na.cases.x.args.p‸',
  ],
  ['keys', ['dispose', 'scope'], '  a:\n    class: Clock\n    s‸', '"a": { "class": "Clock", "s‸', 'db.s‸'],
  ['scopes', ['scoped', 'singleton'], '  a: { scope: s‸ }', '"a": { "scope": "s‸" },', 'a.scope = s‸'],
];

describe.each(FORMATS.map((it, index) => [it, index]))('in %s', (format, index) => {
  const file = configOf(format);

  test.each(CASES)('%s, in a file that is opened half typed', async (_, labels, ...lines) => {
    // The blanks at the end keep the server from making do with what it has read before.
    const text = `${withLine(format, lines[index])}${' '.repeat(++opened)}`;
    expect(await labelsFor(file, text)).toEqual(expect.arrayContaining(labels));
  });

  test('only public methods are offered, and only parameters that are not yet given', async () => {
    const at = (marked) => CONFIGS[format].replace(marked.replace('‸', ''), marked);
    expect(await labelsFor(file, at('‸start'))).toEqual(METHODS);
    expect(await labelsFor(file, at('ho‸st'))).toEqual(['host']);
    expect(await labelsFor(file, at('🐎‸🐎'))).toEqual([]);
  });

  test('a choice replaces what is typed, after a byte-order mark and wide characters', async () => {
    const line = ["  a: { value: ['🐎', '@𝒳m‸'] }", '"a": { "value": ["🐎", "@𝒳m‸"] },', 'a.value = @𝒳m‸'][index];
    const text = `\uFEFF${withLine(format, line)}`;
    const { textEdit } = (await itemsFor(file, text)).find(({ label }) => label === '𝒳mailer');
    expect(editor.edited(file, [textEdit])).toBe(text.replace('‸', 'ailer'));
  });

  test('a token that was typed a moment ago is offered', async () => {
    const [binding, line] = [
      ['  fresh: Clock', "  a: { value: '@‸"],
      ['"fresh": "Clock",', '"a": { "value": "@‸'],
      ['fresh = Clock', 'a.value = @‸'],
    ][index];
    expect(await labelsFor(file, withLine(format, line))).not.toContain('fresh');
    expect(await labelsFor(file, withLine(format, `${binding}\n${line}`))).toContain('fresh');
  });

  test('nothing is offered in a comment', async () => {
    expect(await labelsFor(file, withLine(format, `${format === 'json' ? '//' : '#'} a: @‸`))).toEqual([]);
  });
});

test.each([
  ['yaml', '  a: { args: [@d‸] }', 'db', "  a: { args: ['@db'] }"],
  ['yaml', '  a: { args: [‸] }', '@db', "  a: { args: ['@db'] }"],
  ['yaml', '  a: ./db#F‸', 'FakeDb', '  a: ./db#FakeDb'],
  ['json', '"a": { "alias": d‸ },', 'db', '"a": { "alias": "db" },'],
])('in %s, a choice in %s gets the quotes that it needs', async (format, line, label, expected) => {
  const file = configOf(format);
  const { textEdit } = (await itemsFor(file, withLine(format, line))).find((it) => it.label === label);
  expect(editor.edited(file, [textEdit])).toBe(withLine(format, expected));
});

describe('an overlay', () => {
  const file = 'yaml/castlist.live.yaml';

  test("is offered the base's tokens, and not those of another environment", async () => {
    const labels = await labelsFor(file, "bindings:\n  liveOnly: { value: '@later(‸");
    expect(labels).toEqual([...TOKENS, 'liveOnly'].sort());
    expect(await labelsFor(file, 'bindings:\n  liveOnly: Clock\n  ‸')).toEqual(TOKENS);
  });

  test("completes the members of the base's class", async () => {
    expect(await labelsFor(file, 'bindings:\n  db:\n    dispose: ‸')).toEqual(['close', 'connect', 'query']);
  });

  test('that is not yet saved has the roots of its base', async () => {
    expect(await labelsFor('yaml/castlist.new.properties', 'clock = ./Clock#‸')).toEqual(['Clock', 'Watch']);
  });
});
