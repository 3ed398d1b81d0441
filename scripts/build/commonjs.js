import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';

/** It exists only as an ES module, so the CommonJS copy holds it. */
const MODULE_ONLY = ['import-meta-resolve'];

/** Each chunk is converted on its own, so that the entries go on sharing one CastlistError. */
const keepChunksApart = {
  name: 'keep-chunks-apart',
  setup(it) {
    it.onResolve({ filter: /^\.\// }, ({ path, resolveDir, kind }) =>
      kind !== 'entry-point' && resolveDir === resolve('dist/esm') ? { path, external: true } : undefined,
    );
  },
};

/**
 * Converts `entries` of dist/esm, and the chunks that they lead to, and gives the paths of all that went in. Node itself
 * can require the ES modules: this copy is for hosts that cannot, such as Jest in its default mode.
 */
export async function buildCommonJs(entries, chunks, dependencies) {
  const needed = new Set(chunks.filter(({ isEntry, name }) => isEntry && entries.includes(name)));
  for (const { imports, dynamicImports } of needed) {
    for (const it of chunks) if ([...imports, ...dynamicImports].includes(it.fileName)) needed.add(it);
  }
  const { metafile } = await build({
    entryPoints: [...needed].map(({ fileName }) => `dist/esm/${fileName}`),
    bundle: true,
    platform: 'node',
    target: 'node20.19',
    logLevel: 'warning',
    metafile: true,
    outdir: 'dist/cjs',
    format: 'cjs',
    external: dependencies.filter((name) => !MODULE_ONLY.includes(name)),
    supported: { 'dynamic-import': false },
    define: {
      COMMONJS_BUILD: 'true',
      'import.meta.url': '__filename',
      'import.meta.jest': 'undefined',
      'import.meta.resolve': 'undefined',
    },
    plugins: [keepChunksApart],
  });
  writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
  return Object.keys(metafile.inputs);
}
