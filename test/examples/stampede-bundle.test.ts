import { expect, test } from '@jest/globals';
import { project } from '../support/project.js';
import { bundledStampede, CAST, stampedeOf } from '../support/stampede.js';

const runAlone = (code) =>
  project({ 'stampede.js': code }).node(['--disallow-code-generation-from-strings', 'stampede.js']);

test('the compiled stampede, bundled and minified, runs in a folder with no node_modules', async () => {
  const { code, inputs } = await bundledStampede();
  expect(await runAlone(code)).toMatchObject({ status: 0, stdout: stampedeOf(...CAST), stderr: '' });
  expect(inputs.filter((it) => /node_modules\/(?!castlist\/)/.test(it))).toEqual([]);
});

test('a bundle holds the actors of its environment and no others', async () => {
  const { code } = await bundledStampede('animated');
  expect((await runAlone(code)).stdout).toContain("I'm an animated Horse");
  expect(code).not.toContain("I'm a Horse");
});
