import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { app, background, cli, read, SUITE, withSmallDrive, write } from './support/site.js';

const saying = (word) => ({ 'wiring/word.yaml': `bindings: { word: { value: '${word}' } }` });
const files = {
  'castlist.yaml': "imports: [wiring/word.yaml]\nbindings: { app: { class: ./src/app#App, args: ['@word'] } }",
  ...saying('Hello'),
  'src/app.js': 'export class App { constructor(word) { this.word = word; } run() { console.log(this.word); } }',
};

describe('watching', SUITE, () => {
  test('run --watch reloads after an edit, also through a problem', async (t) => {
    const folder = app(files);
    const prints = background(t, [cli, 'run', 'app', '--watch'], withSmallDrive(folder));
    await prints(/Hello/);
    write(folder, saying('@nothing'));
    await prints(/word\.yaml:1:\d+ unknown-token/);
    write(folder, saying('Howdy'));
    await prints(/Howdy/);
  });

  test('compile --watch follows the config, and a module that a named one imports', async (t) => {
    const folder = app({ ...files, 'src/app.js': "export * from './inner.js';", 'src/inner.js': files['src/app.js'] });
    const prints = background(t, [cli, 'compile', '--watch', '--out', 'src\\wiring.js'], withSmallDrive(folder));
    await prints(/Wrote/);
    write(folder, saying('Howdy'));
    await prints(/Wrote/);
    assert.match(read(folder, 'src/wiring.js'), /Howdy/);
    write(folder, { 'src/inner.js': 'export class Other {}' });
    await prints(/export-not-found/);
  });
});
