// How much room castlist takes: packed, installed with its dependencies, and in the bundle of a compiled module.
// Usage: npm run bench:size
import { execSync } from 'node:child_process';
import { lstatSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { compiled } from './contenders/castlist.js';
import { writePrograms } from './programs.js';
import { rows } from './rows.js';
import { table } from './tables.js';
import { emptyProject, ROOT, workspace } from './workspace.js';

const megabytes = (bytes) => `${(bytes / 1e6).toFixed(2)} MB`;
const npm = (command, cwd) => execSync(`npm ${command} --ignore-scripts --loglevel=error`, { cwd, encoding: 'utf8' });

/** The bytes of the files, whatever the disk's block size. */
function sizeOf(folder) {
  const all = readdirSync(folder, { recursive: true }).map((path) => lstatSync(join(folder, path)));
  return all.reduce((sum, it) => sum + (it.isFile() ? it.size : 0), 0);
}

function installed() {
  const folder = emptyProject();
  const [{ filename, size }] = JSON.parse(npm(`pack --json --pack-destination "${folder}"`, ROOT));
  npm(`install ./${filename} --prefer-offline --no-audit --no-fund`, folder);
  const paths = Object.keys(JSON.parse(readFileSync(join(folder, 'node_modules/.package-lock.json'))).packages);
  const sizes = paths.map((path) => [path.replace('node_modules/', ''), sizeOf(join(folder, path))]);
  const largest = sizes.filter(([name]) => name !== 'castlist').sort((a, b) => b[1] - a[1]);
  return [
    ['The tarball', megabytes(size)],
    ['Installed, castlist alone', megabytes(sizeOf(join(folder, 'node_modules/castlist')))],
    [`Installed, with its ${largest.length} dependencies`, megabytes(sizeOf(join(folder, 'node_modules')))],
    ...largest.slice(0, 4).map(([name, bytes]) => [`of which ${name}`, megabytes(bytes)]),
  ];
}

/** Bundles the names that a compiled module imports from castlist/runtime, and nothing of the module itself. */
function runtime() {
  const [{ folder }] = writePrograms(workspace({}), rows.async, [compiled]);
  const [imported] = /\{[^}]*\} from ['"]castlist\/runtime['"]/.exec(readFileSync(join(folder, 'wiring.js'), 'utf8'));
  const stdin = { contents: `export ${imported};`, resolveDir: folder };
  const [{ contents }] = buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles;
  const bytes = `${gzipSync(contents).length.toLocaleString('en-US')} bytes`;
  return ['What a compiled module takes from castlist/runtime, minified and gzipped', bytes];
}

console.log(table(['What', 'Size'], [...installed(), runtime()]));
