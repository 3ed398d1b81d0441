import { createContainer, type LiveContainer } from '../../container/container.js';
import { choices } from '../../runtime/nearest.js';
import { CastlistError, fail } from '../../runtime/problem.js';
import { optionsOf, type ExitStatus, type Flags } from '../flags.js';
import { printProblems } from '../output.js';

function methodsOf(service: object): string[] {
  const names = [];
  for (let it = service; it && Object.getPrototypeOf(it); it = Object.getPrototypeOf(it)) {
    names.push(
      ...Object.entries(Object.getOwnPropertyDescriptors(it)).filter(([, { value }]) => typeof value === 'function'),
    );
  }
  return names.map(([name]) => name).filter((name) => name !== 'constructor');
}

async function call(container: LiveContainer, token: string, method: string): Promise<void> {
  const service = Object(await container.getAsync(token));
  if (typeof service[method] !== 'function') {
    const hint = choices(method, methodsOf(service), 'Its methods are');
    fail('invalid-value', `"${token}" has no method ${method}`, {}, { token, hint });
  }
  await service[method]();
}

/** Resolves at the first SIGINT or SIGTERM. A second one ends the process, in case disposal hangs. */
function interruption(): Promise<void> {
  const signals = ['SIGINT', 'SIGTERM'];
  return new Promise((resolve) => {
    const stop = (): void => {
      for (const signal of signals) process.off(signal, stop);
      resolve();
    };
    for (const signal of signals) process.on(signal, stop);
  });
}

export async function run(flags: Flags & { watch?: boolean }, token: string, method = 'run'): Promise<ExitStatus> {
  const container = await createContainer(optionsOf(flags));
  let status: ExitStatus = 0;
  let stopping = false;
  const show = (error: unknown): void =>
    error instanceof CastlistError ? printProblems(error.problems, flags) : console.error(error);
  const report = (error: unknown): void => {
    // The method may still be at work while the container closes under it.
    if (stopping && (error as CastlistError)?.code === 'disposed') return;
    show(error);
    status = 1;
  };

  const watch = (): Promise<never> => {
    let calls = Promise.resolve();
    let due = false;
    let running = false;
    // Calls never overlap. However many reloads come during one, they lead to one more.
    const again = (): void => {
      if (due) return;
      due = true;
      calls = calls.then(async () => {
        [due, running] = [false, true];
        await call(container, token, method).catch((error) => stopping || show(error));
        running = false;
      });
    };
    container.watch({
      onError: show,
      onReload(changes) {
        const parts = Object.entries(changes).flatMap(([kind, tokens]) =>
          tokens.length ? `${kind} ${tokens.join(', ')}` : [],
        );
        console.error(`Reloaded: ${parts.join('; ') || 'nothing changed'}`);
        if (running)
          console.error(
            `${token}.${method} is still running with the services that it had, and is called again when it ends.`,
          );
        again();
      },
    });
    again();
    return new Promise(() => {});
  };
  const work = async (): Promise<void> => {
    // Asking for an unknown token gives its problem, before anything is started for nothing.
    if (!container.has(token)) container.get(token);
    await container.start();
    await (flags.watch ? watch() : call(container, token, method));
    if (process.getActiveResourcesInfo().includes('TCPServerWrap')) {
      console.error(
        `${token}.${method} has ended, so its server is stopped. To keep serving, await the server's close.`,
      );
    }
  };

  // A method that waits only for a signal must not let Node end the process.
  const alive = setInterval(() => {}, 2 ** 30);
  await Promise.race([interruption(), work().catch(report)]);
  stopping = true;
  await container.dispose().catch(report);
  clearInterval(alive);
  // A program often reports its failure by setting the exit code, and not by throwing.
  return process.exitCode ? 1 : status;
}
