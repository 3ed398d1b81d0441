// A project outside the checkout, in which a recipe of the manual is run as a user would type it.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { emptyFolder, install, link, repository, start, succeed, tarball, write } from '../../support/packed.js';

const MANUAL = 'docs/hosts.md';

export const tool = (path) => join(import.meta.dirname, '../node_modules', path);

const caches = emptyFolder();

/** The tools of this folder come first. None of them reports home, looks for updates or keeps anything afterwards. */
export const environment = {
  PATH: [tool('.bin'), process.env.PATH].join(delimiter),
  DO_NOT_TRACK: '1',
  BUN_INSTALL_CACHE_DIR: join(caches, 'bun'),
  BUN_RUNTIME_TRANSPILER_CACHE_PATH: '0',
  DENO_DIR: join(caches, 'deno'),
  DENO_NO_UPDATE_CHECK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
  npm_config_update_notifier: 'false',
  pnpm_config_cache_dir: join(caches, 'pnpm-cache'),
  pnpm_config_store_dir: join(caches, 'pnpm'),
  pnpm_config_update_notifier: 'false',
  YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
  YARN_ENABLE_TELEMETRY: 'false',
  YARN_GLOBAL_FOLDER: join(caches, 'yarn'),
  // Yarn does not read npm's settings.
  YARN_NPM_REGISTRY_SERVER: (await succeed('npm', ['config', 'get', 'registry'], caches)).trim(),
};

/** The code blocks in `language` under a heading of the manual. */
export function recipe(heading, language = /^sh$/) {
  const sections = readFileSync(join(repository, MANUAL), 'utf8').split(/^#{2,} /m);
  const section = sections.find((it) => it.startsWith(`${heading}\n`)) ?? '';
  const blocks = [...section.matchAll(/^```(\w+)\n(.*?)^```/gms)].filter((it) => language.test(it[1]));
  assert.ok(blocks.length, `${MANUAL} has no ${language} under "${heading}"`);
  return blocks.map((it) => it[2]);
}

/** The files under a heading of the manual: each block that names its path in a comment on the first line. */
export function filesOf(heading) {
  const blocks = recipe(heading, /^(tsx?|yaml)$/);
  return Object.fromEntries(blocks.map((it) => /^(?:\/\/|#) (\S+)\n(.*)/s.exec(it).slice(1)));
}

/** A new project that holds `files` and the packed package, as castlist.tgz. */
export function project(files) {
  const folder = write(emptyFolder(), files);
  copyFileSync(tarball, join(folder, 'castlist.tgz'));
  return folder;
}

let site;

async function makeSite() {
  const folder = write(emptyFolder(), { 'package.json': {} });
  await install(tarball, folder);
  const { devDependencies } = JSON.parse(readFileSync(tool('../package.json'), 'utf8'));
  // Some have come with castlist.
  const names = Object.keys(devDependencies).filter((name) => !existsSync(join(folder, 'node_modules', name)));
  for (const name of names) link(tool(name), join(folder, 'node_modules', name));
  link(tool('next/dist/bin/next'), join(folder, 'node_modules/.bin/next'));
  return folder;
}

/** An ES module package that holds `files`, within a folder where the packed package and the frameworks are installed. */
export async function app(files) {
  const folder = mkdtempSync(join(await (site ??= makeSite()), 'app-'));
  return write(folder, { 'package.json': { type: 'module' }, ...files });
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return String(port);
}

export async function until(condition) {
  for (let tries = 0; !(await condition()); tries++) {
    assert.ok(tries < 3000, `Never came true: ${condition}`);
    await setTimeout(20);
  }
}

/** Runs commands that must all succeed, and gives their standard output. */
export const shell = (script, folder, more) => succeed('sh', ['-ec', script], folder, { ...environment, ...more });

/** Starts a command. It is ended with the test `t` at the latest, along with all that it has started. */
export function background(t, command, folder, more) {
  // A package manager may not pass a signal on, so the command leads a process group of its own.
  const started = start('setsid', ['sh', '-c', `exec ${command}`], folder, { ...environment, ...more });
  const { child, done } = started;
  t.after(() => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid);
    return done;
  });
  return started;
}

/** Starts a server in the background, and waits until it prints its address on loopback. */
export async function serve(t, command, folder, more) {
  const { child, result, done } = background(t, command, folder, more);
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', () => {
      const address = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec(result.stdout);
      if (address) resolve(address[0]);
    });
    done.then(({ output }) => reject(new Error(`The server ended early:\n${output}`)), reject);
  });
  return { url, done, child, result };
}
