// For the suites that run under `node --test`: the packed package, and folders outside the checkout to try it in.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const repository = join(import.meta.dirname, '../..');

const top = realpathSync(mkdtempSync(join(tmpdir(), 'castlist-packed-')));
process.on('exit', () => rmSync(top, { recursive: true, force: true }));

/** Starts a program, free of the variables that steer castlist, Node, and an npm called from an npm script. */
export function start(program, args, cwd, more = {}) {
  const steering = /^(CASTLIST_ENV|NODE_ENV|NODE_OPTIONS|GITHUB_ACTIONS|FORCE_COLOR|npm_config_local_prefix)$/;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !steering.test(name)));
  const child = spawn(program, args, {
    cwd,
    env: { ...env, NO_COLOR: '1', ...more },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const result = { stdout: '', output: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (result.stdout += text));
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (result.output += text));
  const done = new Promise((resolve, reject) =>
    child.on('error', reject).on('close', (status) => resolve({ status, ...result })),
  );
  return { child, result, done };
}

export const run = (...call) => start(...call).done;

/** The standard output of a program that must succeed. */
export async function succeed(...call) {
  const { status, stdout, output } = await run(...call);
  assert.equal(status, 0, output);
  return stdout;
}

export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content, null, 2));
  }
  return folder;
}

export function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
}

export const emptyFolder = () => mkdtempSync(join(top, 'empty-'));

export const install = (what, folder) =>
  succeed('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', what], folder);

const packing = await succeed('npm', ['pack', '--ignore-scripts', '--pack-destination', top], repository);
export const tarball = join(top, packing.trim().split('\n').at(-1));
