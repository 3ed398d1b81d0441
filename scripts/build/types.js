import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';

const STAGE = 'dist/declarations';

/**
 * Containers are AsyncDisposable, whatever `lib` the user has. Before TypeScript 5.2 there is no such lib, so this
 * folder's manifest gives those versions a declaration of the symbols instead.
 */
const DISPOSABLE = {
  'package.json': JSON.stringify({
    type: 'commonjs',
    types: 'lib.d.ts',
    typesVersions: { '<5.2': { 'lib.d.ts': ['symbols.d.ts'] } },
  }),
  'lib.d.ts': '/// <reference lib="esnext.disposable" />\nexport {};\n',
  'symbols.d.ts': `declare global {
  interface SymbolConstructor {
    readonly dispose: unique symbol;
    readonly asyncDispose: unique symbol;
  }
}
export {};
`,
};

/**
 * inversify is an ES module. Its types serve CommonJS all the same, but only TypeScript 5.3 and later have a way to
 * say so. Under node10 resolution they cannot be found, and `container.inversify` is untyped.
 */
const portable = (code) =>
  `import './disposable';\n${code}`
    .replace(/^\/\/\/ <reference lib="esnext.disposable".*\n/gm, '')
    .replace(/^import (\{.*\}) from 'inversify';/gm, "// @ts-ignore\nimport type $1 from 'inversify';");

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
    // `npm run typecheck` does that.
    '--noCheck',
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
  for (const { fileName, code } of output) writeFileSync(`dist/cjs/${fileName}`, portable(code));
  mkdirSync('dist/cjs/disposable');
  for (const [name, text] of Object.entries(DISPOSABLE)) writeFileSync(`dist/cjs/disposable/${name}`, text);
  for (const { isEntry, name, code } of output) {
    // `export *` leaves a default export out, and the default of a CommonJS module is the whole module.
    const exports = ['*', ...(code.match(/(?<=^export \{.*)\w+ as default/m) ?? []).map((it) => `{ ${it} }`)];
    const lines = exports.map((it) => `export ${it} from '../cjs/${name}.js';\n`);
    if (isEntry) writeFileSync(`dist/esm/${name}.d.ts`, lines.join(''));
  }
}
