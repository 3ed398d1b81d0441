import type { ModuleRef } from '../../model/definitions.js';
import { unlessStalled } from '../../providers/stall.js';
import { Exports } from './exports.js';
import { forgiveStrayRejection } from './stray-rejection.js';

/** A module to import, and the root of the name that led to it. */
export interface Wanted {
  module: ModuleRef;
  root: string;
}

/** What gives a module's exports: the host, or something that stands in for it. */
export interface Opener {
  /** `target` is a file, or a specifier that leads to none. */
  import(target: string, root: string): Promise<{ exports: unknown; commonJs: boolean }>;
  /** Whether `importAll` can take a file. Without these two, modules are opened one by one. */
  importsStatically?(file: string | undefined): Promise<boolean>;
  importAll?(files: string[], root: string): Promise<unknown[]>;
}

/** Each import that is under way holds a file open. */
const AT_ONCE = 256;

const targetOf = ({ file, specifier }: ModuleRef): string => file ?? specifier!;

async function guarded<T>(work: Promise<T>): Promise<T> {
  try {
    return await unlessStalled(work);
  } catch (error) {
    forgiveStrayRejection(error);
    throw error;
  }
}

/** Imports modules, each once, however many names lead to it. */
export class Modules {
  readonly #opener: Opener;
  readonly #imports = new Map<string, Promise<Exports>>();
  readonly #failed = new Set<string>();

  constructor(opener: Opener) {
    this.#opener = opener;
  }

  import({ module, root }: Wanted): Promise<Exports> {
    const target = targetOf(module);
    let imported = this.#imports.get(target);
    if (!imported) {
      imported = guarded(this.#opener.import(target, root)).then(
        ({ exports, commonJs }) => new Exports(exports, commonJs),
      );
      imported.catch(() => this.#failed.add(target));
      this.#imports.set(target, imported);
    }
    return imported;
  }

  /** Runs modules in the order given. A failure does not stop the rest, and is kept for whoever imports that module. */
  async run(all: readonly Wanted[]): Promise<void> {
    const together: Wanted[] = [];
    for (const wanted of new Map(all.map((it) => [targetOf(it.module), it])).values()) {
      const joins = await this.#opener.importsStatically?.(wanted.module.file);
      if (!joins || together.length === AT_ONCE) await this.#runTogether(together.splice(0));
      together.push(wanted);
      if (!joins) await this.#runTogether(together.splice(0));
    }
    await this.#runTogether(together);
  }

  /** Lets what has failed be tried again. */
  forgetFailures(): void {
    for (const target of this.#failed) this.#imports.delete(target);
    this.#failed.clear();
  }

  async #runTogether(all: Wanted[]): Promise<void> {
    if (all.length > 1) {
      const files = all.map(({ module }) => module.file!);
      // The failure of the whole does not say whose it is, so then each is imported alone. None runs twice.
      const namespaces = await guarded(this.#opener.importAll!(files, all[0]!.root)).catch(() => []);
      namespaces.forEach((it, index) => this.#imports.set(files[index]!, Promise.resolve(new Exports(it, false))));
      if (namespaces.length) return;
    }
    for (const wanted of all) await this.import(wanted).catch(() => {});
  }
}
