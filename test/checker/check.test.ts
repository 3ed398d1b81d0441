import { describe, expect, test } from '@jest/globals';
import { check, configObject } from 'castlist';
import { sample } from '../support/matrix.js';
import { project } from '../support/project.js';

const classes = `
  console.log('loading');
  export class A { constructor() { throw new Error('built'); } }`;

describe('check', () => {
  const app = project({
    'a.js': classes,
    'castlist.yaml': `bindings:
      a: { class: ./a#A, scpoe: singleton }
      b: { class: ./a#A, args: ['@c'] }
      c: { class: ./a#A, args: ['@b'] }
      d: { select: '\${KIND}', cases: { one: ./a#A, two: ./a#Two } }
      e: { class: ./a#Lazy, lazy: true }`,
    'castlist.production.properties': 'c = ./a#A\nf = ./a#A\nf.args[0] = @nothing',
    'castlist.test.json': '{ "bindings": ',
  });
  const summary = ({ problems }) => problems.map(({ code, line, env }) => `${line} ${code} ${env}`);

  test('reports every kind of problem once, with the environments that it affects', async () => {
    const { status, stdout } = await app.cli(['check', '--json']);
    expect(status).toBe(1);
    expect(summary(JSON.parse(stdout))).toEqual([
      '2 unknown-key base,production,test',
      '3 cycle base,test',
      '5 export-not-found base,production,test',
      '6 export-not-found base,production,test',
      '3 unknown-token production',
      '1 syntax test',
    ]);
  });

  test('covers just the environment asked for', async () => {
    const { stdout } = await app.cli(['check', '--json', '--env', 'production']);
    expect(JSON.parse(stdout).problems.map(({ env }) => env)).toEqual(Array(4).fill('production'));
  });

  test('covers every overlay whatever CASTLIST_ENV says', async () => {
    const { stdout } = await app.cli(['check'], { CASTLIST_ENV: 'production' });
    expect(stdout).toContain('6 problems. Checked base, production, test.');
  });

  test('colours only where it is wanted', async () => {
    expect((await app.cli(['check'])).stdout).not.toContain('\x1b');
    expect((await app.cli(['check'], { FORCE_COLOR: '1' })).stdout).toContain('\x1b[31mcycle');
    expect((await app.cli(['check'], { FORCE_COLOR: '1', NO_COLOR: '1' })).stdout).not.toContain('\x1b');
  });

  test('annotates under GitHub Actions', async () => {
    const { stdout } = await app.cli(['check'], { GITHUB_ACTIONS: 'true' });
    expect(stdout.match(/^::error .*/gm)).toHaveLength(6);
    expect(stdout).toMatch(/^::error file=castlist.yaml,line=2,col=26,title=unknown-key::.*%0ADid you mean scope/m);
  });
});

describe('check, as a function', () => {
  const open = (config) => {
    const app = project({ 'a.js': 'export class A { constructor() { throw 1; } }', ...config });
    return check({ config: app.path('castlist.yaml') });
  };

  test('needs no variable, builds nothing, and lists what each environment reads', async () => {
    const result = await open({
      'castlist.yaml': `bindings:
        a: { class: ./a#A, scope: singleton, args: ['\${int:PORT:-80}'] }
        b: { select: '\${KIND}', cases: { x: { value: '\${file:KEY}' } } }`,
      'castlist.live.yaml': "bindings: { a: { args: ['${URL}'] }, b: { remove: true } }",
    });
    expect(result.problems).toEqual([]);
    expect(result.environments).toEqual([
      {
        name: 'base',
        variables: [
          { name: 'KEY', type: 'file', required: true, conditional: true },
          { name: 'KIND', type: 'text', required: true, conditional: false },
          { name: 'PORT', type: 'int', required: false, conditional: false },
        ],
      },
      { name: 'live', variables: [{ name: 'URL', type: 'text', required: true, conditional: false }] },
    ]);
  });

  test.each([
    ['one variable, whose cases never meet', 'SIDE', []],
    ['two variables', 'OTHER', ['cycle']],
  ])('looks for a cycle across the selects on %s', async (_, second, codes) => {
    const { problems } = await open({
      'castlist.yaml': `bindings:
        a: { select: '\${SIDE}', cases: { left: { alias: b }, right: ./a#A } }
        b: { select: '\${${second}}', cases: { left: ./a#A, right: { alias: a } } }`,
    });
    expect(problems.map(({ code }) => code)).toEqual(codes);
  });

  test('finds a cycle through one case whose accent two selects spell differently', async () => {
    const { problems } = await open({
      'castlist.yaml': `bindings:
        a: { select: '\${SIDE}', cases: { caf\u00e9: { alias: b }, bar: ./a#A } }
        b: { select: '\${SIDE}', cases: { cafe\u0301: { alias: a }, bar: ./a#A } }`,
    });
    expect(problems.map(({ code }) => code)).toEqual(['cycle']);
  });

  test('takes providers and overrides', async () => {
    const providers = [configObject({ bindings: { a: './no/such#A' } })];
    expect((await check({ providers })).problems).toMatchObject([{ code: 'module-not-found', env: 'base' }]);
    expect((await check({ providers, overrides: { a: 1 } })).problems).toEqual([]);
  });
});

test.each(sample(['check', 'check --json', 'list', 'graph --format html', 'compile --out w.js']))(
  '%s hides a variable that a failing module quotes',
  async (command) => {
    const app = project({
      'castlist.yaml': "bindings: { db: { class: ./db#Db, args: ['${DB_KEY}'] } }",
      'db.js': 'throw new Error(`bad key ${process.env.DB_KEY}`);',
    });
    const { stdout, stderr } = await app.cli(command.split(' '), { DB_KEY: 'tumbleweed-77' });
    expect(stdout + stderr).toContain('bad key ${DB_KEY}');
    expect(stdout + stderr).not.toContain('tumbleweed');
  },
);

test('implements means the type of its file, also one that is passed on, and never what a comment says', async () => {
  const app = project({
    'core.ts': 'export interface Mailer { send(): void }',
    'ports/Mailer.ts': "export type { Mailer } from '../core.js';\nexport interface Options { url: string }",
    'ports/time.ts': '// This has no export default.\nexport interface Clock { now(): number }',
    'castlist.yaml': `bindings:
      mailer: { input: true, implements: ports.Mailer }
      clock: { input: true, implements: ./ports/time }`,
  });
  expect(await app.cli(['types', '--out', 'services.ts'])).toMatchObject({ status: 0 });
  expect(app.read('services.ts')).toMatch(/mailer: Mailer;\s+clock: Clock;/);
});
