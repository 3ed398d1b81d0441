import { existsSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { configOf, CONFIGS, FORMATS, sharedEditor, SHOP } from '../support/edited-shop.js';
import { project } from '../support/project.js';

const app = project({
  ...SHOP,
  ...Object.fromEntries(
    FORMATS.map((it) => [`${it}/castlist.test.yaml`, 'bindings:\n  db: ./db#FakeDb\n  session: { remove: true }\n']),
  ),
  'more/castlist.yaml': `roots: [../src]
imports: [parts/clock.json]
preload: [./Clock]
x-closing: &closing { dispose: close, scope: singleton }
bindings:
  db:
    select: \${DB:-real}
    cases: { real: { factory: ./db#openDb, args: { path: x } }, fake: ./db#FakeDb }
    <<: *closing
  made: { factory: ./mail/smtp#Smtp.make, init: start }
  kind: { value: '@import(./db#Session)' }
  uses: { value: ['@clock', '\`\`\`<b>'] }
  pool: plain#Pool
`,
  'more/castlist.live.properties': 'clock.init = tick\n',
  'more/parts/clock.json': '{ "bindings": { "clock": "Clock" } }',
  'node_modules/plain/index.js': 'exports.Pool = class {};',
});
const editor = sharedEditor(app, { env: { DB_URL: 'hunter2-url', DB: 'hunter2-case' } });

const definition = async (file, marked) => (await editor.ask('definition', editor.at(file, marked))).map(editor.show);
const hover = async (file, marked) => (await editor.ask('hover', editor.at(file, marked)))?.contents.value;

describe.each(FORMATS)('in %s', (format) => {
  const file = configOf(format);
  const db = [`${file}:3 db`, `${format}/castlist.test.yaml:2 db`];

  test.each([
    ['a name leads to its class', './db#D‸b', ['src/db.ts:4 Db']],
    ['its module does too', './d‸b#Db', ['src/db.ts:4 Db']],
    ['a barrel is seen through', '#Mai‸ler', ['src/mail/smtp.ts:5 Smtp']],
    ['a dotted name', 'Cl‸ock', ['src/Clock.ts:3 Clock']],
    ['a wrapper', '#Ret‸ry', ['src/mail/smtp.ts:12 Retry']],
    ['implements', '#Sto‸re', ['src/db.ts:3 Store']],
    ['a reference leads to its bindings', '@d‸b', db],
    ['from its @', '‸@db', db],
    ['within brackets', '@later(‸db)', db],
    ['the service of a factory', '@d‸b#connect', db],
    ['a tag leads to its members', '@all(st‸ores)', db],
    ['dispose', 'clo‸se', ['src/db.ts:9 close']],
    ['an inherited init', 'sta‸rt', ['src/mail/smtp.ts:4 start']],
    ['a call', 'set‸Log', ['src/mail/smtp.ts:8 setLog']],
    ['a prop', 'lev‸el', ['src/mail/smtp.ts:6 level']],
    ['a named argument', 'ho‸st', ['src/mail/smtp.ts:7 host']],
    ["a service's method", '#conn‸ect', ['src/db.ts:8 connect']],
    ['a named argument of that', 'na‸me', ['src/db.ts:8 name']],
    ['a member of a service', '#re‸try', ['src/db.ts:5 retry']],
    ['a member of that', '.de‸lay', ['src/db.ts:5 delay']],
    ['data leads nowhere', '🐎‸🐎', []],
  ])('%s', async (_, marked, expected) => {
    expect(await definition(file, marked)).toEqual(expected);
  });

  test('unsaved text with a byte-order mark and a half-typed line still leads on', async () => {
    const line = { yaml: "  half: { args: ['@", json: '    "half": { "args": ["@', properties: 'half.args[ = @' };
    const lines = CONFIGS[format].split('\r\n').toSpliced(2, 0, line[format]);
    editor.type(file, `\uFEFF${lines.join('\r\n')}`);
    expect(await definition(file, '@later(d‸b)')).toEqual([`${file}:4 db`, db[1]]);
    expect(await definition(file, 'set‸Log')).toEqual(['src/mail/smtp.ts:8 setLog']);
    expect(await hover(file, '@later(d‸b)')).toContain('singleton');
  });

  test("hover gives the signature, the scope and each environment's class, and no variable's value", async () => {
    const text = await hover(file, '@later(d‸b)');
    expect(text).toContain('new Db(url: string, size?: number)');
    expect(text).toMatch(/db, in base\n {2}class +\.\/db#Db\n[^`]*\$\{DB_URL\}[^`]*scope +singleton/);
    expect(text).toMatch(/db, in test\n {2}class +\.\/db#FakeDb/);
    expect(text).not.toContain('hunter2');
    expect(await hover(file, 'sess‸ion')).toContain('session, in test\n  not bound');
    expect(await hover(file, '#Mai‸ler')).toMatch(/new Smtp\(store: Store, host: string\)[^]*in base, test/);
    expect(await hover(file, 'set‸Log')).toContain('setLog(log: unknown): void');
    expect(await hover(file, 'ho‸st')).toContain('host: string');
    expect(await hover(file, '@all(st‸ores)')).toContain('The tag stores, in base, test\n  db');
    expect(await hover(file, '🐎‸🐎')).toBeUndefined();
  });

  test('references are found in the file and its overlays', async () => {
    const find = async (includeDeclaration) =>
      (await editor.ask('references', { ...editor.at(file, '@d‸b'), context: { includeDeclaration } })).map(
        editor.show,
      );
    const uses = await find(false);
    expect(uses.map((it) => it.replace(/:\d+/, ''))).toEqual(Array(5).fill(`${file} db`));
    expect(await find(true)).toEqual(expect.arrayContaining([...uses, ...db]));
  });
});

test.each([
  ['a factory', '#open‸Db', ['src/db.ts:13 openDb']],
  ['a static method', '.ma‸ke', ['src/mail/smtp.ts:10 make']],
  ["init of a factory's result", 'sta‸rt', ['src/mail/smtp.ts:4 start']],
  ['a parameter in a case', 'pa‸th', ['src/db.ts:13 path']],
  ['a key that an anchor gives to every case', 'dispose: clo‸se', ['src/db.ts:9 close', 'src/db.ts:12 close']],
  ['an @import', '#Sess‸ion', ['src/db.ts:11 Session']],
  ['a preload', '[./Cl‸ock', ['src/Clock.ts:1 import']],
  ['an import', 'parts/cl‸ock', ['more/parts/clock.json:1 ']],
  ['a token of an import', '@cl‸ock', ['more/parts/clock.json:1 clock', 'more/castlist.live.properties:1 clock']],
  ['a package with no declarations', '#Po‸ol', ['node_modules/plain/index.js:1 exports']],
  ['the key of a binding that stands alone', 'ma‸de', ['src/mail/smtp.ts:10 make']],
])('definition of %s', async (_, marked, expected) => {
  expect(await definition('more/castlist.yaml', marked)).toEqual(expected);
});

test("an overlay's init is a method of the class that an import binds", async () => {
  expect(await definition('more/castlist.live.properties', 'ti‸ck')).toEqual(['src/Clock.ts:3 tick']);
});

test('an unsaved source is read as the editor has it', async () => {
  editor.type('src/Clock.ts', '\uFEFFexport class Clock { constructor(zone: string) {} }');
  expect(await definition(configOf('yaml'), 'Cl‸ock')).toEqual(['src/Clock.ts:1 Clock']);
  expect(await hover(configOf('yaml'), 'cl‸ock')).toContain('new Clock(zone: string)');
});

test("hover shows every case, not the one that a variable chooses, and a config's text stays text", async () => {
  const text = await hover('more/castlist.yaml', ' d‸b:');
  expect(text).toMatch(/Case real[^]*Case fake/);
  expect(text).not.toContain('hunter2');
  expect(await hover('more/castlist.yaml', 'us‸es')).toMatch(/^````text\n[^]*```<b>[^]*\n````$/);
});

test('none of that has run a module', () => {
  expect(existsSync(app.path('ran')) || existsSync(app.path('src/ran'))).toBe(false);
});
