// For the suites that run under `node --test`: the packed package, and folders outside the checkout to try it in.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { succeed } from './programs.js';

export * from './programs.js';

export const repository = join(import.meta.dirname, '../..');

const top = realpathSync(mkdtempSync(join(tmpdir(), 'castlist-packed-')));
process.on('exit', () => rmSync(top, { recursive: true, force: true }));

export function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
}

export const emptyFolder = () => mkdtempSync(join(top, 'empty-'));

export const install = (what, folder, ...flags) =>
  succeed('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...flags, what], folder);

const packing = await succeed('npm', ['pack', '--ignore-scripts', '--pack-destination', top], repository);
export const tarball = join(top, packing.trim().split('\n').at(-1));
