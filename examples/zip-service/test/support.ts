import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { TestContext } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';

export const config = new URL('../castlist.yaml', import.meta.url);

interface Service {
  child: ChildProcess;
  output: string;
  url: string;
  ended: Promise<unknown[]>;
}

export async function until(condition: () => unknown): Promise<void> {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 6000) throw new Error(`Never came true: ${condition}`);
    await sleep(10);
  }
}

/** Starts the service as a process that ends with the test, and waits until it listens. */
export async function startService(test: TestContext, env: NodeJS.ProcessEnv): Promise<Service> {
  const child = spawn(process.execPath, ['--import', 'tsx', 'src/main.ts'], {
    cwd: new URL('..', import.meta.url),
    env: { PATH: process.env.PATH, PORT: '0', ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  test.after(() => child.kill('SIGKILL'));
  const service = { child, output: '', url: '', ended: once(child, 'close') };
  child.stdout.setEncoding('utf8').on('data', (text) => (service.output += text));
  await until(() => service.output.includes('/zip/') || child.exitCode !== null);
  service.url = /http:\S+\/zip\//.exec(service.output)[0];
  return service;
}

/** The options of a test that sends a signal. On Windows that would end the service at once. */
export const needsSignals = { skip: process.platform === 'win32' };
