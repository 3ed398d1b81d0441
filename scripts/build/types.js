import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';

const STAGE = 'dist/declarations';

/** Containers are AsyncDisposable, whatever `lib` the user has. */
const BANNER = '/// <reference lib="esnext.disposable" />\n';

/** inversify is an ES module, whose types CommonJS may import only by saying so. */
const forCommonJs = (code) =>
  code.replace(
    /^import (\{.*\}) from 'inversify';/gm,
    "import type $1 from 'inversify' with { 'resolution-mode': 'import' };",
  );

/**
 * Writes the declarations that the entries reach, and no others. Those for ES modules pass on the ones
 * for CommonJS, since in a project of both kinds two copies would each declare `request.scope`.
 */
export async function buildTypes(entries) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = [
    '--noEmit',
    'false',
    '--declaration',
    '--emitDeclarationOnly',
    '--stripInternal',
    '--rootDir',
    'packages',
  ];
  execFileSync(process.execPath, [tsc, ...flags, '--outDir', STAGE], { stdio: 'inherit' });

  const bundle = await rollup({
    input: Object.fromEntries(entries.map((name) => [name, `${STAGE}/castlist/${name}.d.ts`])),
    external: (id) => !id.startsWith('.') && !id.startsWith(STAGE) && !isAbsolute(id),
    treeshake: { moduleSideEffects: (_, external) => !external },
    // It would warn of each type that is shared but not public. test/toolchains/types.test.js shows what users get.
    logLevel: 'silent',
    plugins: [dts()],
  });
  const { output } = await bundle.generate({
    chunkFileNames: 'shared.d.ts',
    hoistTransitiveImports: false,
    minifyInternalExports: false,
  });
  rmSync(STAGE, { recursive: true });
  for (const { fileName, code } of output) writeFileSync(`dist/cjs/${fileName}`, BANNER + forCommonJs(code));
  for (const { isEntry, name, code } of output) {
    // `export *` leaves a default export out, and the default of a CommonJS module is the whole module.
    const exports = ['*', ...(code.match(/(?<=^export \{.*)\w+ as default/m) ?? []).map((it) => `{ ${it} }`)];
    const lines = exports.map((it) => `export ${it} from '../cjs/${name}.js';\n`);
    if (isEntry) writeFileSync(`dist/esm/${name}.d.ts`, lines.join(''));
  }
}
