import { rmSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { project, until } from '../support/project.js';
import { closing } from '../support/tracked.js';

const files = {
  'castlist.yaml': 'imports: [part.json]\nbindings: { own: { value: 0 }, word: { value: base } }',
  'part.json': '{ "bindings": { "part": { "value": 0 } } }',
  'castlist.live.properties': 'word.value = live',
};

async function emptyAndMend(name, text) {
  const app = project(files);
  const container = await app.container({ env: 'live' });
  const events = [];
  container.watch({ onReload: () => events.push('reload'), onError: (it) => events.push(it.problems?.[0] ?? it) });
  try {
    app.write({ [name]: text });
    await until(() => events.length);
    expect(['own', 'part', 'word'].map((it) => container.get(it))).toEqual([0, 0, 'live']);
    app.write({ [name]: files[name].replace(/0|live/, '1') });
    await until(() => events.length > 1);
    const refusal = { file: app.path(name), message: expect.stringContaining('has become empty') };
    expect(events).toMatchObject([refusal, 'reload']);
  } finally {
    await container.dispose();
  }
}

test('a watched file that stays empty keeps the old wiring, until it is saved again', async () => {
  await Promise.all([
    emptyAndMend('castlist.yaml', ''),
    emptyAndMend('part.json', '\n'),
    emptyAndMend('castlist.live.properties', '\uFEFF\r\n'),
  ]);
});

test('an overlay with just a comment is meant, and is applied', async () => {
  const app = project(files);
  const container = closing(await app.container({ env: 'live' }));
  container.watch();
  app.write({ 'castlist.live.properties': '# word.value = live' });
  await until(() => container.get('word') !== 'live');
  expect(container.get('word')).toBe('base');
});

test('a file that has gone and comes back empty is no better', async () => {
  const app = project(files);
  const container = closing(await app.container());
  const errors = [];
  container.watch({ onError: (it) => errors.push(it.code) });
  rmSync(app.path('part.json'));
  await until(() => errors.length);
  app.write({ 'part.json': '' });
  await until(() => errors.length > 1 || !container.has('part'));
  expect([errors, container.get('part')]).toEqual([['file-not-found', 'invalid-value'], 0]);
});
