import { rmSync, symlinkSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { CONFIGS, configOf, FORMATS, sharedEditor, SHOP } from '../support/edited-shop.js';
import { Editor } from '../support/editor.js';
import { project } from '../support/project.js';

const FOREIGN = {
  'docker-compose.yml': "services:\n  db: { image: postgres, command: '@db' }\n",
  'config/services.yaml': "imports: [{ resource: a.yaml }]\nservices:\n  db: { class: App\\Db, arguments: ['@log'] }\n",
  'function.json': '{ "bindings": [{ "type": "httpTrigger" }] }',
  'keys.yaml': 'bindings:\n  ctrl-s: editor.action.Save\n  ctrl-o: ./open.sh\n',
  'api.yaml': 'asyncapi: 3.0.0\nbindings: { kafka: { value: 1 } }\n',
  'deno.json': '{ "imports": { "a": "./a.ts" } }',
  'log4j.properties': 'log4j.appender.out = org.apache.log4j.ConsoleAppender\nhelp = ./help.html#Top\n',
  'broken.yaml': 'bindings: [\n\t"',
  'castlist.schema.json': '{ "type": "object" }',
};
const UNUSUAL = {
  'odd/wiring.yaml': "bindings:\n  a: { class: ./a#A, args: ['@missing'] }\n",
  'odd/roundup.properties': 'a = a.A\na.args[0] = @missing\n',
  'odd/values.json': '{ "bindings": { "a": { "value": "@missing" } } }',
};
const app = project({
  ...SHOP,
  ...FOREIGN,
  ...UNUSUAL,
  'odd/a.ts': 'export class A {}',
  'odd/wiring.test.yaml': 'bindings:\n  a: { scope: singleton }\n',
  'apps/shop/castlist.yaml': 'imports: [../../libs/mail/castlist.yaml]\nbindings: { log: { value: 1 } }\n',
  'libs/mail/castlist.yaml': "bindings: { mail: { value: '@log' } }\n",
  'loop/castlist.yaml': 'imports: [b.yaml]\n',
  'loop/b.yaml': 'imports: [castlist.yaml]\n',
});
const editor = sharedEditor(app);
const codes = async (of, file) => (await of.diagnostics(file)).map(({ code }) => code);

test.each(Object.keys(UNUSUAL))('%s is known for a config by what it says, before it is opened', async (file) => {
  expect(await codes(editor, file)).toEqual(['unknown-token']);
});

test('an overlay and an import are checked with their base, wherever that is', async () => {
  for (const file of ['odd/wiring.test.yaml', 'libs/mail/castlist.yaml']) {
    editor.type(file);
    expect(await codes(editor, file)).toEqual([]);
  }
  expect(await codes(editor, 'loop/b.yaml')).toEqual(['cycle']);
});

test('a slip does not make a config foreign', async () => {
  editor.type('odd/wiring.yaml');
  editor.type('odd/wiring.yaml', 'bindngs:\n  a: ./a#A\n');
  expect(await codes(editor, 'odd/wiring.yaml')).toEqual(['unknown-key']);
});

test("other tools' files get no diagnostic and no answer", async () => {
  for (const [file, text] of Object.entries(FOREIGN)) {
    const at = editor.type(file, `${text.slice(0, -4)}‸${text.slice(-4)}`);
    expect([await editor.ask('completion', at), await editor.ask('definition', at)]).toEqual([[], []]);
    expect(await editor.ask('hover', at)).toBeNull();
  }
  editor.type(configOf('yaml'));
  await editor.diagnostics(configOf('yaml'));
  expect(Object.keys(FOREIGN).filter(editor.published)).toEqual([]);
});

test('a config that is made or deleted is taken up or dropped', async () => {
  const tell = (type) =>
    editor.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: editor.uri('new/castlist.json'), type }] });
  app.write({ 'new/castlist.json': '{ "bindngs": {} }' });
  tell(1);
  expect(await codes(editor, 'new/castlist.json')).toEqual(['unknown-key']);
  rmSync(app.path('new'), { recursive: true });
  tell(3);
  await editor.diagnostics('new/castlist.json', (it) => !it.length);
});

test('incremental changes are followed', async () => {
  const file = configOf('yaml');
  editor.type(file);
  const { textDocument, position } = editor.at(file, "'🐎', '@later(‸");
  const contentChanges = [{ range: { start: position, end: position }, text: 'x' }];
  editor.notify('textDocument/didChange', { textDocument: { ...textDocument, version: 0 }, contentChanges });
  expect((await editor.ask('hover', { textDocument, position })).contents.value).toContain('xdb, in base\n  not bound');
});

test('no damage to a file ends the server or fails a request', async () => {
  const scraps = [
    '',
    "'",
    '"',
    '{',
    '[',
    ']',
    '}',
    ':',
    '\\',
    '\\u',
    '\n',
    '\t',
    '@',
    '#',
    '*a',
    '&a ',
    '- ',
    '\0',
    '\uD83D',
    '? ',
    '---\n',
    '|',
    '.',
  ];
  const damage = fc.tuple(fc.constantFrom(...FORMATS), fc.nat(600), fc.nat(30), fc.constantFrom(...scraps), fc.nat(3));
  const survives = fc.asyncProperty(damage, async ([format, start, length, scrap, back]) => {
    const [file, text] = [configOf(format), CONFIGS[format]];
    const damaged = text.slice(0, start) + scrap + text.slice(start + length);
    const cursor = Math.max(0, start - back);
    const at = editor.type(file, `${damaged.slice(0, cursor)}‸${damaged.slice(cursor)}`);
    const range = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
    for (const method of ['completion', 'definition', 'hover', 'references', 'codeAction']) {
      await editor.ask(method, { ...at, range, context: { includeDeclaration: true, diagnostics: [] } });
    }
  });
  await fc.assert(survives, { seed: 17, numRuns: Number(process.env.RUNS ?? 40) });

  const file = configOf('json');
  for (const text of ['', '['.repeat(100_000), '\0\uFFFF', 'null', '{ "bindings": { "a": { "alias": "a" } } }']) {
    await editor.ask('completion', editor.type(file, `${text}‸`));
    await editor.diagnostics(file);
  }
  editor.notify('textDocument/didOpen', {
    textDocument: { uri: 'untitled:1', languageId: 'yaml', version: 1, text: '[' },
  });
  expect(
    await editor.ask('hover', { textDocument: { uri: 'untitled:1' }, position: { line: 9, character: 9 } }),
  ).toBeNull();
  editor.type(file, CONFIGS.json);
  expect(await codes(editor, file)).toEqual([]);
});

test('with no workspace, it finds a base above the file; a named file is a config; and it ends when told', async () => {
  const lone = project({
    'castlist.yaml': 'imports: [parts/a.yaml]\nbindings: { log: { value: 1 } }\n',
    'parts/a.yaml': "bindings: { a: { value: ['@log', '@missing'] } }\n",
    'named.yaml': 'a: b\n',
  });
  const other = await new Editor(lone.folder, {
    args: ['--config', 'named.yaml', `--clientProcessId=${process.pid}`],
    cwd: lone.folder,
  }).start({
    rootUri: null,
  });
  other.type('parts/a.yaml');
  expect(await codes(other, 'parts/a.yaml')).toEqual(['unknown-token']);
  expect(await codes(other, 'named.yaml')).toEqual(['unknown-key']);
  expect([await other.stop(), other.errors]).toEqual([0, []]);
});

test("a workspace behind a link keeps the editor's paths, and folders may be added", async () => {
  const outer = project({
    'real/castlist.yaml': 'bindings: { a: ./a#A }',
    'real/a.ts': 'export class A {}',
    'later/castlist.yaml': 'a: 1',
  });
  symlinkSync(outer.path('real'), outer.path('a link'), 'junction');
  const other = new Editor(outer.folder);
  const folder = (name) => [{ name, uri: other.uri(name) }];
  await other.start({ workspaceFolders: folder('a link'), capabilities: { workspace: { workspaceFolders: true } } });
  expect((await other.ask('definition', other.at('a link/castlist.yaml', '#‸A'))).map(other.show)).toEqual([
    'a link/a.ts:1 A',
  ]);
  other.notify('workspace/didChangeWorkspaceFolders', { event: { added: folder('later'), removed: [] } });
  expect(await codes(other, 'later/castlist.yaml')).toEqual(['unknown-key']);
  other.child.stdin.end();
  expect(await other.exited).toBe(1);
});
