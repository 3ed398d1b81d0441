import { expect, test } from '@jest/globals';
import { farm, problemsOf } from '../support/farm.js';
import { cli, failure, project, startNode, until } from '../support/project.js';
import { typedProject } from '../support/typed.js';

test.each([
  ['{ class: ./actors#Horse, arguments: [1] }', 'Did you mean args?'],
  ['{ class: ./actors#Horse, init-method: open }', 'Did you mean init?'],
  ['{ useClass: ./actors#Horse }', 'Did you mean class?'],
  ["{ value: '${TITLE:hello}' }", 'as in ${TITLE:-hello}'],
  ["{ value: '${process.env.TITLE}' }", 'Write ${TITLE}.'],
  ["{ value: '@settings.title' }", 'write @settings#title'],
  ['ioredis', 'If it is a package, install it.'],
  ['mailer.create', 'Did you mean mailer#create?'],
  ['./src/pony', 'Did you mean ./pony?'],
  ['./pony#Shy', 'export it'],
  ['./pony#ready', 'export a function that returns it'],
])('the binding %s has the hint %s', async (binding, hint) => {
  const problems = await problemsOf({
    'castlist.yaml': `roots: [src]\nbindings:\n  settings: { value: {} }\n  it: ${binding}`,
    'src/actors.js': 'export class Horse {}',
    'src/pony.js': 'class Shy {}\nexport const ready = {};',
    'node_modules/mailer/index.js': '',
  });
  expect(problems.map((it) => it.hint)).toEqual([expect.stringContaining(hint)]);
});

test("another container's heading, and a short name of an environment, get a suggestion", async () => {
  const [, services] = await problemsOf({ 'castlist.yaml': 'parameters: {}\nservices: {}' });
  expect(services.hint).toContain('Did you mean bindings?');
  const [env] = await problemsOf({ 'castlist.yaml': '', 'castlist.production.yaml': '' }, { env: 'prod' });
  expect(env.hint).toContain('Did you mean production?');
});

test('the type check tells a missing @, and a function under class', async () => {
  const { problems } = await typedProject({
    'a.ts':
      'export class Db { open = 1 }\nexport class App { constructor(db: Db) {} }\nexport function make() { return 1; }',
    'castlist.yaml': 'bindings:\n  db: ./a#Db\n  app: { class: ./a#App, args: [db] }\n  made: ./a#make',
  }).check('--types');
  expect(problems.map(({ hint }) => hint)).toEqual(["For a service, write '@db'.", 'To call it, use the key factory.']);
});

test('a missing input is named as one', async () => {
  const container = await farm({ 'castlist.yaml': 'bindings: { req: { input: true } }' }).container();
  const { code, message } = await failure(() => container.createScope().get('req'));
  expect([code, message]).toEqual(['needs-scope', expect.stringContaining('"req" is an input that was not given')]);
});

test('a short value is hidden as a word, and not within other words', async () => {
  const container = await project({
    'castlist.yaml': "bindings: { db: { factory: ./a#open, args: ['${DB}'] } }",
    'a.js': 'export function open(name) { throw new Error(`${name}_db lacks the latest migration`); }',
  }).container({ variables: { DB: 'test' } });
  expect((await failure(() => container.get('db'))).message).toContain('${DB}_db lacks the latest migration');
});

test('a bad default is not blamed on its variable', async () => {
  const [{ message }] = await problemsOf({ 'castlist.yaml': "bindings: { a: { value: '${int:PORT:-http}' } }" });
  expect(message).toContain('the default of PORT, which is not a valid int');
});

test.each([
  [['run', 'app'], 'ok\n'],
  [['check'], 'No problems. Checked base.\n'],
])('for %j, a module has decorator metadata without importing it', async (args, stdout) => {
  const app = project({
    'castlist.yaml': 'bindings: { app: ./a#App }',
    'a.js': `export class App { run() { console.log(Reflect.getMetadata('mark', App)); } }
      Reflect.defineMetadata('mark', 'ok', App);`,
  });
  expect(await app.cli(args)).toMatchObject({ status: 0, stdout });
});

test('compile says so when the file is for another environment', async () => {
  const app = farm({ 'castlist.yaml': 'bindings: { a: ./actors#Horse }', 'castlist.live.yaml': '' });
  const compile = (...flags) => app.cli(['compile', '--out', 'wiring.js', ...flags]);
  expect((await compile('--env', 'live')).stdout).toBe('Wrote wiring.js for live.\n');
  expect(await compile('--check')).toMatchObject({ status: 1, stderr: expect.stringContaining('pass --env live') });
  expect((await compile()).stdout).toBe('Wrote wiring.js for base. It was for live.\n');
});

const server = {
  'castlist.yaml': 'bindings: { app: ./a#App }',
  'a.js': `import { createServer } from 'node:http';
    export class App {
      run() { return new Promise((listening) => createServer().listen(0, '127.0.0.1', listening)); }
      serve() { console.log('serving'); return new Promise(() => {}); }
    }`,
};

test('run says why a server stops', async () => {
  expect((await project(server).cli(['run', 'app'])).stderr).toContain('app.run has ended, so its server is stopped');
});

test('run --watch says that a method outlives a reload', async () => {
  const app = project(server);
  const { child, output, done } = startNode([cli, 'run', 'app', 'serve', '--watch'], { cwd: app.folder });
  await until(() => output.stdout.includes('serving'));
  app.write({ 'castlist.yaml': 'bindings: { app: ./a#App, b: { value: 1 } }' });
  await until(() => output.stderr.includes('still running'));
  child.kill();
  expect((await done).stderr).toMatch(/^Reloaded: added b\napp\.serve is still running/);
});

test('a reader may leave before the output ends', async () => {
  const { child, done } = startNode([cli, 'check'], { cwd: project(server).folder });
  child.stdout.destroy();
  expect(await done).toMatchObject({ status: 0, stderr: '' });
});

test('graph writes no text into an image', async () => {
  expect(await project(server).cli(['graph', '--out', 'wiring.svg'])).toMatchObject({ status: 1, stdout: '' });
});

test('init tells how to make tsc take its files', async () => {
  const app = project({ 'package.json': {}, 'tsconfig.json': { compilerOptions: { verbatimModuleSyntax: true } } });
  expect((await app.cli(['init'])).stdout).toContain('npm pkg set type=module');
});
