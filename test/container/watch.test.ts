import { mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { configFile } from 'castlist';
import { signalTest, unixTest } from '../support/platform.js';
import { cli, failure, project, startNode, until } from '../support/project.js';
import { closing, tracked } from '../support/tracked.js';

const bind = (value, token = 'word') => `bindings: { ${token}: { value: ${value} } }\n`;
/** Long enough for a watcher to have acted on a change. */
const aWhile = () => sleep(250);

async function watching(app, options) {
  const container = closing(await app.container({ config: 'castlist.yaml', ...options }));
  const events = [];
  const stop = container.watch({ onReload: (it) => events.push(it), onError: (it) => events.push(it.code) });
  const becomes = (value, token = 'word') => until(() => container.has(token) && container.get(token) === value);
  return { container, events, stop, becomes };
}

const changed = { added: [], changed: ['word'], removed: [] };

test('follows saves in place and by rename, again and again, with one reload each', async () => {
  const app = project({ 'castlist.yaml': bind(0) });
  const { events, becomes } = await watching(app);
  for (const n of [1, 2, 3, 4]) {
    app.write({ [n % 3 ? 'next.tmp' : 'castlist.yaml']: bind(n) });
    if (n % 3) renameSync(app.path('next.tmp'), app.path('castlist.yaml'));
    await becomes(n);
  }
  app.write({ 'notes.txt': '', 'other.yaml': '' });
  await aWhile();
  expect(events).toEqual(Array(4).fill(changed));
});

test.each([
  ['truncated', (app) => app.write({ 'parts/a.yaml': '' })],
  ['moved aside', (app) => renameSync(app.path('parts/a.yaml'), app.path('parts/a.yaml~'))],
])('waits for a file that is %s to be written', async (_, begin) => {
  const app = project({ 'castlist.yaml': 'imports: [parts/*.yaml]', 'parts/a.yaml': bind(0) });
  const { events, becomes } = await watching(app);
  begin(app);
  await aWhile();
  app.write({ 'parts/a.yaml': bind(1) });
  await becomes(1);
  await until(() => events.length);
  expect(events).toEqual([changed]);
});

test('drops a reading during which a save began', async () => {
  const app = project({ 'castlist.yaml': 'imports: [a.yaml]', 'a.yaml': bind(0) });
  let loads = 0;
  const truncating = { load: () => (++loads === 2 && app.write({ 'a.yaml': '' }), {}) };
  const { events } = await watching(app, { providers: [truncating] });
  app.write({ 'a.yaml': bind(1) });
  await until(() => loads === 2);
  await aWhile();
  app.write({ 'a.yaml': bind(2) });
  await until(() => events.length);
  expect(events).toEqual([changed]);
});

unixTest('follows a ConfigMap, whose files are links through a link that is swapped', async () => {
  const app = project();
  const publish = (n) => {
    app.write({ [`..${n}/castlist.yaml`]: 'imports: ["part*.yaml"]', [`..${n}/part.yaml`]: bind(n) });
    symlinkSync(`..${n}`, app.path('..data_tmp'));
    renameSync(app.path('..data_tmp'), app.path('..data'));
    rmSync(app.path(`..${n - 1}`), { recursive: true, force: true });
  };
  publish(1);
  for (const name of ['castlist.yaml', 'part.yaml']) symlinkSync(`..data/${name}`, app.path(name));
  const { events, becomes } = await watching(app);
  for (const n of [2, 3]) await (publish(n), becomes(n));
  await until(() => events.length > 1);
  expect(events).toEqual([changed, changed]);
});

test('follows new matches of a glob, in new folders too, their edits and their removal', async () => {
  const app = project({ 'castlist.yaml': 'imports: [plugins/*/castlist.*]' });
  const { container, becomes } = await watching(app);
  mkdirSync(app.path('plugins/fox'), { recursive: true });
  for (const n of [1, 2]) await (app.write({ 'plugins/fox/castlist.properties': `word.value = ${n}` }), becomes(n));
  rmSync(app.path('plugins'), { recursive: true });
  await until(() => !container.has('word'));
});

test('follows a glob that goes up, into a folder that does not exist yet', async () => {
  const app = project({ 'conf/castlist.yaml': "imports: ['../(plugins)/*/castlist.yaml']" });
  const { container, becomes } = await watching(app, { config: 'conf/castlist.yaml' });
  expect(container.has('word')).toBe(false);
  app.write({ '(plugins)/fox/castlist.yaml': bind(1) });
  await becomes(1);
});

test('follows an overlay that appears, and the imports that it brings', async () => {
  const app = project({ 'castlist.yaml': bind(0), 'more.yaml': bind(1, 'more') });
  const { becomes } = await watching(app, { env: 'eu', providers: [{ environments: ['eu'], load: () => ({}) }] });
  app.write({ 'castlist.eu.json': { imports: ['more.yaml'], bindings: { word: { value: 1 } } } });
  await becomes(1);
  app.write({ 'more.yaml': bind(2, 'more') });
  await becomes(2, 'more');
});

test('follows the files of every provider, and an edit made before the watch began', async () => {
  const app = project({ 'castlist.yaml': bind(0), 'local.yaml': '' });
  const container = closing(await app.container({ providers: [configFile(app.path('local.yaml'))] }));
  app.write({ 'local.yaml': bind(1) });
  container.watch();
  await until(() => container.get('word') === 1);
});

test('reports a broken edit once, serves the old wiring, and takes the mend', async () => {
  const app = project({ 'castlist.yaml': bind(0) });
  const { container, events, becomes } = await watching(app);
  app.write({ 'castlist.yaml': 'bindings: {' });
  await until(() => events.length);
  await aWhile();
  app.write({ 'castlist.yaml': 'imports: [later.yaml]' });
  await until(() => events.length > 1);
  expect([events, container.get('word')]).toEqual([['syntax', 'file-not-found'], 0]);
  app.write({ 'later.yaml': bind(1) });
  await becomes(1);
});

test('tells onError when the old wiring cannot be disposed', async () => {
  const app = project({ 'castlist.yaml': bind(0) });
  const provider = { load: () => ({ bindings: { db } }) };
  const db = tracked().single('stuck', '@word');
  const { container, events } = await watching(app, { providers: [provider] });
  await container.start();
  app.write({ 'castlist.yaml': bind(1) });
  await until(() => events.length > 1);
  expect(events).toEqual(['dispose-failed', changed]);
});

test('each watch stops alone, and none begins after dispose', async () => {
  const app = project({ 'castlist.yaml': bind(0) });
  const { container, events, stop, becomes } = await watching(app);
  const stopOther = container.watch();
  stop();
  stop();
  await (app.write({ 'castlist.yaml': bind(1) }), becomes(1));
  stopOther();
  app.write({ 'castlist.yaml': bind(2) });
  await aWhile();
  expect([events, container.get('word')]).toEqual([[], 1]);
  await container.dispose();
  expect((await failure(() => container.watch())).code).toBe('disposed');
});

test('outlives a callback that throws, and lets the process end on dispose', async () => {
  const app = project({
    'castlist.yaml': bind(0),
    'main.js': `
      import { writeFileSync } from 'node:fs';
      import { createContainer } from 'castlist';
      const container = await createContainer();
      const next = () => writeFileSync('castlist.yaml', 'bindings: { word: { value: ' + (container.get('word') + 1) + ' } }');
      container.watch({
        async onReload() {
          if (container.get('word') === 2) return container.dispose();
          next();
          throw new Error('careless');
        },
      });
      next();`,
  }).link('castlist');
  expect(await app.node(['main.js'])).toMatchObject({ status: 0, stderr: expect.stringContaining('careless') });
});

signalTest('run --watch calls the method after each reload, even one that came while it ran', async () => {
  const config = (word) => `app = ./app.js\napp.scope = singleton\napp.dispose = close\napp.args[0] = ${word}`;
  const app = project({
    'castlist.properties': config('one'),
    'app.js': `
      export default class {
        constructor(word) { this.word = word; }
        run() {
          console.log('run', this.word);
          if (this.word === 'two') return new Promise((resolve) => (this.end = () => setTimeout(resolve, 50)));
        }
        close() { console.log('close', this.word); this.end?.(); }
      }`,
  });
  const { child, output, done } = startNode([cli, 'run', 'app', '--watch'], { cwd: app.folder });
  try {
    for (const [awaited, word] of [
      ['run one', '@absent'],
      ['unknown-token', 'two'],
      ['run two', 'three'],
      ['run three'],
    ]) {
      await until(() => (output.stdout + output.stderr).includes(awaited));
      if (word) app.write({ 'castlist.properties': config(word) });
    }
  } finally {
    child.kill('SIGTERM');
  }
  expect(await done).toMatchObject({
    status: 0,
    stdout: 'run one\nclose one\nrun two\nclose two\nrun three\nclose three\n',
    stderr: expect.stringContaining('Reloaded: changed app'),
  });
});
