// For the suites that run under `node --test`: running programs, and writing the files that they work on.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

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
