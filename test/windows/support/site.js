// The tests themselves run on the Windows build of Node. Each application is a folder in the site that wine.js has made.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { run, start, succeed, write } from '../../support/programs.js';

assert.equal(process.platform, 'win32', 'Run this through test/windows/wine.js.');

export { write };

const site = 'C:\\site';
export const cli = join(site, 'node_modules/castlist/dist/esm/cli.js');

/** Two tests at a time, and a limit, so that a process which hangs fails its test. */
export const SUITE = { concurrency: 2, timeout: 600_000 };

/** An ES module package that holds `files`, in a folder whose name a URL would have to escape. */
export const app = (files, name = 'My émigré ') =>
  write(mkdtempSync(join(site, name)), { 'package.json': { type: 'module' }, ...files });

export const folderOnOtherDrive = (files = {}) => write(mkdtempSync('D:\\other-'), files);

/** A path as VS Code spells it. */
export const withSmallDrive = (path) => path[0].toLowerCase() + path.slice(1);

export const read = (folder, name) => readFileSync(join(folder, name), 'utf8');

/** The standard output of a run of Node that must succeed. */
export const node = (args, folder, env) => succeed(process.execPath, args, folder, env);

/** The standard output of a command that must succeed. */
export const castlist = (args, folder, env) => node([cli, ...args], folder, env);

/** All the output of a command that must find problems. */
export async function refusal(args, folder) {
  const { status, output } = await run(process.execPath, [cli, ...args], folder);
  assert.equal(status, 1, output);
  return output;
}

/** Starts Node until the test `t` ends. The result waits for a pattern in what has been printed since the last match. */
export function background(t, args, folder) {
  const { child, result, done } = start(process.execPath, args, folder);
  t.after(() => (child.kill(), done));
  let seen = 0;
  return async function prints(pattern) {
    for (let tries = 0; tries < 2400 && child.exitCode === null; tries++) {
      if (pattern.test(result.output.slice(seen))) break;
      await setTimeout(50);
    }
    const rest = result.output.slice(seen);
    assert.match(rest, pattern);
    seen += rest.search(pattern) + pattern.exec(rest)[0].length;
  };
}

export const tsconfig = (options) => ({
  compilerOptions: { module: 'nodenext', target: 'es2022', strict: true, skipLibCheck: true, types: [], ...options },
});
