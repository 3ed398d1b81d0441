// Builds dist/. With --no-types it skips the declarations, which take most of the time.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { buildCommonJs } from './build/commonjs.js';
import { buildModules } from './build/modules.js';
import { writeNotices } from './build/notices.js';
import { buildPage } from './build/page.js';

process.chdir(join(import.meta.dirname, '..'));
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = readdirSync('packages/castlist').map((file) => basename(file, '.ts'));

rmSync('dist', { recursive: true, force: true });

const { chunks, inlined } = await buildModules(
  {
    ...Object.fromEntries(entries.map((name) => [name, `packages/castlist/${name}.ts`])),
    cli: 'packages/cli/main.ts',
    'compile-once': 'packages/cli/watch/compile-once.ts',
  },
  { VERSION: JSON.stringify(manifest.version), PAGE: JSON.stringify(await buildPage()) },
);
writeNotices(inlined, 'dist/esm/THIRD-PARTY-NOTICES.txt');
// packages/loader/host/runners.ts says why this is shipped as TypeScript.
writeFileSync('dist/vitest-bridge.mts', 'export const load = (it: string) => import(/* @vite-ignore */ it);\n');

const bundled = await buildCommonJs(entries, chunks, Object.keys(manifest.dependencies));
writeNotices([...inlined, ...bundled], 'dist/cjs/THIRD-PARTY-NOTICES.txt');

if (!process.argv.includes('--no-types')) await (await import('./build/types.js')).buildTypes(entries);
