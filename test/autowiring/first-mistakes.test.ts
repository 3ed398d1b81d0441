import { describe, expect, test } from '@jest/globals';
import { check } from 'castlist';
import { autowired, build } from '../support/autowired.js';
import { failure, project } from '../support/project.js';

const sources = {
  'node_modules/web/package.json': '{ "name": "web", "types": "index.d.ts" }',
  'node_modules/web/index.d.ts': 'export interface WebRequest { id: string }',
  'log.ts': `import type { Current } from 'castlist';
    import type { WebRequest } from 'web';
    export interface Settings { level: number }
    export class Logger { constructor(public current: Current<WebRequest>) {} }
    export class Levels { constructor(public settings: Settings) {} }`,
  'db.ts': `export class Pool { async begin(): Promise<Tx> { return new Tx(this); } }
    export class Tx { constructor(public pool: Pool) {} }
    export class Repo { constructor(public tx: Tx) {} }`,
  'notes.ts': `export class ConsoleMailer {}
    export class Sweep { constructor(public mailer: ConsoleMailer) {} run(): Promise<void> { return new Promise(() => {}); } }
    export interface Deps { mailer: ConsoleMailer; maxLength: number }
    export function makeNotes({ mailer, maxLength }: Deps): object { return { mailer, maxLength }; }`,
};
const app = autowired(sources);
/** The first of `lines` is line 4. */
const config = (...lines) =>
  `defaults: { autowire: true }\nscan: [log.ts, db.ts, notes.ts]\nbindings:\n${lines.map((it) => `  ${it}\n`).join('')}`;

describe('a binding with no type', () => {
  test.each([
    ['logger: {}', 'request', 'input: true', 'web#WebRequest'],
    ['levels: {}', 'settings', 'value: { level: 1 }', './log#Settings'],
  ])('for %s, the hint leads with the line that mends it', async (user, token, source, type) => {
    const [{ hint }] = await app.problems(config(user, 'port: { value: 1 }', `${token}: { ${source} }`));
    expect(hint.split('\n')[0]).toContain(`${token}: { implements: ${type} }`);
    await app.open(config(user, `${token}: { ${source}, implements: ${type} }`));
  });

  test('an unrelated value is not offered', async () => {
    const [{ hint }] = await app.problems(config('levels: {}', 'port: { value: 1 }'));
    expect(hint).not.toContain('port: {');
  });
});

describe('a problem about a scanned class is at the line of its token', () => {
  test('captive', async () => {
    const problems = await app.problems(config('consoleMailer: { scope: scoped }', 'sweep: { scope: singleton }'));
    expect(problems).toMatchObject([{ code: 'captive', line: 5 }]);
  });

  test('timeout', async () => {
    const container = await app.open(config('sweep: { scope: singleton, init: run }'));
    expect((await failure(container.start({ timeout: 5 }))).problems[0]).toMatchObject({ code: 'timeout', line: 4 });
  });

  test('list', async () => {
    const file = app.config(config('sweep: { scope: singleton }'));
    const { stdout } = await app.cli(['list', '--config', file]);
    expect(stdout).toMatch(/^sweep .*yaml:4/m);
    expect(stdout).toMatch(/^consoleMailer .*yaml:2/m);
  });
});

describe('suggestions', () => {
  test.each([
    ['notes: { factory: ./notes#makeNotes, args: { maxLen: 20 } }', {}, 'maxLength'],
    ["tx: { factory: '@pool.begin' }", {}, '@pool#begin'],
    ['sweep: {}', { overrides: { mailer: {} } }, 'consoleMailer'],
  ])('%s %j', async (line, options, meant) => {
    const [{ hint }] = await app.problems(config(line), options);
    expect(hint).toContain(`Did you mean ${meant}?`);
  });

  test('args by name, in a build with no declarations', async () => {
    const bare = project({
      'notes.js': build(sources)['notes.js'],
      'castlist.yaml': 'bindings:\n  notes: { factory: ./notes#makeNotes, args: { maxLength: 20 } }',
    });
    const [{ message, hint }] = (await failure(bare.container({ config: 'castlist.yaml' }))).problems;
    expect(message).toContain('neither a .ts source nor a .d.ts');
    expect(hint).toContain('"declaration": true');
  });
});

describe('a scanned class that a method of its own dependency returns', () => {
  const notesOf = async (...lines) => {
    const { problems, notes } = await check({ config: app.path(app.config(config(...lines))) });
    expect(problems).toEqual([]);
    return notes.map(({ message }) => message);
  };

  test('is a doubt', async () => {
    expect(await notesOf('repo: {}')).toEqual([expect.stringContaining("the factory '@pool#begin'")]);
  });

  test.each([
    [['repo: {}', "tx: { factory: '@pool#begin' }"]],
    [['repo: {}', 'tx: {}']],
    [["repo: { args: { tx: '@auto()' } }"]],
  ])('is settled by %j', async (lines) => {
    expect(await notesOf(...lines)).toEqual([]);
  });
});
