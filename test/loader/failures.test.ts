import { beforeAll, describe, expect, test } from '@jest/globals';
import { forName } from 'castlist';
import { lookUp } from '../support/names.js';
import { failure, project } from '../support/project.js';

describe('each way of failing is told apart', () => {
  const app = project({
    'actors.js': `export class Horse { static Foal = class {}; } export class Buffalo {}
      export const count = 3, make = () => 1, nothing = undefined;
      export const trap = { get Door() { throw new Error('snap'); } };`,
    'actors.d.ts': 'export interface Actor {}',
    'declared.d.ts': 'export class Ghost {}',
    'farm/Cow.js': 'export class Cow {}',
    'farm/Goat.js': 'export class Goat {}',
    'farm/index.js': 'export class Cow {}',
    'throws.js': "throw new RangeError('boom');",
    'farm/Barn.js': 'export class Barn { static Door = class {}; } export class Door {}',
    'pen.js': 'export class Gate { static Latch = class {}; }',
    'pen/index.js': 'export class Gate {}',
    'yard.js': 'export class Gate { static Latch = class {}; }',
    'throws-null.js': 'throw null;',
    'bad-json.js': "JSON.parse('{');",
    'broken.js': 'export class {{',
    'needs-file.js': "import './gone.js';",
    'needs-package.cjs': "require('gone');",
    'needs-name.js': "import { Actor } from './actors.js';",
  }).link('castlist');

  // The name, its code, and what the message, the hint and the cause say between them.
  const cases: [string, string, RegExp][] = [
    ['./actrs#Horse', 'module-not-found', /Did you mean \.\/actors\? Tried actrs,/],
    ['./Actors#Horse', 'module-not-found', /Did you mean \.\/actors\? Letter case matters/],
    ['./Farm/goat', 'module-not-found', /Did you mean \.\/farm\/Goat\? Letter case matters/],
    ['Farm.Goat', 'module-not-found', /Did you mean farm\.Goat\? Letter case matters/],
    ['zoo.cats.Lion', 'module-not-found', /Tried zoo\/cats\/Lion, zoo\/cats, zoo,/],
    ['./declared#Ghost', 'module-not-found', /only a declaration file/],
    ['./declared.d.ts#Ghost', 'module-not-found', /only a declaration file/],
    ['C:\\nowhere\\actors#Horse', 'module-not-found', /the module C:\/nowhere\/actors, which does not exist/],
    ['./actors.Horse', 'module-not-found', /Did you mean \.\/actors#Horse\?/],
    ['./actors:Horse', 'module-not-found', /Did you mean \.\/actors#Horse\?/],
    ['actors/Horse', 'module-not-found', /Did you mean \.\/actors#Horse\?/],
    ['yard.Gate$Ltach', 'export-not-found', /no member of Gate.*Did you mean Latch\?/],
    ['./actors#Hrose', 'export-not-found', /Did you mean Horse\? It exports Buffalo, Horse, /],
    ['./actors#horse', 'export-not-found', /Did you mean Horse\?/],
    ['actors.Hrose', 'export-not-found', /Did you mean Horse\?/],
    ['farm.Gaot', 'export-not-found', /Did you mean farm\.Goat\?/],
    ['farm.goat', 'export-not-found', /Did you mean farm\.Goat\? Letter case matters/],
    ['./actors#Actor', 'export-not-found', /Actor is a type\..*does not exist at run time/],
    ['./actors#Horse.Fola', 'export-not-found', /no member of Horse.*Did you mean Foal\?/],
    ['./actors#Horse.call', 'export-not-found', /no member of Horse/],
    ['./actors#trap.toString', 'export-not-found', /no member of trap/],
    ['./actors#count.toFixed', 'export-not-found', /no member of count/],
    ['./actors', 'export-not-found', /no default export/],
    ['farm.Cow', 'ambiguous-name', /\.\/farm\/Cow\.js#Cow or \.\/farm\/index\.js#Cow/],
    ['farm.Barn.Door', 'ambiguous-name', /Barn\.js#Door or \.\/farm\/Barn\.js#Barn\.Door/],
    ['pen.Gate', 'ambiguous-name', /\.\/pen\.js#Gate or \.\/pen\/index\.js#Gate/],
    ['./actors#count', 'not-constructible', /a number, not a class/],
    ['./actors#nothing', 'not-constructible', /undefined, not a class/],
    ['./actors#make', 'not-constructible', /a function, not a class.*use the key factory/],
    ['./actors#Horse.constructor', 'not-allowed', /goes through constructor/],
    ['actors.Horse$prototype', 'not-allowed', /goes through prototype/],
    ['./actors#trap.__proto__', 'not-allowed', /goes through __proto__/],
    ['./throws', 'module-failed', /It threw.*RangeError: boom/],
    ['./throws-null', 'module-failed', /It threw/],
    ['./bad-json', 'module-failed', /It threw.*SyntaxError/],
    ['./actors#trap.Door', 'module-failed', /Error: snap/],
    ['./broken', 'module-failed', /does not parse.*SyntaxError/],
    ['./needs-file', 'module-failed', /one of its own imports does not.*gone\.js/],
    ['./needs-package', 'module-failed', /one of its own imports does not.*'gone'/],
    ['./needs-name', 'module-failed', /another module does not export.*'Actor'/],
    ['./${KIND}#Horse', 'invalid-value', /Variables are not expanded/],
    ['data:text/javascript,export default class {}', 'invalid-value', /is a URL/],
    ['', 'invalid-value', /empty/],
  ];
  let found;
  beforeAll(
    async () =>
      (found = await lookUp(
        app,
        cases.map(([name]) => name),
      )),
  );

  test.each(cases)('%j is %s', (name, code, words) => {
    const { message, hint, cause } = found[name];
    expect(found[name].code).toBe(code);
    expect(`${message} ${hint} ${cause}`.replaceAll('\n', ' ')).toMatch(words);
  });
});

test('all the names of a config are reported at once, each at its line, with the very cause', async () => {
  const app = project({
    'castlist.properties': 'a = ./gone\nb = ./actors#Hrose\nc.factory = ./actors#Horse\nd = ./throws\n',
    'actors.js': "export class Horse {} export const error = new Error('boom');",
    'throws.js': "import { error } from './actors.js'; throw error;",
  });
  const { problems } = await failure(app.container());
  expect(problems.map(({ token, line, code }) => [token, line, code])).toEqual([
    ['a', 1, 'module-not-found'],
    ['b', 2, 'export-not-found'],
    ['c', 3, 'not-constructible'],
    ['d', 4, 'module-failed'],
  ]);
  expect(problems[3].cause).toBe((await import(app.path('actors.js'))).error);
});

test.each([
  [{ alow: [] }, 'unknown-key'],
  [{ allow: 'src/**' }, 'invalid-value'],
  [{ importer: 'import' }, 'invalid-value'],
  [{ roots: [3] }, 'invalid-value'],
  [null, 'invalid-value'],
])('forName refuses the options %j', async (options, code) => {
  expect((await failure(forName('node:events', options as never))).code).toBe(code);
});

describe('a module that awaits the container that imports it', () => {
  const main = `import { createContainer } from 'castlist';
    export class Horse {}
    console.log((await (await createContainer()).getAsync('horse')).constructor.name);`;
  const run = (bindings, files = {}, script = 'main.js') =>
    project({ 'castlist.yaml': bindings, [script]: main, ...files })
      .link('castlist')
      .node([script]);

  test.each([
    ['itself', 'bindings: { horse: ./main#Horse }', 1],
    ['through another module', 'bindings: { horse: ./pony }', 1],
    ['lazily', 'bindings: { horse: { class: ./pony, lazy: true } }', 1],
    ['as a preload and then as a class', 'preload: [./main]\nbindings: { horse: ./pony }', 2],
  ])('is reported when it is named %s', async (_, bindings, count) => {
    const pony = "import { Horse } from './main.js'; export class Pony extends Horse {}";
    const { status, stderr } = await run(bindings, { 'pony.js': pony });
    expect(status).toBe(1);
    expect(stderr.match(/castlist\.yaml:\d+:\d+ module-failed: .* never finishes loading/g)).toHaveLength(count);
    expect(stderr).toContain('move the class to a module of its own');
  });

  test('is not imported only to rule out a second reading of a dotted name', async () => {
    const result = await run(
      'bindings: { horse: app.Pony }',
      { 'app/Pony.js': 'export class Pony {}' },
      'app/index.js',
    );
    expect(result).toMatchObject({ status: 0, stdout: 'Pony\n' });
  });
});

test('when esbuild cannot run, the hint says so and does not blame the module', async () => {
  const app = project({ 'castlist.yaml': 'bindings: { a: ./a#A }', 'a.ts': 'export class A { n: number = 1; }' });
  const hint = async (env) => JSON.parse((await app.cli(['check', '--json'], env)).stdout).problems[0].hint;
  // Node stands in for an esbuild that ends as soon as it starts.
  expect(await hint({ ESBUILD_BINARY_PATH: process.execPath, TSX_DISABLE_CACHE: '1' })).toMatch(/^esbuild.* crashed/);
  app.write({ 'a.ts': 'export class A {' });
  expect(await hint()).toContain('does not parse');
});
