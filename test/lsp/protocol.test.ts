import { expect, test } from '@jest/globals';
import { Editor } from '../support/editor.js';
import { project } from '../support/project.js';

const CONFIG = 'castlist.yaml';
const text = "bindings:\n  clock: { class: ./time/clock#Clock, tags: [timer] }\n  alarm: { value: '@clokc' }\n";
const app = project({ [CONFIG]: text, 'time/clock.ts': '// one\r// two\r\n// three\nexport class Clock {}\r' });
const wholeFile = { start: { line: 0, character: 0 }, end: { line: 9, character: 0 } };
const actions = (editor) =>
  editor.ask('codeAction', {
    textDocument: { uri: editor.uri(CONFIG) },
    range: wholeFile,
    context: { diagnostics: [] },
  });

test('requests are refused, and notifications dropped, before initialize and after shutdown', async () => {
  const editor = new Editor(app.folder);
  const at = editor.at(CONFIG, '#Cl‸ock');
  const textDocument = { uri: editor.uri(CONFIG), languageId: '', version: 1, text: '' };
  await editor.notify('textDocument/didOpen', { textDocument });
  await expect(editor.ask('definition', at)).rejects.toMatchObject({ code: -32002 });
  await expect(editor.connection.sendRequest('shutdown')).rejects.toMatchObject({ code: -32002 });

  await editor.start();
  expect(editor.server.capabilities).toMatchObject({
    renameProvider: { prepareProvider: true },
    codeActionProvider: { codeActionKinds: ['quickfix'] },
  });
  await expect(editor.start()).rejects.toMatchObject({ code: -32600 });
  // The file is read from disk, and each of the three line ends counts as one.
  expect((await editor.ask('definition', at)).map(editor.show)).toEqual(['time/clock.ts:4 Clock']);

  await editor.connection.sendRequest('shutdown');
  await expect(editor.ask('definition', at)).rejects.toMatchObject({ code: -32600 });
  await editor.notify('exit');
  expect(await editor.exited).toBe(0);
  editor.connection.dispose();
});

test('a client is given only what it has declared that it supports', async () => {
  const editor = await new Editor(app.folder).start({ capabilities: {} });
  expect(editor.server.capabilities).toMatchObject({ renameProvider: true, codeActionProvider: true });
  expect(await actions(editor)).toEqual([]);
  const folders = await editor.ask('completion', editor.type(CONFIG, 'bindings:\n  a: ./‸'));
  expect(folders).toMatchObject([{ label: './time/', kind: 17 }]);
  await editor.stop();
});

test('a client without code action literals gets each quick fix as a command', async () => {
  const editor = await new Editor(app.folder).start({ capabilities: { workspace: { applyEdit: true } } });
  const edits = [];
  editor.connection.onRequest('workspace/applyEdit', ({ edit }) => ({ applied: edits.push(edit) > 0 }));
  const [{ title, ...command }] = await actions(editor);
  expect(title).toBe('Change to clock');
  expect(editor.server.capabilities.executeCommandProvider.commands).toEqual([command.command]);
  await editor.connection.sendRequest('workspace/executeCommand', command);
  expect(edits.map((it) => editor.applied(it))).toEqual([{ [CONFIG]: text.replace('clokc', 'clock') }]);
  await editor.stop();
});
