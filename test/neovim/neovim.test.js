// Needs nvim on the path. Usage: npm run test:neovim
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';

const repository = join(import.meta.dirname, '../..');

const CONFIG = `bindings:
  db: ./db#Db
  clock: { value: 1 }
  app: { value: ['🐎', '@clcok', '🐎', '@db'] }
`.replaceAll('\n', '\r\n');

test("with the manual's set-up, Neovim gets a diagnostic, a definition, a completion and a rename", (context) => {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'castlist nvim-')));
  context.after(() => rmSync(folder, { recursive: true, force: true }));
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  const files = {
    'init.lua': /```lua\n(.*?)```/s.exec(readFileSync(join(repository, 'docs/editor.md'), 'utf8'))[1],
    'castlist.yaml': CONFIG,
    'castlist.live.properties': 'db.scope = singleton\n',
    'db.ts': '\n/* 🐎 */ export class Db {}\n',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(repository, join(folder, 'node_modules/castlist'), 'junction');

  const homes = ['CONFIG', 'DATA', 'STATE', 'CACHE'].map((it) => [`XDG_${it}_HOME`, join(folder, '.home')]);
  execFileSync('nvim', ['--headless', '-n', '-u', 'init.lua', '-S', join(import.meta.dirname, 'session.lua')], {
    cwd: folder,
    env: { ...process.env, ...Object.fromEntries(homes) },
    stdio: 'pipe',
    timeout: 180_000,
  });

  assert.deepEqual(JSON.parse(read('seen.json')), {
    diagnostic: { code: 'unknown-token', covered: "'@clcok'" },
    definition: { file: 'db.ts', line: 2, word: 'Db' },
    completed: "  app: { value: ['🐎', '@clock', '🐎', '@db'] }",
  });
  const renamed = CONFIG.replace('clcok', 'clock').replace('db:', 'db:main:').replace('@db', '@db:main');
  assert.equal(read('castlist.yaml'), renamed);
  assert.equal(read('castlist.live.properties'), 'db\\:main.scope = singleton\n');
});
