import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { Editor } from '../support/editor.js';
import { project } from '../support/project.js';

const SOURCE = `export class Retry {}
  export class Client { constructor(retry: Retry = new Retry(), name = '') {} }
  export class App { constructor(client: Client) {} }`;
const YAML = "defaults: { autowire: true }\nscan: ['*.ts']\nbindings:\n";
const JSON_HEAD = '{\n  "defaults": { "autowire": true },\n  "scan": ["*.ts"],\n  "bindings": {\n';
const PROPERTIES = 'castlist.defaults.autowire = true\ncastlist.scan = *.ts\n';
const FIX = "args: { retry: '@auto()' }";
const JSON_FIX = '"args": { "retry": "@auto()" }';

const app = project(
  Object.fromEntries(
    ['yaml', 'json', 'properties'].flatMap((it) => [
      [`${it}/castlist.${it}`, it === 'json' ? '{}' : ''],
      [`${it}/app.ts`, SOURCE],
    ]),
  ),
);
let editor;
beforeAll(async () => (editor = await new Editor(app.folder).start()));
afterAll(() => editor.stop());

const HEADS = { yaml: YAML, json: JSON_HEAD, properties: PROPERTIES };

test.each([
  ['yaml', '  it: ./app#Client # why\n', `  it: { class: ./app#Client, ${FIX} } # why\n`],
  ['yaml', '  it: { class: ./app#Client }\n', `  it: { class: ./app#Client, ${FIX} }\n`],
  ['yaml', '  it:\n    class: ./app#Client # why\n', `  it:\n    class: ./app#Client # why\n    ${FIX}\n`],
  ['yaml', '  client:\n    args:\n      name: x\n', "  client:\n    args:\n      name: x\n      retry: '@auto()'\n"],
  ['yaml', '  client: {}\n', `  client: { ${FIX} }\n`],
  ['yaml', '  app: {}\n', `  client: { ${FIX} }\n  app: {}\n`],
  [
    'yaml',
    "  it: { select: '${A:-a}', cases: { a: ./app#Client } }\n",
    `  it: { select: '\${A:-a}', cases: { a: { class: ./app#Client, ${FIX} } } }\n`,
  ],
  ['json', '    "it": "./app#Client"\n  }\n}', `    "it": { "class": "./app#Client", ${JSON_FIX} }\n  }\n}`],
  ['json', '    "app": "./app#App"\n  }\n}', `    "app": "./app#App",\n    "client": { ${JSON_FIX} }\n  }\n}`],
  ['properties', 'it = ./app#Client\n# end\n', 'it = ./app#Client\nit.args.retry = @auto()\n# end\n'],
  ['properties', 'app = ./app#App\n', 'app = ./app#App\nclient.args.retry = @auto()\n'],
])('in %s, the quick fix for a doubt settles %j', async (format, before, after) => {
  const file = `${format}/castlist.${format}`;
  editor.type(file, HEADS[format] + before);
  const [diagnostic] = await editor.diagnostics(file, (all) => all.length > 0);
  expect(diagnostic).toMatchObject({ severity: 2, message: expect.stringContaining('in place of its default') });
  const context = { diagnostics: [diagnostic] };
  const fixes = await editor.ask('codeAction', {
    textDocument: { uri: editor.uri(file) },
    range: diagnostic.range,
    context,
  });
  expect(fixes.map(({ title }) => title.split(' ').at(-1))).toEqual(['@auto()', '@default()']);
  const fixed = editor.applied(fixes[0].edit)[file];
  expect(fixed).toBe(HEADS[format] + after);
  editor.type(file, fixed);
  expect(await editor.diagnostics(file, (all) => !all.length)).toEqual([]);
});

test('under strict, a doubt is an error', async () => {
  editor.type('yaml/castlist.yaml', `strict: true\n${YAML}  it: ./app#Client\n`);
  expect(await editor.diagnostics('yaml/castlist.yaml', (all) => all.length > 0)).toMatchObject([{ severity: 1 }]);
});
