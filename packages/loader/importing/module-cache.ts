import type { ModuleRef } from '../../model/definitions.js';
import { once } from '../../model/groups.js';
import { unlessStalled } from '../../providers/stall.js';
import { Exports } from './exports.js';
import { ignoreStrayRejection } from './stray-rejection.js';

/** A module to import, and the root of the name that led to it. */
export interface ModuleRequest {
  module: ModuleRef;
  root: string;
}

/** Gives a module's exports: the host does, or with `--no-import` a reader of sources. */
export interface ModuleOpener {
  /** `target` is a file, or a specifier that leads to none. */
  import(target: string, root: string): Promise<{ exports: unknown; commonJs: boolean }>;
  /** Whether `importAll` can take a file. Without these two, modules are opened one by one. */
  importsStatically?(file: string | undefined): Promise<boolean>;
  importAll?(files: string[], root: string): Promise<unknown[]>;
}

/** The most modules that are imported together, since each holds a file open meanwhile. */
const AT_ONCE = 256;

const targetOf = ({ file, specifier }: ModuleRef): string => file ?? specifier!;

async function guarded<T>(work: Promise<T>): Promise<T> {
  try {
    return await unlessStalled(work);
  } catch (error) {
    ignoreStrayRejection(error);
    throw error;
  }
}

/** Imports modules, each once, however many names lead to it. */
export class ModuleCache {
  readonly #opener: ModuleOpener;
  readonly #imports = new Map<string, Promise<Exports>>();
  readonly #failed = new Set<string>();

  constructor(opener: ModuleOpener) {
    this.#opener = opener;
  }

  import({ module, root }: ModuleRequest): Promise<Exports> {
    const target = targetOf(module);
    return once(this.#imports, target, () => {
      const imported = guarded(this.#opener.import(target, root)).then((it) => new Exports(it.exports, it.commonJs));
      imported.catch(() => this.#failed.add(target));
      return imported;
    });
  }

  /** Runs modules in order. A failure does not stop the rest: `import` throws it later, for that module. */
  async run(all: readonly ModuleRequest[]): Promise<void> {
    const together: ModuleRequest[] = [];
    for (const request of new Map(all.map((it) => [targetOf(it.module), it])).values()) {
      const joins = await this.#opener.importsStatically?.(request.module.file);
      if (!joins || together.length === AT_ONCE) await this.#runTogether(together.splice(0));
      together.push(request);
      if (!joins) await this.#runTogether(together.splice(0));
    }
    await this.#runTogether(together);
  }

  /** Lets what has failed be tried again. */
  forgetFailures(): void {
    for (const target of this.#failed) this.#imports.delete(target);
    this.#failed.clear();
  }

  async #runTogether(all: ModuleRequest[]): Promise<void> {
    if (all.length > 1) {
      const files = all.map(({ module }) => module.file!);
      // If the group fails, the error does not name the module, so each is then imported alone. None runs twice.
      const namespaces = await guarded(this.#opener.importAll!(files, all[0]!.root)).catch(() => []);
      namespaces.forEach((it, index) => this.#imports.set(files[index]!, Promise.resolve(new Exports(it, false))));
      if (namespaces.length) return;
    }
    for (const request of all) await this.import(request).catch(() => {});
  }
}
