import { beforeAll, describe, expect, test } from '@jest/globals';
import { project } from '../support/project.js';
import { typedProject } from '../support/typed.js';

describe('--only', () => {
  const app = project({
    'app.js': 'export class App { run() { console.log("ran"); } }\nexport class Db {}',
    'reports.js': 'console.error("reports was imported");\nexport class Reports {}',
    'castlist.yaml': `
      bindings:
        request: { input: true }
        app: { class: ./app#App, args: ['@db'] }
        db: ./app#Db
        reports: { class: ./reports#Reports, args: ['\${KEY}', '@request'], tags: [job] }`,
  }).link('castlist');
  const tokensOf = async (...flags) =>
    JSON.parse((await app.cli(['list', '--json', ...flags])).stdout).bindings.map(({ token }) => token);

  test('runs, checks and draws a part', async () => {
    expect(await app.cli(['run', 'app', '--only', 'app'])).toMatchObject({ status: 0, stdout: 'ran\n', stderr: '' });
    expect(await app.cli(['check', '--only', 'app'])).toMatchObject({ stdout: 'No problems. Checked base.\n' });
    const { stdout, stderr } = await app.cli(['graph', '--only', 'app']);
    expect(stdout).toContain('db');
    expect(stdout + stderr).not.toContain('reports');
  });

  test('lists a part, or the rest, and may be repeated', async () => {
    expect(await tokensOf('--only', 'db', '--only', '@all(job)')).toEqual(['request', 'db', 'reports']);
    expect(await tokensOf('--unused', '--only', 'app')).toEqual(['request', 'reports']);
    expect(await app.cli(['list', '--unused'])).toMatchObject({ status: 2, stderr: expect.stringContaining('--only') });
  });

  test('compiles a module that imports nothing else, and whose types take the other inputs', async () => {
    expect(await app.cli(['compile', '--only', 'app', '--out', 'wiring.ts'])).toMatchObject({ status: 0 });
    expect(app.read('wiring.ts')).not.toContain('./reports');
    expect(app.read('wiring.ts')).toContain('request?: unknown;');
  });
});

test('a part with cases and a when is proven, and compiles to TypeScript that holds', async () => {
  const app = typedProject({
    'app.ts': `export class Pool { constructor(readonly url: string) {} }
      export class Smtp { constructor(readonly pool: Pool, readonly spare?: Pool) {} }
      export class Outbox {}`,
    'main.ts': `import { createContainer } from './wiring.js';
      (await createContainer()).createScope({ request: {} }).get('mailer');`,
    'castlist.yaml': `
      bindings:
        request: { input: true }
        mistyped: { class: ./app#Pool, args: [1] }
        pool: { select: '\${POOL}', cases: { a: { class: ./app#Pool, args: [a] }, b: { alias: backup } } }
        backup: { class: ./app#Pool, args: [b] }
        spare: { class: ./app#Pool, args: [c], when: '\${SPARE}' }
        mailer:
          select: '\${MAIL}'
          cases: { outbox: ./app#Outbox, smtp: { class: ./app#Smtp, args: ['@pool', '@optional(spare)'] } }`,
  });
  expect(await app.cli(['check', '--types', '--only', 'mailer'])).toMatchObject({ status: 0 });
  expect(await app.cli(['compile', '--no-import', '--only', 'mailer', '--out', 'wiring.ts'])).toMatchObject({
    status: 0,
  });
  expect(await app.tsc()).toMatchObject({ status: 0, stdout: '' });
});

describe('run --timings and --trace', () => {
  const SECRET = 'postgres://ann:hunter2@db';
  const waiters = Array.from(
    { length: 70 },
    (_, index) => `  user${index}: { class: ./app#User, args: ['@db'], init: init }`,
  );
  // The modules move the clock themselves, so the figures do not depend on the speed of the machine.
  const app = project({
    'clock.js': `const now = performance.now.bind(performance);
      let skipped = 0;
      performance.now = () => now() + skipped;
      export const spend = (seconds) => void (skipped += seconds * 1000);`,
    'heavy.js': `import { spend } from './clock.js';\nspend(1000);\nexport class Heavy {}`,
    'app.js': `import { spend } from './clock.js';
      export const connect = () => new Promise((resolve) => setTimeout(() => resolve({ spent: spend(3000) }), 20));
      export class User { async init() {} run() { console.log('ran'); } }
      export class Blocker { constructor() { spend(500); } }
      export const brief = () => new Promise((resolve) => setTimeout(() => resolve({})));`,
    'castlist.yaml': `defaults: { scope: singleton }\nbindings:
  heavy: ./heavy#Heavy
  brief: { factory: ./app#brief }
  blocker: ./app#Blocker
  socket: { factory: ./app#connect, args: ['\${DB_URL}'], scope: transient }
  db: { class: ./app#User, args: ['@socket'] }\n${waiters.join('\n')}`,
  });
  let result;
  beforeAll(async () => {
    result = await app.cli(['run', 'user0', '--timings', '--trace', 'out/trace.json'], { DB_URL: SECRET });
  });

  test('name the slow import and the slow steps, and not what waited for them', () => {
    expect(result).toMatchObject({ status: 0, stdout: 'ran\n' });
    expect(result.stderr).toMatch(/^ {2}reading .* m?s {2}[·█]{30}$/m);
    expect(result.stderr).toMatch(/^ {2}import +heavy\.js +100\d\.\d\d s {2}█{7}·+$/m);
    expect(result.stderr).toMatch(/^ {2}build +blocker +50\d\.\d\d s/m);
    expect(result.stderr).toMatch(/^ {2}build +socket +3\d{3}\.\d\d s {2}·+█{19,}·*$/m);
    expect(result.stderr).toMatch(/^The start waited for socket \(\S+ s\) -> db -> user\d+$/m);
    expect(result.stderr.match(/user\d+|brief/g)).toHaveLength(1);
  });

  test('write complete events, which do not overlap on one thread', () => {
    const events = JSON.parse(app.read('out/trace.json')).traceEvents.filter(({ ph }) => ph === 'X');
    expect(events.map(({ name }) => name)).toEqual(expect.arrayContaining(['import heavy.js', 'init user69.init()']));
    expect(events.find(({ name }) => name === 'build socket').dur).toBeGreaterThan(3e9);
    const ends = new Map();
    for (const { ts, dur, pid, tid } of events) {
      expect([ts, dur, pid, tid].every((it) => Number.isInteger(it) && it >= 0)).toBe(true);
      expect(ts).toBeGreaterThanOrEqual(ends.get(tid) ?? 0);
      ends.set(tid, ts + dur);
    }
  });

  test('show no value of a variable', () => {
    expect(result.stderr + app.read('out/trace.json')).not.toContain('hunter2');
  });

  test('report a trace that cannot be written', async () => {
    const { status, stderr } = await app.cli(['run', 'heavy', '--only', 'heavy', '--trace', 'app.js/trace.json']);
    expect([status, stderr]).toEqual([1, expect.stringContaining('cannot be written')]);
  });
});
