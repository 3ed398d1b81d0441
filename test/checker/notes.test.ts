import { expect, test } from '@jest/globals';
import { check } from 'castlist';
import { farm } from '../support/farm.js';
import { cli, project, startNode } from '../support/project.js';

const base = `bindings:
  horse: { class: ./actors#Horse, scope: singleton, init: open, dispose: close }
  rider1: ./actors#Horse`;
const withOverlay = (bindings) => farm({ 'castlist.yaml': base, 'castlist.live.yaml': `bindings:\n  ${bindings}` });

test.each([
  ['hrose: ./actors#Pony', ['"hrose" is new, and nothing refers to it. Did you mean horse?']],
  ['horse: { class: ./actors#Pony, init: open }', [expect.stringContaining('loses dispose: close')]],
  ['horse: ./actors#Pony', [expect.stringContaining('loses init: open'), expect.stringContaining('loses dispose')]],
  ['horse: { class: ./actors#Pony, init: open, dispose: close }', []],
  ['horse: node:url#URLSearchParams', []],
  ['horse: { value: 1 }', []],
  ['rider2: ./actors#Pony', []],
  ['horses: ./actors#Pony\n  rider1: { args: ["@horses"] }', []],
  ['horses: ./actors#Pony\n  horse: { count: 2 }', []],
])('the overlay %j has the notes %j', async (bindings, messages) => {
  const { problems, notes } = await check({ config: withOverlay(bindings).path('castlist.yaml') });
  expect(problems).toEqual([]);
  expect(notes).toMatchObject(messages.map((message) => ({ message, line: 2, env: 'live' })));
});

test('a note is printed at its place, and does not fail the check', async () => {
  expect(await withOverlay('hrose: ./actors#Pony').cli(['check'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('castlist.live.yaml:2:3 note: "hrose" is new'),
  });
});

test('with --strict a note fails the check, as text and as JSON', async () => {
  const app = withOverlay('hrose: ./actors#Pony');
  expect(await app.cli(['check', '--strict'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/note: "hrose" is new.*\n {2}In: live\n[^]*1 note, which --strict does not allow/),
  });
  const { status, stdout } = await app.cli(['check', '--strict', '--json']);
  expect([status, JSON.parse(stdout)]).toMatchObject([1, { problems: [], notes: [{ token: 'hrose', env: 'live' }] }]);
  expect(await app.cli(['check', '--strict', '--env', 'base'])).toMatchObject({ status: 0 });
});

test('annotations name the file from the top of the workspace', async () => {
  const app = farm({
    'apps/api/castlist.yaml': 'bindings:\n  horse: { value: 1 }',
    'apps/api/castlist.live.yaml': "bindings:\n  hrose: { value: '@nothing' }",
  });
  const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: app.folder };
  const run = async (...flags) =>
    (await startNode([cli, 'check', ...flags], { cwd: app.path('apps/api'), env }).done).stdout;
  const stdout = await run();
  expect(stdout).toContain('::error file=apps/api/castlist.live.yaml,line=2,col=19,title=unknown-token::');
  expect(stdout).toContain('::warning file=apps/api/castlist.live.yaml,line=2,col=3,title=note::"hrose" is new');
  expect(await run('--strict')).toContain('::error file=apps/api/castlist.live.yaml,line=2,col=3,title=note::');
});

test('a misspelt NODE_ENV or CASTLIST_ENV is noted, unless something else chooses the environment', async () => {
  const app = project({ 'castlist.yaml': 'bindings: { a: { value: 1 } }', 'castlist.production.yaml': 'bindings: {}' });
  const notes = async (env, ...flags) => JSON.parse((await app.cli(['check', '--json', ...flags], env)).stdout).notes;
  expect(await notes({ NODE_ENV: 'prodution' })).toMatchObject([
    { file: 'castlist.yaml', message: expect.stringContaining('Did you mean production?') },
  ]);
  expect(await notes({ CASTLIST_ENV: 'prodution' })).toMatchObject([
    { file: 'castlist.yaml', message: expect.stringMatching(/^CASTLIST_ENV .* Did you mean production\?/) },
  ]);
  expect(await notes({ NODE_ENV: 'production' })).toEqual([]);
  expect(await notes({ NODE_ENV: 'prodution', CASTLIST_ENV: 'production' })).toEqual([]);
  expect(await notes({ NODE_ENV: 'prodution' }, '--env', 'base')).toEqual([]);
});
