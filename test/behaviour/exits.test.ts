// What only a real process shows: streams that must be flushed, and waits that would end it in silence.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { application, ways } from '../support/behaviour.js';
import { sample } from '../support/matrix.js';
import { signalTest } from '../support/platform.js';
import { cli, startNode, until } from '../support/project.js';

const config = `
defaults: { scope: singleton }
bindings:
  db: ./app#Db
  named: { factory: 'node:fs#createWriteStream', args: [named.log], dispose: end }
  unnamed: { factory: 'node:fs#createWriteStream', args: [unnamed.log] }
  file: { class: 'node:fs#WriteStream', args: [zipped.gz] }
  zipped: { factory: ./app#zip, args: ['@file'] }
  unread: node:stream#PassThrough
  out: { factory: ./app#stdout }
  app: { class: ./app#App, args: ['@out', ['@named', '@unnamed', '@zipped', '@unread']] }
  trouble:
    select: \${TROUBLE:-none}
    cases:
      none: { value: none }
      init: { class: ./app#Stuck, args: ['@db'], init: never }
      busy: { class: ./app#Stuck, args: ['@db'], init: forever }
      dispose: { class: ./app#Stuck, args: ['@db'], dispose: never }
      deadlock: { class: ./app#Stuck, args: ['@db'], init: askForUser }
  user: { class: ./parts#Holder, args: ['@trouble'] }
  other: { factory: ./app#other, args: ['\${bool:THROWS:-false}'] }
`;

const app = `
import { createGzip } from 'node:zlib';
export class Db { [Symbol.dispose]() { console.log('db closed'); } }
export class App {
  constructor(out, logs) { Object.assign(this, { out, logs }); }
  run() { for (const log of this.logs) for (let n = 0; n < 1000; n++) log.write('a line of some length, '.repeat(9) + '\\n'); }
}
export class Stuck {
  never() { return new Promise(() => {}); }
  forever() { console.log('waiting'); return new Promise(() => setInterval(() => {}, 1000)); }
  async askForUser() { await null; await globalThis.container.getAsync('user'); }
}
export const zip = (file) => { const gzip = createGzip(); gzip.pipe(file); return gzip; };
export const stdout = () => process.stdout;
export async function other(throws) { if (throws) throw new Error('no licence'); return {}; }`;

const files = { 'castlist.yaml': config, 'app.js': app };

function linesIn(project) {
  const zipped = gunzipSync(readFileSync(project.path('zipped.gz'))).toString();
  return [project.read('named.log'), project.read('unnamed.log'), zipped].map((it) => it.split('\n').length - 1);
}

describe.each(Object.keys(ways))('a process (%s)', (way) => {
  const project = application(files);
  beforeAll(() => ways[way](project));

  function run(script, env) {
    const main = `import { createContainer } from '${way === 'live' ? 'castlist' : './wiring.mjs'}';
      globalThis.container = await createContainer();
      (async () => { ${script} })().catch((error) => console.log(error.problems.map((it) => it.code + ' ' + it.token).join()));`;
    return project.write({ 'main.js': main }).node(['main.js'], env);
  }

  test('loses nothing that was written to a stream, and keeps standard output', async () => {
    const result = await run(`container.get('app').run();
      await container.dispose();
      console.log('still open', process.listenerCount('beforeExit'));
      process.exit();`);
    expect(result).toMatchObject({ status: 0, stdout: 'still open 0\n', stderr: '' });
    expect(linesIn(project)).toEqual([1000, 1000, 1000]);
  });

  test.each(
    sample([
      ['start', { TROUBLE: 'init', THROWS: 'true' }, 'db closed\nbuild-failed other,timeout trouble\n'],
      ['start', { TROUBLE: 'deadlock' }, 'db closed\ntimeout trouble\n'],
      ['getAsync', { TROUBLE: 'deadlock' }, 'timeout trouble\n'],
      ['dispose', { TROUBLE: 'dispose' }, 'db closed\ntimeout trouble\n'],
    ]),
  )('does not end in silence during %s, with %j', async (method, env, stdout) => {
    const script = {
      start: 'await container.start()',
      getAsync: `await container.getAsync('trouble')`,
      dispose: 'await container.start(); await container.dispose()',
    };
    expect(await run(script[method], env)).toMatchObject({ stdout, stderr: '' });
  });
});

describe('castlist run', () => {
  const project = application(files);

  test('loses nothing that was written to a stream', async () => {
    expect(await project.cli(['run', 'app'])).toMatchObject({ status: 0, stderr: '' });
    expect(linesIn(project)).toEqual([1000, 1000, 1000]);
  });

  test.each([
    [[], { TROUBLE: 'init', THROWS: 'true' }, /no licence[^]*"trouble" is stuck/],
    [['--timeout', '50'], { TROUBLE: 'busy' }, /"trouble" is stuck: its forever\(\) .* 50 ms/],
    [['--timeout', '50'], { TROUBLE: 'dispose' }, /"trouble" is stuck: its never\(\) .* 50 ms/],
  ])('%j fails with %j, and disposes the rest', async (flags, env, message) => {
    const { status, stdout, stderr } = await project.cli(['run', 'app', ...flags], env);
    expect([status, stdout]).toEqual([1, expect.stringContaining('db closed')]);
    expect(stderr).toMatch(message);
  });

  signalTest('a signal ends a start that is stuck', async () => {
    const { child, output, done } = startNode([cli, 'run', 'app'], { cwd: project.folder, env: { TROUBLE: 'busy' } });
    await until(() => output.stdout.includes('waiting'));
    child.kill('SIGTERM');
    const { status, stdout, stderr } = await done;
    expect([status, stdout]).toEqual([1, 'waiting\ndb closed\n']);
    expect(stderr.match(/"trouble" is stuck/g)).toHaveLength(1);
  });
});
