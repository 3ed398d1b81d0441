import { Live } from '../../container/live.js';
import { ContainerLifecycle } from '../../runtime/lifecycle/container-lifecycle.js';
import { choices } from '../../runtime/nearest.js';
import { CastlistError, fail } from '../../runtime/problem.js';
import { optionsOf, type ExitStatus, type Flags } from '../flags.js';
import { painter, printProblems } from '../terminal.js';
import { StartRecorder, type StartProfile } from '../timings/start-profile.js';
import { timingsText } from '../timings/timings-text.js';
import { traceOf } from '../timings/trace-events.js';
import { writeOut } from '../write-file.js';

type RunFlags = Flags & { watch?: boolean; timeout?: number; timings?: boolean; trace?: string };

const DISPOSAL_LIMIT = 30_000;
/** After a signal, a service that is still being built has this many ms to finish, so that it can be disposed. */
const SIGNAL_GRACE = 1000;

function methodsOf(service: object): string[] {
  const names = [];
  for (let it = service; it && Object.getPrototypeOf(it); it = Object.getPrototypeOf(it)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(it))) {
      if (typeof value === 'function' && name !== 'constructor') names.push(name);
    }
  }
  return names;
}

async function call(container: Live, token: string, method: string): Promise<void> {
  const service = Object(await container.getAsync(token));
  if (typeof service[method] !== 'function') {
    const hint = choices(method, methodsOf(service), 'Its methods are');
    fail('invalid-value', `"${token}" has no method ${method}`, {}, { token, hint });
  }
  // A method that waits only for a signal must not let Node end the process.
  const alive = setInterval(() => {}, 2 ** 30);
  try {
    await service[method]();
  } finally {
    clearInterval(alive);
  }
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

/** Calls `work` now and after each reload. Calls never overlap: however many reloads come during one, they lead to one more. */
function repeatOnReload(
  container: Live,
  name: string,
  work: () => Promise<void>,
  onError: (error: unknown) => void,
): void {
  let calls = Promise.resolve();
  let isDue = false;
  let isRunning = false;
  const again = (): void => {
    if (isDue) return;
    isDue = true;
    calls = calls.then(async () => {
      isDue = false;
      isRunning = true;
      await work();
      isRunning = false;
    });
  };
  container.watch({
    onError,
    onReload(changes) {
      const parts = Object.entries(changes).flatMap(([kind, tokens]) =>
        tokens.length ? `${kind} ${tokens.join(', ')}` : [],
      );
      console.error(`Reloaded: ${parts.join('; ') || 'nothing changed'}`);
      if (isRunning)
        console.error(`${name} is still running with the services that it had, and is called again when it ends.`);
      again();
    },
  });
  again();
}

/** Stops waiting for what is still being built, after a short grace. */
function abandonConstructions(lifecycle: ContainerLifecycle): NodeJS.Timeout {
  return setInterval(() => {
    for (const wait of lifecycle.waits) {
      if (wait.isBuilding) lifecycle.giveUp(wait, 'had not finished when a signal ended the start');
    }
  }, SIGNAL_GRACE);
}

function reportStart(profile: StartProfile, { timings, trace }: RunFlags): void {
  if (timings) console.error(`${timingsText(profile, painter(process.stderr))}\n`);
  if (trace !== undefined) writeOut(trace, `${JSON.stringify(traceOf(profile))}\n`);
}

export async function run(flags: RunFlags, token: string, method = 'run'): Promise<ExitStatus> {
  const lifecycle = new ContainerLifecycle();
  const recorder = flags.timings || flags.trace !== undefined ? new StartRecorder() : undefined;
  lifecycle.timings.observer = recorder?.onStep;
  const container = await Live.open(optionsOf(flags), lifecycle, recorder?.onImport);
  recorder?.markOpened();
  const name = `${token}.${method}`;
  let status: ExitStatus = 0;
  let isStopping = false;
  const show = (error: unknown): void =>
    error instanceof CastlistError ? printProblems(error.problems, flags) : console.error(error);
  // An interrupted start and the disposal after it report the same stuck step, which is printed only once.
  const shown = new Set<string>();
  const report = (error: unknown): void => {
    // The method may still be at work while the container closes under it.
    if (isStopping && (error as CastlistError)?.code === 'disposed') return;
    status = 1;
    if (!(error instanceof CastlistError)) return show(error);
    const fresh = error.problems.filter(({ message }) => !shown.has(message));
    for (const { message } of fresh) shown.add(message);
    if (fresh.length) printProblems(fresh, flags);
  };

  // This throws the problem for an unknown token, before any service is started.
  if (!container.has(token)) container.get(token);
  const signal = interruption();
  const starting = container
    .start({ timeout: flags.timeout })
    .catch(report)
    .then(() => {
      lifecycle.timings.observer = undefined;
      if (recorder) reportStart(recorder.finish(), flags);
    })
    .catch(report);
  const isStarted = await Promise.race([signal.then(() => false), starting.then(() => true)]);

  const work = async (): Promise<void> => {
    if (flags.watch) {
      const attempt = (): Promise<void> =>
        call(container, token, method).catch((error) => (isStopping ? undefined : show(error)));
      repeatOnReload(container, name, attempt, show);
      return signal;
    }
    await call(container, token, method);
    if (process.getActiveResourcesInfo().includes('TCPServerWrap')) {
      console.error(`${name} has ended, so its server is stopped. To keep serving, await the server's close.`);
    }
  };
  if (isStarted && status === 0) await Promise.race([signal, work().catch(report)]);

  isStopping = true;
  const timer = isStarted ? undefined : abandonConstructions(lifecycle);
  await Promise.all([starting, container.dispose({ timeout: flags.timeout ?? DISPOSAL_LIMIT }).catch(report)]);
  clearInterval(timer);
  // A program often reports its failure by setting the exit code, and not by throwing.
  return process.exitCode ? 1 : status;
}
