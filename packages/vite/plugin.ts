import { dirname, join, resolve } from 'node:path';
import type { Recompiler } from '../cli/watch/recompiler.js';
import { withoutExtension } from '../project/file-kinds.js';
import { isSamePath } from '../project/paths.js';
import type { HookContext, ViteConfig, ViteServer } from './api.js';
import { ViteBuild } from './build.js';
import { throwOn } from './errors.js';
import { flagsOf, type CastlistOptions } from './plugin-options.js';
import { serve, viteIdsOf } from './serve.js';

/** Compiles the wiring to `out`, running none of the application, and keeps it fresh: `plugins: [castlist({ out })]`. */
export function castlist(options: CastlistOptions): { name: string } {
  const flags = flagsOf(options);
  let config: ViteConfig;
  let build: ViteBuild | undefined;
  let served: Recompiler | undefined;

  const plugin = {
    name: 'castlist',
    enforce: 'pre',

    configResolved(resolved: ViteConfig): void {
      config = resolved;
    },

    async configureServer(server: ViteServer): Promise<void> {
      served = await serve(server, flags);
    },

    async buildStart(this: HookContext): Promise<void> {
      if (config.command !== 'build') return;
      // One plug-in may serve several builds in turn, each with a root of its own.
      if (!this.meta.watchMode) await new ViteBuild(config, flags).start(this);
      else await (build ??= new ViteBuild(config, flags)).start(this);
    },

    async closeWatcher(): Promise<void> {
      await build?.close();
      build = undefined;
    },

    /** If the first compile failed there is no file, and Vite would blame the import. */
    resolveId(source: string, importer: string | undefined): string | undefined {
      if (!served?.problems.length) return undefined;
      const path = source.split('?')[0]!;
      const readings = [resolve(dirname(importer ?? ''), path), join(config.root, path)];
      const ids = viteIdsOf(served.out);
      const isOut = readings.some((it) => ids.some((id) => isSamePath(withoutExtension(it), withoutExtension(id))));
      return isOut ? ids[0] : undefined;
    },

    /** Neither a page nor a test may run on the last good wiring as if it were the config's. */
    load(id: string): undefined {
      if (served?.problems.length && viteIdsOf(served.out).includes(id.split('?')[0]!))
        throwOn(served.problems, config.root);
    },
  };
  return plugin;
}
