import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { emptyFolder, install, nodes, repository, site, succeed, tarball, tool } from './support/site.js';

const installed = join(site, 'node_modules/castlist');

async function initAndRun(source) {
  const folder = emptyFolder();
  await install(source, folder);
  await succeed('npx', ['--no', 'castlist', 'init'], folder);
  assert.equal(await succeed('npx', ['--no', 'castlist', 'run', 'app'], folder), 'Hello, world.\n');
}

/** The working tree as a repository, so that changes are tested before they are committed. */
async function snapshot() {
  const folder = emptyFolder();
  const listed = await succeed('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], repository);
  for (const file of listed.split('\0').filter((it) => it && existsSync(join(repository, it)))) {
    cpSync(join(repository, file), join(folder, file), { verbatimSymlinks: true });
  }
  const settings = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], [...settings, 'commit', '--no-verify', '-m', 'Snapshot']]) {
    await succeed('git', args, folder);
  }
  return folder;
}

describe('the package', { concurrency: 2 }, () => {
  test('init and run work in an empty folder, from a git URL', async () =>
    initAndRun(`git+${pathToFileURL(await snapshot())}`));

  test('init and run work in an empty folder, from the tarball', () => initAndRun(tarball));

  test('publint finds nothing', () =>
    succeed(process.execPath, [tool('publint/src/cli.js'), '--strict', tarball], site));

  test('@arethetypeswrong/cli finds nothing', () =>
    succeed(process.execPath, [tool('@arethetypeswrong/cli/dist/index.js'), tarball], site));

  test('has the licence of each package in the CommonJS copy', () => {
    const read = (name) => readFileSync(join(installed, 'dist/cjs', name), 'utf8');
    const code = readdirSync(join(installed, 'dist/cjs'))
      .filter((name) => name.endsWith('.js'))
      .map(read)
      .join('\n');
    // esbuild heads each module with its path.
    const bundled = new Set([...code.matchAll(/^\/\/ .*node_modules\/((@[^/]+\/)?[^/]+)/gm)].map((it) => it[1]));
    assert.ok(bundled.has('import-meta-resolve'));
    const notices = read('THIRD-PARTY-NOTICES.txt').split(/^-{80}$/m);
    for (const name of bundled)
      assert.match(
        notices.find((it) => it.startsWith(`\n\n${name} `)),
        /Copyright/,
      );
  });

  for (const [version, node] of Object.entries(nodes)) {
    test(`Node ${version}: every entry loads, and import and require give one copy`, async () => {
      const script = `(async () => {
        const entries = Object.keys(require('castlist/package.json').exports).map((it) => 'castlist' + it.slice(1));
        for (const entry of entries) {
          const required = Object.values(require(entry));
          const imported = entry.endsWith('.json') ? required : Object.values(await import(entry));
          console.log(entry, imported.length > 0 && imported.every((it) => required.includes(it)));
        }
      })()`;
      const lines = (await succeed(node, ['-e', script], site)).trim().split('\n');
      const entries = ['', '/express', '/fastify', '/hono', '/package.json', '/runtime', '/schema.json', '/vite'];
      assert.deepEqual(
        lines.sort(),
        entries.map((it) => `castlist${it} true`),
      );
    });
  }
});
