import { mkdirSync, renameSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { configOf, CONFIGS, FORMATS, sharedEditor, SHOP, SOURCES } from '../support/edited-shop.js';
import { project } from '../support/project.js';

const FAMILY = {
  'family/castlist.yaml': `imports: [parts/db.json]
x-shared: &shared ['@db']
x-unused: &unused ['@db']
identifiers: { db: Database }
bindings:
  a: { value: *shared }
  b: { value: [*shared, "@\\x64b", '@optional(db)', '@@db', db, '@db2', '@all(db)'] } # @db
  c:
    alias: db
  d:
    value: >-
      @db
  db2: { value: 1, tags: [db] }
`,
  'family/castlist.live.yaml': 'imports: [parts/live.yaml]\nbindings: { "db": { remove: true } }\n',
  'family/castlist.eu.properties': 'db.value.a = 1\ndb.value.b = 2\ne.value = @\\\n   d\\\n   b\n',
  'family/parts/db.json': '{ "bindings": { "d\\u0062": { "value": 1 } } }',
  'family/parts/live.yaml': 'bindings: {}\n',
  'family/parts/live.eu.yaml': "bindings: { f: { value: '@later(db)' } }\n",
  'sibling/castlist.yaml': "imports: [../family/parts/db.json]\nbindings: { g: { value: '@db' } }\n",
};
const app = project({
  ...SHOP,
  ...FAMILY,
  'accents/castlist.properties': 'caf\\u00e9.value = 1\na.value = @cafe\u0301\n',
  'plugged/castlist.yaml': "imports: [plug/castlist.yaml]\nbindings: { a: { value: '@plugged' } }\n",
  'node_modules/plug/package.json': {},
  'node_modules/plug/castlist.yaml': 'bindings: { plugged: { value: 1 } }\n',
});
const editor = sharedEditor(app);

const rename = async (file, marked, newName) =>
  editor.applied(await editor.ask('rename', { ...editor.at(file, marked), newName }));

describe.each(FORMATS)('in %s', (format) => {
  const file = configOf(format);

  test('a token is renamed wherever it stands, and nothing else is', async () => {
    const expected = CONFIGS[format].replace(/(?<![/\w])db\b/g, 'data');
    expect(await rename(file, '@later(d‸b)', 'data')).toEqual({ [file]: expected });
    editor.type(file, `\uFEFF${CONFIGS[format]}`);
    expect(await rename(file, '𝒳‸mailer', '𝒴')).toEqual({
      [file]: `\uFEFF${CONFIGS[format].replaceAll('𝒳mailer', '𝒴')}`,
    });
  });

  test.each(['db:main', 'app.scope', 'a.priority', 'castlist.db', 'null', 'true', '007', '12', '-', 'a:', '$', 'é.𝒳'])(
    'the config means the same with the token %s',
    async (token) => {
      const copy = project({ ...SOURCES, ...(await rename(file, '@later(d‸b)', token)) });
      expect((await check({ config: copy.path(file), noImport: true })).problems).toEqual([]);
      editor.type(file, copy.read(file));
      expect((await editor.ask('prepareRename', editor.at(file, '@later(‸'))).placeholder).toBe(token);
      const references = await editor.ask('references', {
        ...editor.at(file, '@later(‸'),
        context: { includeDeclaration: true },
      });
      expect(references).toHaveLength(format === 'properties' ? 10 : 6);
    },
  );

  test('prepareRename gives the token alone, and nothing for what is no token', async () => {
    const { range } = await editor.ask('prepareRename', editor.at(file, '@lat‸er(db)'));
    expect(editor.covered(file, range)).toBe('db');
    expect(await editor.ask('prepareRename', editor.at(file, 'sta‸rt'))).toBeNull();
  });

  test('a name that is taken or is no token is refused', async () => {
    await expect(rename(file, '@d‸b', 'clock')).rejects.toThrow('"clock" is a token already');
    await expect(rename(file, '@d‸b', 'a b')).rejects.toThrow('not a valid token');
    await expect(rename(file, '@d‸b', 'inner')).rejects.toThrow('@inner');
  });
});

test('a rename reaches imports, overlays, anchors, escapes, and other configs that share the import', async () => {
  expect(await rename('family/castlist.eu.properties', 'd‸b.value.b', 'x:y')).toEqual({
    'family/castlist.yaml': `imports: [parts/db.json]
x-shared: &shared ['@x:y']
x-unused: &unused ['@x:y']
identifiers: { x:y: Database }
bindings:
  a: { value: *shared }
  b: { value: [*shared, "@x:y", '@optional(x:y)', '@@db', db, '@db2', '@all(db)'] } # @db
  c:
    alias: x:y
  d:
    value: >-
      @x:y
  db2: { value: 1, tags: [db] }
`,
    'family/castlist.live.yaml': 'imports: [parts/live.yaml]\nbindings: { "x:y": { remove: true } }\n',
    'family/castlist.eu.properties': 'x\\:y.value.a = 1\nx\\:y.value.b = 2\ne.value = @\\\n   x:y\n',
    'family/parts/db.json': '{ "bindings": { "x:y": { "value": 1 } } }',
    'family/parts/live.eu.yaml': "bindings: { f: { value: '@later(x:y)' } }\n",
    'sibling/castlist.yaml': "imports: [../family/parts/db.json]\nbindings: { g: { value: '@x:y' } }\n",
  });
});

test.each([
  ['yaml', "bindings:\n  &k db: { value: 1 }\n  a: { value: [&r '@db', *r, !!str \"@db#x\", '@later( @db )'] }\n"],
  [
    'yaml',
    '%YAML 1.2\n---\nbindings:\n  ? db\n  : value: 1\n  a:\n    alias: !!str db\n  b:\n    value: |\n      @db\n',
  ],
  ['yaml', "{ bindings: { 'db': { value: 1 }, a: { alias: ' @db ' },\r  b: { alias: &x db } } }"],
  ['json', '{ /* 🐎 */ "bindings": {\t"db": { "value": 1 }, "a": { "value": { "k": ["@db",] } } } }'],
  [
    'properties',
    '  db.value:1\ndb.priority 10\na.value = "@db"\ncastlist.bindings.db.lazy = true\ncastlist.identifiers.db[0] = D\n',
  ],
  ['properties', 'castlist.bindings["db"].value = 1\rcastlist.bindings[db].lazy = true\ra.alias=\\\r  db  '],
])('a rename keeps an unusual spelling in %s: %j', async (format, text) => {
  const file = `spelt/castlist.${format}`;
  editor.type(file, text);
  expect(await editor.diagnostics(file)).toEqual([]);
  expect(await rename(file, 'd‸b', 'data')).toEqual({ [file]: text.replaceAll('db', 'data') });
});

test('accents are found however they are written, and escapes stay escapes', async () => {
  expect(await rename('accents/castlist.properties', '@ca‸fe', 'thé')).toEqual({
    'accents/castlist.properties': 'th\\u00e9.value = 1\na.value = @thé\n',
  });
});

test('a rename that could leave a use behind is refused', async () => {
  await expect(rename('plugged/castlist.yaml', '@pl‸ugged', 'b')).rejects.toThrow('installed package');
  editor.type('family/castlist.live.yaml', "bindings: { z: { value: '@db");
  await expect(rename('sibling/castlist.yaml', '@d‸b', 'data')).rejects.toThrow('Mend family/castlist.live.yaml:1');
});

describe('moving files', () => {
  const willMove = async (from, to) => {
    const files = [{ oldUri: editor.uri(from), newUri: editor.uri(to) }];
    return editor.applied(await editor.connection.sendRequest('workspace/willRenameFiles', { files }));
  };
  const inAll = (before, after) =>
    Object.fromEntries(FORMATS.map((it) => [configOf(it), CONFIGS[it].replaceAll(before, after)]));

  test.each([
    ['a source', 'src/db.ts', 'src/store/pg.ts', './db#', './store/pg#'],
    ['a source that leaves the root', 'src/db.ts', 'db.ts', './db#', '../db#'],
    ['a folder', 'src/mail', 'src/post', './mail', './post'],
    ['an index', 'src/mail/index.ts', 'src/mail/all.ts', './mail#', './mail/all#'],
    ['a dotted name', 'src/Clock.ts', 'src/time/Clock.ts', 'Clock', 'time.Clock'],
    ['a file that named its class', 'src/Clock.ts', 'src/time.ts', 'Clock', 'time.Clock'],
    ['to a name that dots cannot spell', 'src/Clock.ts', 'src/a.b.ts', 'Clock', './a.b#Clock'],
    ['a root', 'src', 'lib', '../src', '../lib'],
  ])('%s', async (_, from, to, before, after) => {
    const edited = await willMove(from, to);
    expect(edited).toEqual(inAll(before, after));
    const copy = project({ ...SOURCES, ...edited });
    mkdirSync(dirname(copy.path(to)), { recursive: true });
    renameSync(copy.path(from), copy.path(to));
    expect((await check({ config: copy.path(configOf('yaml')), noImport: true })).problems).toEqual([]);
  });

  test('extensions, aliases, preloads, @imports and quotes are kept right', async () => {
    app.write({ 'tsconfig.json': { compilerOptions: { paths: { '~/*': ['./src/*'] } } } });
    const text = (path) => `roots: [../src]\npreload: [${path('./', '')}]
bindings: { a: ${path('./', '.js#Db')}, b: "~/it's#Db", c: { value: '@import(./it''s.ts#Db)' } }`;
    editor.type('yaml/castlist.yaml', text((start, end) => `${start}db${end}`).replace(/it'+s/g, 'db'));
    const edited = await willMove('src/db.ts', "src/it's.ts");
    expect(edited['yaml/castlist.yaml']).toBe(text((start, end) => `'${start}it''s${end}'`));
  });

  test("a workspace's package keeps its name when its folder moves, and a path within it follows", async () => {
    app.write({ 'libs/db/package.json': { name: '@acme/db' }, 'libs/db/index.js': '', 'libs/db/pool.js': '' });
    mkdirSync(app.path('node_modules/@acme'));
    symlinkSync(app.path('libs/db'), app.path('node_modules/@acme/db'), 'junction');
    const text = "bindings: { a: '@acme/db#A', b: '@acme/db/pool.js#B' }";
    editor.type('yaml/castlist.yaml', text);
    expect(await willMove('libs/db', 'libs/store')).toEqual({});
    expect(await willMove('libs/db/pool.js', 'libs/db/pg.js')).toEqual({
      'yaml/castlist.yaml': text.replace('pool', 'pg'),
    });
  });

  test.each([
    [
      'a file',
      'src/db.ts',
      'src/store/pg.ts',
      "[db.ts, ./db.js, '!db.ts']",
      "[store/pg.ts, ./store/pg.js, '!store/pg.ts']",
    ],
    [
      'a folder',
      'src/mail',
      'src/post',
      "[mail, { glob: 'mail/*.ts' }, '!mail/**']",
      "[post, { glob: 'post/*.ts' }, '!post/**']",
    ],
    ['a file that a pattern matches', 'src/db.ts', 'src/pg.ts', "['*.ts']", undefined],
    ['a file that leaves the roots', 'src/db.ts', 'db.ts', '[db.ts]', undefined],
  ])('scan follows %s where it can', async (_, from, to, before, after) => {
    editor.type('yaml/castlist.yaml', `roots: [../src]\nscan: ${before}`);
    expect((await willMove(from, to))['yaml/castlist.yaml']).toBe(after && `roots: [../src]\nscan: ${after}`);
  });

  test('scan follows in a list with commas, and stays when its root moves', async () => {
    const text = (root, file) => `castlist.roots = ../${root}\ncastlist.scan = olddb.ts, !${file}, mail/*.ts`;
    const name = configOf('properties');
    editor.type(name, text('src', 'db.ts'));
    expect((await willMove('src/db.ts', 'src/pg.ts'))[name]).toBe(text('src', 'pg.ts'));
    expect((await willMove('src', 'lib'))[name]).toBe(text('lib', 'db.ts'));
  });

  test('an import follows its file, and a file that nothing names changes nothing', async () => {
    const edited = await willMove('family/parts/db.json', 'family/db.json');
    expect(edited['family/castlist.yaml']).toContain('imports: [db.json]');
    expect(edited['sibling/castlist.yaml']).toContain('imports: [../family/db.json]');
    expect(await willMove('package.json', 'other.json')).toEqual({});
  });
});
