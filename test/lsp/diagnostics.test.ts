import { existsSync, rmSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { configOf, CONFIGS, FORMATS, sharedEditor, SHOP, SOURCES } from '../support/edited-shop.js';
import { project } from '../support/project.js';

const LAYERED = 'layers/castlist.yaml';
const app = project({
  ...SHOP,
  [LAYERED]: "roots: [../src]\nimports: [parts/*.json]\npreload: [./db]\nbindings:\n  app: { value: '@clock' }\n",
  'layers/parts/clock.json': '{ "bindings": { "clock": "./Clock#Clock" } }',
  'layers/castlist.live.properties': 'clock.scope = singleton\n',
  'disk/castlist.yaml': 'bindings: { a: ./deep/a#A }\n',
  'auto/castlist.yaml': "defaults: { autowire: true }\nscan: ['*.ts']\nbindings:\n  app: ./app#App\n",
  'auto/app.ts': "import type { Log } from './log';\nexport class App { constructor(log: Log) {} }\n",
  'auto/log.ts':
    'export interface Log {}\nexport class FileLog implements Log { flush(): void {} }\nexport class Spare {}\n',
});
const editor = sharedEditor(app, { env: { DB_URL: 'hunter2', NODE_ENV: 'liev', CASTLIST_ENV: 'nowhere' } });

const brief = (file, diagnostics) => diagnostics.map(({ code, range }) => `${code} ${editor.covered(file, range)}`);
const some = (diagnostics) => diagnostics.length > 0;
const none = (diagnostics) => diagnostics.length === 0;

/** The text after the first quick fix of the first diagnostic. */
async function fixed(file) {
  const [diagnostic] = await editor.diagnostics(file, some);
  const context = { diagnostics: [diagnostic] };
  const [fix] = await editor.ask('codeAction', {
    textDocument: { uri: editor.uri(file) },
    range: diagnostic.range,
    context,
  });
  expect(fix).toMatchObject({ kind: 'quickfix', diagnostics: [diagnostic] });
  return editor.applied(fix.edit)[file];
}

describe.each(FORMATS)('in %s', (format) => {
  const file = configOf(format);
  const config = CONFIGS[format];
  const quoted = (text) => ({ yaml: `'${text}'`, json: `"${text}"`, properties: text })[format];

  test('a problem comes and goes with unsaved text, and covers its value', async () => {
    editor.type(file, `\uFEFF${config.replace('@later(db)', '@later(bd)')}`);
    const diagnostics = await editor.diagnostics(file);
    expect(brief(file, diagnostics)).toEqual([`unknown-token ${quoted('@later(bd)')}`]);
    expect(diagnostics[0]).toMatchObject({ severity: 1, source: 'castlist', message: expect.stringContaining('"bd"') });
    editor.type(file, config);
    expect(await editor.diagnostics(file)).toEqual([]);
  });

  test('closing a file goes back to what is saved', async () => {
    editor.type(file, config.replace('#Db', '#Nothing'));
    await editor.diagnostics(file, some);
    editor.close(file);
    await editor.diagnostics(file, none);
  });

  test("a file that does not parse has check's own problems", async () => {
    const text = config.replace('start', { yaml: "'start", json: 'start",', properties: '\\ustart' }[format]);
    editor.type(file, text);
    const { problems } = await check({ config: project({ ...SOURCES, [file]: text }).path(file), noImport: true });
    expect(problems[0].code).toBe('syntax');
    expect((await editor.diagnostics(file)).map(({ code, range }) => [code, range.start.line + 1])).toEqual(
      problems.map(({ code, line }) => [code, line]),
    );
  });

  test.each(
    [
      ['a token', '@later(db)', '@later(bd)'],
      ['a token with a member', '@db#retry', '@bd#retry'],
      ['a tag', '@all(stores)', '@all(storse)'],
      ['a tag that is taken for a token', '@all(stores)', '@stores'],
      ['a kind of reference', '@later(', '@latre('],
      ['an export', '#Mailer', '#Mialer'],
      ['a module', './mail/smtp#', './mail/smpt#'],
      ['a module that repeats its root', './mail#', './src/mail#'],
      ['a name with a dot for its #', './mail#Mailer', './mail.Mailer'],
      ['a dotted name', 'Clock', 'Clcok'],
      ['a key', 'dispose', 'dipsose'],
      ['the key of another container', 'props', 'properties'],
      ['a scope', 'singleton', 'singelton'],
      ['a parameter', 'host', 'hots'],
    ].filter(([, , slip]) => format !== 'properties' || slip !== 'properties'),
  )('a quick fix mends %s', async (_, right, slip) => {
    editor.type(file, config.replace(right, slip));
    expect(await fixed(file)).toBe(config);
  });
});

test('an unsaved overlay and an unsaved import are checked with their base, for their environment', async () => {
  editor.type('layers/castlist.live.properties', 'clock.remove = true\n');
  const [problem] = await editor.diagnostics(LAYERED, some);
  expect(problem.message).toMatch(/^"app" needs "clock"[^]*\nIn live\.$/);
  editor.close();
  await editor.diagnostics(LAYERED, none);
  editor.type(
    'layers/parts/clock.json',
    '{ "bindings": { "clock": "./Clock#Clock", "b": { "value": "@app" }, "c": "./no#No" } }',
  );
  expect(brief('layers/parts/clock.json', await editor.diagnostics('layers/parts/clock.json'))).toEqual([
    'module-not-found "./no#No"',
  ]);
});

test('a note is a warning, and its fix changes every line of the token', async () => {
  const file = 'layers/castlist.live.properties';
  editor.type(file, 'clcok = ./Clock#Watch\nclcok.scope = singleton\n');
  expect(await editor.diagnostics(file)).toMatchObject([{ severity: 2 }]);
  expect(await fixed(file)).toBe('clock = ./Clock#Watch\nclock.scope = singleton\n');
});

test('an overlay that is not yet on disk is checked', async () => {
  editor.type('layers/castlist.new.yaml', 'bindings: { clock: { scope: often } }');
  expect(await editor.diagnostics('layers/castlist.new.yaml')).toMatchObject([{ code: 'invalid-value' }]);
});

test('a quick fix mends the name of an import', async () => {
  const text = app.read(LAYERED).replace('*', 'clock');
  editor.type(LAYERED, text.replace('clock.json', 'clcok.json'));
  expect(await fixed(LAYERED)).toBe(text);
});

test('an unsaved source is checked against', async () => {
  const file = 'layers/parts/clock.json';
  editor.type('src/Clock.ts', 'export class Timer {}');
  expect(await editor.diagnostics(file, ([it]) => it?.code === 'export-not-found')).toHaveLength(1);
  editor.type('src/Clock.ts', 'export class Clock {');
  expect(await editor.diagnostics(file, ([it]) => it?.code === 'module-failed')).toHaveLength(1);
  editor.close();
  await editor.diagnostics(file, none);
});

test('a source that comes, changes and goes on disk is noticed, though the editor says nothing', async () => {
  const code = (wanted) => editor.diagnostics('disk/castlist.yaml', ([it]) => it?.code === wanted);
  await code('module-not-found');
  app.write({ 'disk/deep/a.ts': 'export class B {}' });
  await code('export-not-found');
  app.write({ 'disk/deep/a.ts': 'export class A {}' });
  await code(undefined);
  rmSync(app.path('disk/deep'), { recursive: true });
  expect(await code('module-not-found')).toHaveLength(1);
});

test('an edit or a request that comes right after a change on disk sees that change', async () => {
  const file = 'disk/castlist.yaml';
  app.write({ 'disk/b.ts': 'export class B {}' });
  editor.type(file, 'bindings: { a: ./b#C }');
  expect(await editor.diagnostics(file)).toMatchObject([{ code: 'export-not-found' }]);
  app.write({ 'disk/b.ts': 'export class C {}' });
  editor.type(file, 'bindings: { b: ./b#C }');
  expect(await editor.diagnostics(file)).toEqual([]);
  app.write({ 'disk/b.ts': 'export class D {}' });
  expect((await editor.ask('hover', editor.at(file, '‸b:'))).contents.value).not.toContain('new C');
  expect(await editor.diagnostics(file, some)).toMatchObject([{ code: 'export-not-found' }]);
});

test('an overlay that has just been made is never taken for a config of its own', async () => {
  app.write({ 'layers/castlist.fresh.yaml': "bindings: { app: { value: ['@clock'] } }" });
  editor.type('layers/castlist.fresh.yaml');
  expect(await editor.diagnostics('layers/castlist.fresh.yaml')).toEqual([]);
});

describe('with autowiring', () => {
  const file = 'auto/castlist.yaml';

  test('hover says what was autowired, and scanned tokens are offered and lead to their classes', async () => {
    expect((await editor.ask('hover', editor.at(file, 'a‸pp:'))).contents.value).toMatch(/log.*@fileLog/);
    const items = await editor.ask('completion', editor.type(file, `${app.read(file)}  b: { value: '@‸`));
    expect(items.map(({ label }) => label)).toEqual(expect.arrayContaining(['fileLog', 'spare']));
    editor.type(file, `${app.read(file)}  fileLog: { init: flush }\n  b: { value: '@spare' }`);
    expect((await editor.ask('definition', editor.at(file, '@sp‸are'))).map(editor.show)).toEqual([
      'auto/log.ts:3 Spare',
    ]);
    expect((await editor.ask('definition', editor.at(file, 'fl‸ush'))).map(editor.show)).toEqual([
      'auto/log.ts:2 flush',
    ]);
    await expect(editor.ask('prepareRename', editor.at(file, 'file‸Log'))).rejects.toThrow('scanned class');
    await expect(editor.ask('rename', { ...editor.at(file, 'a‸pp:'), newName: 'spare' })).rejects.toThrow('already');
  });

  test('a new class that makes a type ambiguous is noticed', async () => {
    app.write({ 'auto/other.ts': "import type { Log } from './log';\nexport class NetLog implements Log {}" });
    expect(await editor.diagnostics(file, some)).toMatchObject([{ code: 'ambiguous-type' }]);
  });
});

test('a decorator, which only running can read, is no error', async () => {
  editor.type(
    'src/Clock.ts',
    "import { inject } from 'inversify';\nexport class Clock { constructor(@inject('app') app: unknown) {} }",
  );
  expect(await editor.diagnostics('layers/parts/clock.json', some)).toMatchObject([{ severity: 3 }]);
});

test('none of that has run a module or a preload', () => {
  expect(existsSync(app.path('ran')) || existsSync(app.path('src/ran'))).toBe(false);
});
