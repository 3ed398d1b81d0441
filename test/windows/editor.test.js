import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { Editor } from '../support/editor.js';
import { app, cli, SUITE, tsconfig, write } from './support/site.js';

const CONFIG = 'config/castlist.yaml';
const config = `roots: [../src]
defaults: { autowire: true }
bindings:
  horse: ./farm/horse#Horse
  cowboy: ./cowboy#Cowboy
`.replaceAll('\n', '\r\n');

describe('the language server, with URIs as VS Code spells them', { ...SUITE, concurrency: 1 }, () => {
  let folder;
  let editor;
  const codes = async (condition) => (await editor.diagnostics(CONFIG, condition)).map(({ code }) => code);

  before(async () => {
    folder = app({
      [CONFIG]: config,
      'tsconfig.json': tsconfig(),
      'src/farm/horse.ts': 'export class Horse {}',
      'src/cowboy.ts': "import { Horse } from './farm/horse.js';\nexport class Cowboy { constructor(horse: Horse) {} }",
    });
    editor = new Editor(folder, { cli });
    const { uri } = editor;
    editor.uri = (name) => uri(name).replace('/C:/', '/c%3A/');
    await editor.start();
  });

  after(async () => {
    assert.equal(await editor.stop(), 0);
    assert.deepEqual(editor.errors, []);
  });

  test('reports a problem in unsaved text, and takes it back', async () => {
    editor.type(CONFIG, config.replace('#Cowboy', '#Cowbyo'));
    const [{ code, range }] = await editor.diagnostics(CONFIG);
    assert.deepEqual([code, editor.covered(CONFIG, range)], ['export-not-found', './cowboy#Cowbyo']);
    editor.type(CONFIG, config);
    assert.deepEqual(await codes(), []);
  });

  test('leads to a class, under the URI that the editor has for its open file', async () => {
    editor.type('src/farm/horse.ts');
    const [location] = await editor.ask('definition', editor.at(CONFIG, '#Ho‸rse'));
    assert.equal(location.uri, editor.uri('src/farm/horse.ts'));
    editor.close('src/farm/horse.ts');
  });

  test('completes a path', async () => {
    const found = await editor.ask('completion', editor.type(CONFIG, `${config}  pony: ./farm/‸`));
    assert.match((found.items ?? found).map(({ label }) => label).join(), /horse/);
    editor.type(CONFIG, config);
    await codes();
  });

  test('follows a file that moves, with forward slashes', async () => {
    const files = [{ oldUri: editor.uri('src/farm/horse.ts'), newUri: editor.uri('src/farm/stable/horse.ts') }];
    const edit = await editor.connection.sendRequest('workspace/willRenameFiles', { files });
    assert.deepEqual(editor.applied(edit), { [CONFIG]: config.replace('farm/', 'farm/stable/') });
  });

  test('sees a source change, in the editor and on disk', async () => {
    editor.type('src/cowboy.ts', 'export class Other {}');
    assert.deepEqual(await codes((it) => it.length), ['export-not-found']);
    editor.close('src/cowboy.ts');
    await codes((it) => !it.length);
    write(folder, { 'src/cowboy.ts': 'export class Other {}' });
    editor.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: editor.uri('src/cowboy.ts'), type: 2 }] });
    assert.deepEqual(await codes((it) => it.length), ['export-not-found']);
  });
});
