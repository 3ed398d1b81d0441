import { utimesSync } from 'node:fs';
import type { GenerateFlags } from '../cli/generated-file.js';
import { Recompiler, type CompileUpdate } from '../cli/watch/recompiler.js';
import { real, stat } from '../project/disk.js';
import { slashes } from '../project/paths.js';
import { describe, reason } from '../runtime/problem.js';
import type { ViteServer } from './api.js';
import { viteError } from './errors.js';

const isVitest = ({ config }: ViteServer): boolean => config.plugins.some(({ name }) => name.startsWith('vitest'));

/** Vite knows a module by its real path, or by the path as given if it preserves links. On Windows the case may differ too. */
export const viteIdsOf = (file: string): string[] => [real(file), file].map(slashes);

/** Vite itself notices a file that is written. This tells it of problems, which come and go with no write. */
function show(
  server: ViteServer,
  out: string,
  { problems, newProblems, hasFixes, warnings, said }: CompileUpdate,
): void {
  const { root, logger } = server.config;
  for (const it of warnings) logger.warn(`castlist: ${it}`, { timestamp: true });
  for (const it of newProblems) logger.error(`castlist: ${describe(it)}`, { timestamp: true });
  if (said && hasFixes) logger.info(`castlist: ${said}`, { timestamp: true });
  if (!newProblems.length && !hasFixes) return;

  const environments = Object.entries(server.environments ?? {});
  for (const { moduleGraph } of [server, ...environments.map(([, it]) => it)])
    for (const id of viteIdsOf(out)) moduleGraph.onFileChange(id);
  if (!isVitest(server)) {
    server.ws.send(problems.length ? { type: 'error', err: viteError(problems, root) } : { type: 'full-reload' });
    for (const [name, { hot }] of environments) if (name !== 'client') hot.send({ type: 'full-reload' });
  } else if (stat(out)) {
    // Vitest has no overlay. This has it run the tests that import the wiring again.
    utimesSync(out, new Date(), new Date());
  }
}

/** Compiles for a dev server, and again after each edit until that closes. */
export async function serve(server: ViteServer, flags: GenerateFlags): Promise<Recompiler> {
  const { root, logger, server: options } = server.config;
  const recompiler: Recompiler = new Recompiler({ flags, folder: root, execArgv: [] }, (update) =>
    show(server, recompiler.out, update),
  );
  // In a restart the new server is made before the old one closes, and no hook tells which of them is closing.
  // Each closes its own channel to the browser, though, even one that it never opened.
  const { ws } = server;
  const close = ws.close.bind(ws);
  ws.close = () => Promise.all([recompiler.close(), close()]);
  await recompiler.refresh();
  // One of Vitest's projects has no watcher of its own, and is watched all the same.
  if (options.watch !== null || isVitest(server))
    recompiler.watch((error) => logger.error(`castlist: ${reason(error)}`));
  return recompiler;
}
