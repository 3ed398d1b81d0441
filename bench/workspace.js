import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..');
export const CLI = join(ROOT, 'dist/esm/cli.js');

// Extra certificates add the same 35 ms or so to each start of Node, which would flatter every ratio.
delete process.env.NODE_EXTRA_CA_CERTS;

export function write(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

const folders = [];
process.on('exit', () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A temporary project, which is removed at exit. */
export function emptyProject() {
  const folder = mkdtempSync(join(tmpdir(), 'castlist-bench-'));
  folders.push(folder);
  write(folder, { 'package.json': '{ "type": "module" }' });
  return folder;
}

/** One that has castlist. `packages` gives the folder of each other package, from the repository's root. */
export function workspace(packages) {
  const folder = emptyProject();
  for (const [name, path] of Object.entries({ castlist: '.', ...packages })) {
    mkdirSync(dirname(join(folder, 'node_modules', name)), { recursive: true });
    symlinkSync(join(ROOT, path), join(folder, 'node_modules', name), 'junction');
  }
  return folder;
}

/** Runs Node to its end, and gives its output and how long it took. It throws unless the exit status is `expected`. */
export function node(args, cwd, { env, expected = 0 } = {}) {
  const options = { cwd, encoding: 'utf8', maxBuffer: Infinity, env: { ...process.env, ...env } };
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  const ms = performance.now() - began;
  if (status !== expected) throw new Error(`node ${args.join(' ')} gave ${status} in ${cwd}\n${stdout}${stderr}`);
  return { ms, output: stdout + stderr, stdout };
}

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
