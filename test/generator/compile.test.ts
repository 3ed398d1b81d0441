import { existsSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { matrixTest } from '../support/matrix.js';
import { project } from '../support/project.js';
import { typedProject } from '../support/typed.js';

const holder = 'export class Holder { constructor(...args) { this.args = args; } }';

/** Compiles, then runs `code` in a process of its own with the container as `c`. */
async function run(app, code, { out = 'wiring.mjs', env = {}, flags = [] } = {}) {
  expect(await app.cli(['compile', '--out', out, ...flags])).toMatchObject({ status: 0 });
  app.write({ 'main.mjs': `import { createContainer } from './${out}'; const c = await createContainer(); ${code}` });
  const { stdout, stderr } = await app.node(['--disallow-code-generation-from-strings', 'main.mjs'], env);
  expect(stderr).toBe('');
  return stdout.trim();
}

describe('compile', () => {
  const files = {
    'a.js': holder,
    'heavy.js': "console.log('heavy'); export default class {}",
    'case.js': "console.log('case'); export class Case {}",
    'castlist.yaml': `bindings:
  a: { class: ./a#Holder, args: ['\${SECRET}'] }
  heavy: { class: ./heavy, lazy: true }
  pick: { select: '\${KIND:-plain}', cases: { plain: ./a#Holder, other: ./case#Case } }`,
    'castlist.production.yaml': 'bindings:\n  a: { class: ./a#Holder, args: [live] }',
  };

  test("imports only the runtime and the user's modules, and names each binding's line", async () => {
    const app = project(files);
    await app.cli(['compile', '--env', 'production', '--out', 'out/wiring.js']);
    const text = app.read('out/wiring.js');
    expect([...text.matchAll(/^import .* from '(.*)'/gm)].map((it) => it[1])).toEqual(['castlist/runtime', '../a.js']);
    expect(text).toContain('// a: castlist.production.yaml:2');
    expect(text).toContain("new Holder('live')");
  });

  test('reads variables when it starts, and writes none of their values', async () => {
    const app = project(files).link('castlist');
    await app.cli(['compile', '--out', 'early.mjs'], { SECRET: 'hunter2', KIND: 'other' });
    expect(await run(app, "console.log(c.get('a').args[0])", { env: { SECRET: 'later' } })).toBe('later');
    expect(app.read('early.mjs')).toBe(app.read('wiring.mjs'));
  });

  test('imports a case only if it is selected, and a lazy class only when it is asked for', async () => {
    const code = "console.log('ready'); await c.getAsync('heavy');";
    const env = { SECRET: '', KIND: 'OTHER' };
    expect(await run(project(files).link('castlist'), code, { env })).toBe('case\nready\nheavy');
  });

  test('gives the same bytes from any folder', async () => {
    const app = project(Object.fromEntries(Object.entries(files).map(([name, it]) => [`app/${name}`, it])));
    await app.cli(['compile', '--config', 'app/castlist.yaml', '--out', 'app/wiring.js']);
    const flags = ['--config', app.path('app/castlist.yaml'), '--out', app.path('app/wiring.js'), '--check'];
    expect(await project().cli(['compile', ...flags])).toMatchObject({ status: 0 });
  });

  test('--check fails for a missing or stale file, and writes nothing', async () => {
    const app = project(files);
    const check = () => app.cli(['compile', '--out', 'wiring.js', '--check']);
    expect([(await check()).status, existsSync(app.path('wiring.js'))]).toEqual([1, false]);
    await app.cli(['compile', '--out', 'wiring.js']);
    const text = app.read('wiring.js').replaceAll('\n', '\r\n');
    app.write({ 'wiring.js': text });
    expect((await check()).status).toBe(0);
    app.write({ 'castlist.yaml': 'bindings: { a: ./a#Holder }' });
    expect(await check()).toMatchObject({ status: 1, stderr: expect.stringContaining('stale') });
    expect(app.read('wiring.js')).toBe(text);
  });

  test.each([
    ['broken wiring', { 'castlist.yaml': 'bindings: { a: ./a#Nope }' }, 'out.mjs', 'export-not-found'],
    [
      'a method that code cannot name',
      {
        'castlist.yaml': 'bindings: { a: ./hidden#Hidden }',
        'hidden.js': `import { postConstruct } from 'inversify';
          const open = Symbol('open');
          export class Hidden { [open]() {} }
          postConstruct()(Hidden.prototype, open, {});`,
      },
      'out.mjs',
      'invalid-value',
    ],
    ['an ES module where none can be', { 'package.json': { type: 'commonjs' } }, 'out.js', 'invalid-value'],
  ])('refuses %s', async (_, more, out, code) => {
    const app = project({ ...files, ...more }).link('inversify');
    const { status, stdout } = await app.cli(['compile', '--json', '--out', out]);
    expect([status, JSON.parse(stdout).problems[0].code, existsSync(app.path(out))]).toEqual([1, code, false]);
  });

  test('leaves alone a file that it did not write', async () => {
    const app = project(files);
    expect((await app.cli(['compile', '--out', 'a.js'])).status).toBe(1);
    expect(app.read('a.js')).toBe(holder);
  });

  test.each([[['compile']], [['compile', '--out', 'a.txt']], [['types', '--out', 'a.js']]])(
    '%j is a wrong call',
    async (args) => {
      expect((await project(files).cli(args)).status).toBe(2);
    },
  );

  test('reaches classes in every kind of module', async () => {
    const modules = {
      'whole.cjs': 'module.exports = class Whole {};',
      'named.cjs': 'exports.Named = class Named {};',
      'built.cjs': 'const all = { Built: class Built {} }; module.exports = all;',
      'babel.cjs': "Object.defineProperty(exports, '__esModule', { value: true }); exports.default = class Babel {};",
      'odd#1 100%/ünï.js': 'export class Odd { static Inner = class Inner {} }',
    };
    const names = [
      './whole',
      './named#Named',
      './built#Built',
      './babel',
      './odd#1 100%/ünï#Odd.Inner',
      'node:events#EventEmitter',
    ];
    const bindings = Object.fromEntries(
      [false, true].flatMap((lazy) =>
        names.map((name, index) => [`t${index}${lazy}`, { class: name, lazy, tags: 'all' }]),
      ),
    );
    const app = project({ ...modules, 'castlist.json': { bindings } }).link('castlist');
    const code = "console.log((await c.getAllAsync('all')).map((it) => it.constructor.name).join(' '))";
    expect(await run(app, code)).toBe(Array(2).fill('Whole Named Built Babel Inner EventEmitter').join(' '));
  });
});

describe("users' text", () => {
  const texts = [
    "'",
    '"',
    '`',
    '\\',
    '*/',
    '\n',
    '\r',
    '\u2028',
    '</script>',
    '\0',
    '\ud800',
    "');process.exit(9);('",
    '😀',
  ];
  const tokens = [
    'class',
    'new',
    'await',
    'wiring',
    'scope',
    'at',
    'Holder',
    '__proto__',
    'constructor',
    '1st',
    'a.b',
    'a-b',
    'aB',
    'a:b',
    '$',
    '-',
    '馬',
    'undefined',
    'Promise',
    'error',
  ];
  const data = JSON.parse(`{ "__proto__": { "x": 1 }, ${texts.map((it) => `${JSON.stringify(it)}: 1`).join()} }`);
  const bindings = Object.fromEntries([
    ...tokens.map((token) => [token, { value: token, tags: [token] }]),
    [
      'all',
      {
        class: './a#Holder',
        args: [...tokens.map((it) => `@${it}`), ...texts, data, ...texts.map((it) => `${it}$\${x}\${V:-${it}}`)],
      },
    ],
    ['pick', { select: "${PICK:-it's}", cases: { "it's": { value: 1 }, '*/\u2028': { value: 2 } } }],
  ]);
  const files = {
    'a.js': holder,
    'a.d.ts': 'export class Holder { constructor(...args: unknown[]); }',
    'castlist.json': { bindings },
  };

  test('stays text in JavaScript', async () => {
    const code = "console.log(JSON.stringify([c.get('all').args, c.get('pick'), c.getAll('__proto__')]))";
    const args = [...tokens, ...texts, data, ...texts.map((it) => `${it}\${x}${it}`)];
    expect(await run(project(files).link('castlist'), code)).toBe(JSON.stringify([args, 1, ['__proto__']]));
  });

  matrixTest('stays text in TypeScript, and in the type check', async () => {
    const app = typedProject(files);
    expect((await app.check('--types')).problems).toEqual([]);
    expect(await app.cli(['compile', '--out', 'wiring.ts'])).toMatchObject({ status: 0 });
    expect(await app.tsc()).toMatchObject({ status: 0, stdout: '' });
  });

  test("stays in its comment when it is a file's name", async () => {
    const config = "x\u2028process.exit(9)'.yaml";
    const app = project({ [config]: 'bindings: { a: { value: 1 } }' }).link('castlist');
    expect(await run(app, "console.log(c.get('a'))", { flags: ['--config', config] })).toBe('1');
  });
});
