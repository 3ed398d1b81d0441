import { readFileSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { transform } from 'esbuild';
import { rollup } from 'rollup';
import { inlinePackages } from './inline.js';

const INDEX = resolve('packages/castlist/index.ts');

/** A pattern with `\p{...}` costs a fifth of a millisecond as it is parsed, run or not. This has it made when it is reached. */
const supported = { 'regexp-sticky-and-unicode-flags': false };

const typeScript = (options) => ({
  name: 'typescript',
  resolveId: (id, importer) =>
    importer && (id.startsWith('.') ? resolve(dirname(importer), id.replace(/js$/, 'ts')) : false),
  load: (id) =>
    transform(readFileSync(id, 'utf8'), { loader: 'ts', target: 'node20.19', supported, sourcefile: id, ...options }),
});

/** One letter beyond ASCII, as esbuild leaves in a pattern, makes Node decode the file and hold it at twice the size. */
const ascii = {
  name: 'ascii',
  renderChunk: (code) => code.replace(/[\x80-\uFFFF]/g, (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`),
};

/**
 * Each file costs a millisecond at start-up, so what is always loaded together shares one: the sources named here, and
 * what they import statically, unless an earlier chunk has it.
 */
const CHUNKS = {
  // Every format uses slips.ts, which must not bring the YAML parser with it.
  core: [INDEX, 'packages/providers/formats/slips.ts'],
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
    plugins: [inlinePackages(inlined), typeScript({ define }), ascii],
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
