import { readFileSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { transform } from 'esbuild';
import { rollup } from 'rollup';
import { inlinePackages } from './inline.js';

const INDEX = resolve('packages/castlist/index.ts');

const typeScript = (options) => ({
  name: 'typescript',
  resolveId: (id, importer) =>
    importer && (id.startsWith('.') ? resolve(dirname(importer), id.replace(/js$/, 'ts')) : false),
  load: (id) => transform(readFileSync(id, 'utf8'), { loader: 'ts', target: 'node20.19', sourcefile: id, ...options }),
});

/**
 * The files of dist/esm that a usual start loads. Each holds the sources named here and what they import statically,
 * unless an earlier one has that. Left to itself, rollup makes twice as many files, and a start takes a third longer.
 */
const CHUNKS = {
  // Every format uses scalar-warnings.ts, which must not bring the YAML parser with it.
  core: [INDEX, 'packages/providers/formats/scalar-warnings.ts'],
  yaml: ['packages/providers/formats/yaml/yaml.ts'],
  // Autowiring is by far the commonest reason to read sources.
  autowiring: ['packages/autowiring/autowire.ts', 'packages/sources/sources.ts'],
};

function chunksOfModules(getModuleInfo) {
  const chunks = new Map();
  for (const [name, sources] of Object.entries(CHUNKS)) {
    const reached = new Set(sources.map((it) => resolve(it)));
    for (const id of reached) getModuleInfo(id).importedIds.forEach((it) => reached.add(it));
    for (const id of reached) if (!chunks.has(id)) chunks.set(id, name);
  }
  return chunks;
}

function chunker() {
  let chunks;
  return (id, { getModuleInfo }) => {
    if (id.startsWith(resolve('packages/runtime') + sep)) return 'runtime-core';
    return id === INDEX ? undefined : (chunks ??= chunksOfModules(getModuleInfo)).get(id);
  };
}

/** Writes dist/esm, and gives its `chunks` and the files of packages that are `inlined`. `input` has the source of each entry. */
export async function buildModules(input, define) {
  const inlined = [];
  const bundle = await rollup({
    input,
    plugins: [inlinePackages(inlined), typeScript({ define })],
    treeshake: { moduleSideEffects: 'no-external' },
    onwarn(warning) {
      throw new Error(warning.message);
    },
  });
  const { output } = await bundle.write({
    dir: 'dist/esm',
    manualChunks: chunker(),
    hoistTransitiveImports: false,
    minifyInternalExports: false,
  });
  return { chunks: output, inlined };
}
