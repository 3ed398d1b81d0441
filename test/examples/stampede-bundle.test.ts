import { gzipSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import { build } from 'esbuild';
import { project, repository } from '../support/project.js';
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

test('what compiled wiring takes from castlist/runtime does not grow past 12 kB, minified and gzipped', async () => {
  const stdin = { contents: "export { CompiledWiring } from 'castlist/runtime';", resolveDir: repository };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: 'esm', write: false });
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThanOrEqual(12_000);
});
