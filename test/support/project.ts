import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from '@jest/globals';
import { CastlistError, createContainer } from 'castlist';

export const repository = fileURLToPath(new URL('../..', import.meta.url));
export const cli = join(repository, 'dist/esm/cli.js');

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

// Extra certificates would double the time that Node takes to start, and no test needs them.
delete process.env.NODE_EXTRA_CA_CERTS;

/** Starts Node with `args`, free of the variables that would steer castlist. `done` gives its status and output. */
export function startNode(args, { cwd = repository, env = {} } = {}) {
  const steering = /^(CASTLIST_ENV|NODE_ENV|GITHUB_ACTIONS|GITHUB_WORKSPACE|FORCE_COLOR|NO_COLOR|JEST_WORKER_ID)$/;
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !steering.test(name)));
  const child = spawn(process.execPath, args, { cwd, env: { ...inherited, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (it) => (output[name] += it));
  const done = new Promise((resolve) => child.on('close', (status, signal) => resolve({ status, signal, ...output })));
  return { child, output, done };
}

/** An application in a folder of its own: an ES module package, unless `files` has another package.json. */
export function project(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'castlist-')));
  folders.push(folder);
  const path = (name = '') => join(folder, name);
  const it = {
    folder,
    path,
    read: (name) => readFileSync(path(name), 'utf8'),
    /** Writes files. An object that is not bytes is written as JSON. */
    write(more) {
      for (const [name, content] of Object.entries(more)) {
        mkdirSync(dirname(path(name)), { recursive: true });
        const raw = typeof content === 'string' || ArrayBuffer.isView(content);
        writeFileSync(path(name), raw ? content : JSON.stringify(content, null, 2));
      }
      return it;
    },
    /** Makes castlist, or packages that this repository has, importable from the application. */
    link(...names) {
      for (const name of names) {
        mkdirSync(dirname(path(`node_modules/${name}`)), { recursive: true });
        const target = name === 'castlist' ? repository : join(repository, 'node_modules', name);
        symlinkSync(target, path(`node_modules/${name}`), 'junction');
      }
      return it;
    },
    /** A container in this process. `config` is relative to the folder, and defaults to the first castlist.* file. */
    container({ config = Object.keys(files).find((name) => /^castlist\.\w+$/.test(name)), ...options } = {}) {
      return createContainer({ config: config && path(config), variables: {}, ...options });
    },
    node: (args, env) => startNode(args, { cwd: folder, env }).done,
    cli: (args, env) => it.node([cli, ...args], env),
  };
  return it.write({ 'package.json': { type: 'module' }, ...files });
}

/** The CastlistError that a function throws, or that a promise rejects with. */
export async function failure(work) {
  let error;
  try {
    await (typeof work === 'function' ? work() : work);
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(CastlistError);
  return error;
}

/** Waits until `condition` holds. The test's own time limit ends a wait in vain. */
export async function until(condition) {
  for (let tries = 0; !(await condition()); tries++) {
    if (tries > 6000) throw new Error(`Never came true: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}
