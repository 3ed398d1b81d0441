// A project outside the checkout, in which a recipe of the manual is run as a user would type it.
import assert from 'node:assert/strict';
import { copyFileSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { emptyFolder, repository, start, succeed, tarball, write } from '../../support/packed.js';

const MANUAL = 'docs/toolchains.md';

const caches = emptyFolder();

/** The tools of this folder come first. None of them reports home, looks for updates or keeps anything afterwards. */
export const environment = {
  PATH: [join(import.meta.dirname, '../node_modules/.bin'), process.env.PATH].join(delimiter),
  DO_NOT_TRACK: '1',
  BUN_INSTALL_CACHE_DIR: join(caches, 'bun'),
  BUN_RUNTIME_TRANSPILER_CACHE_PATH: '0',
  DENO_DIR: join(caches, 'deno'),
  DENO_NO_UPDATE_CHECK: '1',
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
export function recipe(heading, language = 'sh') {
  const sections = readFileSync(join(repository, MANUAL), 'utf8').split(/^#{2,} /m);
  const section = sections.find((it) => it.startsWith(`${heading}\n`)) ?? '';
  const blocks = [...section.matchAll(/^```(\w+)\n(.*?)^```/gms)].filter((it) => it[1] === language);
  assert.ok(blocks.length, `${MANUAL} has no ${language} under "${heading}"`);
  return blocks.map((it) => it[2]);
}

/** A new project that holds `files` and the packed package, as castlist.tgz. */
export function project(files) {
  const folder = write(emptyFolder(), files);
  copyFileSync(tarball, join(folder, 'castlist.tgz'));
  return folder;
}

/** Runs commands that must all succeed, and gives their standard output. */
export const shell = (script, folder, more) => succeed('sh', ['-ec', script], folder, { ...environment, ...more });

/** Starts a server, and waits until it prints its address on loopback. It is ended with the test `t` at the latest. */
export async function serve(t, command, folder, more) {
  const { child, result, done } = start('sh', ['-c', `exec ${command}`], folder, { ...environment, ...more });
  t.after(() => child.kill());
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', () => {
      const address = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec(result.stdout);
      if (address) resolve(address[0]);
    });
    done.then(({ output }) => reject(new Error(`The server ended early:\n${output}`)), reject);
  });
  return { url, done };
}
