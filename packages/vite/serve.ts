import type { GenerateFlags } from '../cli/deliver.js';
import { Recompiler, type News } from '../cli/watch/recompiler.js';
import { slashes } from '../providers/paths.js';
import { describe, reason } from '../runtime/problem.js';
import type { ViteServer } from './api.js';
import { viteError } from './errors.js';

/** Vite itself notices a file that is written. This tells it of problems, which come and go with no write. */
function show(server: ViteServer, out: string, { problems, arisen, mended, warnings, said }: News): void {
  const { root, logger, plugins } = server.config;
  for (const it of warnings) logger.warn(`castlist: ${it}`, { timestamp: true });
  for (const it of arisen) logger.error(`castlist: ${describe(it)}`, { timestamp: true });
  if (said && mended) logger.info(`castlist: ${said}`, { timestamp: true });
  if (!arisen.length && !mended) return;

  server.moduleGraph.onFileChange(slashes(out));
  // Vitest has no overlay, so the tests that import the wiring are run again.
  if (plugins.some(({ name }) => name.startsWith('vitest'))) server.watcher.emit('change', out);
  else server.ws.send(problems.length ? { type: 'error', err: viteError(problems, root) } : { type: 'full-reload' });
}

/** Compiles for a dev server, and again after each edit until that closes. */
export async function serve(server: ViteServer, flags: GenerateFlags): Promise<Recompiler> {
  const { root, logger, server: options } = server.config;
  const recompiler: Recompiler = new Recompiler({ flags, folder: root, execArgv: [] }, (news) =>
    show(server, recompiler.out, news),
  );
  // In a restart the new server is made before the old one closes, and no hook tells which of them is closing.
  const { close } = server;
  server.close = async () => {
    await recompiler.close();
    return close.call(server);
  };
  await recompiler.refresh();
  if (options.watch !== null) recompiler.watch((error) => logger.error(`castlist: ${reason(error)}`));
  return recompiler;
}
