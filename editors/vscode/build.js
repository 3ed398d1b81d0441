// Bundles the extension with its client library, so that the .vsix needs no node_modules.
import { build } from 'esbuild';
import { writeNotices } from '../../scripts/build/notices.js';

const { metafile } = await build({
  entryPoints: ['extension.js'],
  outfile: 'dist/extension.cjs',
  bundle: true,
  platform: 'node',
  external: ['vscode'],
  metafile: true,
  logLevel: 'warning',
});
writeNotices(Object.keys(metafile.inputs), 'dist/THIRD-PARTY-NOTICES.txt');
