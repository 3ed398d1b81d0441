import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { GenerateFlags } from '../cli/generated-file.js';
import { Recompiler, type CompileUpdate } from '../cli/watch/recompiler.js';
import { reason } from '../runtime/problem.js';
import type { HookContext, ViteConfig } from './api.js';
import { throwOn } from './errors.js';

/** Compiles for `vite build`, which starts once for each of its environments and, with `--watch`, after each edit. */
export class ViteBuild {
  readonly #config: ViteConfig;
  readonly #recompiler: Recompiler;
  /** A temporary file that is written to start a rebuild when problems come or go, since the wiring is not written then. */
  #trigger: { folder: string; file: string } | undefined;
  #starting = 0;

  constructor(config: ViteConfig, flags: GenerateFlags) {
    this.#config = config;
    this.#recompiler = new Recompiler({ flags, folder: config.root, execArgv: [] }, (update) => this.#onUpdate(update));
  }

  async start(context: HookContext): Promise<void> {
    if (context.meta.watchMode) context.addWatchFile(this.#watch());
    this.#starting++;
    await this.#recompiler.refresh().finally(() => this.#starting--);
    throwOn(this.#recompiler.problems, this.#config.root);
  }

  async close(): Promise<void> {
    await this.#recompiler.close();
    if (this.#trigger) rmSync(this.#trigger.folder, { recursive: true, force: true });
  }

  #watch(): string {
    if (!this.#trigger) {
      const folder = realpathSync(mkdtempSync(join(tmpdir(), 'castlist-vite-')));
      this.#trigger = { folder, file: join(folder, 'problems') };
      writeFileSync(this.#trigger.file, '');
      this.#recompiler.watch((error) => this.#config.logger.error(`castlist: ${reason(error)}`));
    }
    return this.#trigger.file;
  }

  #onUpdate({ newProblems, hasFixes, warnings }: CompileUpdate): void {
    for (const it of warnings) this.#config.logger.warn(`castlist: ${it}`);
    if (this.#trigger && !this.#starting && (newProblems.length || hasFixes))
      writeFileSync(this.#trigger.file, `${Date.now()}`);
  }
}
