import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type { Loading } from '../loader/load-all.js';
import type { Request } from '../loader/locate-all.js';
import { decorationsOf, readDecorators, type Decorations } from '../model/decorators/metadata.js';
import type { Facts } from '../model/decorators/reader.js';
import type { Name } from '../model/definitions.js';
import type { Loaded } from '../model/plan/plan.js';
import type { Report } from '../model/report.js';
import { CastlistError, fail, reason } from '../runtime/problem.js';

/** Reads the decorators of loaded classes, and finds out what their metadata leaves open. */
class DecorationReader {
  readonly #versions = new Map<string, string | undefined>();

  async read({ value: type, module }: Loaded, name: Name): Promise<Decorations | undefined> {
    let isInDoubt = false;
    const facts: Facts = {
      takes: () => void (isInDoubt = true),
      installed: () => module?.file && this.#versionAt(module.file),
    };
    let decorated = guarded(name, () => readDecorators(type, facts));
    if (!decorated) return undefined;
    // The parser is loaded only for a class that may inherit arguments.
    if (isInDoubt && decorationsOf(decorated).args.length) {
      facts.takes = await (await import('./constructors.js')).constructorReader();
      decorated = readDecorators(type, facts);
    }
    return decorated && decorationsOf(decorated);
  }

  #versionAt(file: string): string | undefined {
    const folder = dirname(file);
    if (!this.#versions.has(folder)) this.#versions.set(folder, installedVersion(file));
    return this.#versions.get(folder);
  }
}

function installedVersion(file: string): string | undefined {
  try {
    return createRequire(file)('inversify/package.json').version;
  } catch {
    // There is none, or it is one of the later versions, which do not export that file.
    return undefined;
  }
}

/** Reading runs the function of each `LazyServiceIdentifier`. */
function guarded<T>(name: Name, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    if (cause instanceof CastlistError) throw cause;
    return fail('invalid-value', `the decorators of ${name.text} cannot be read: ${reason(cause)}`, name.at, { cause });
  }
}

/** Gives each loaded class its decorations, and sees that a lazy one gets them as it is loaded. */
export async function addDecorations(requests: readonly Request[], loading: Loading, report: Report): Promise<void> {
  const reader = new DecorationReader();
  for (const { token, source } of requests) {
    if (source.kind !== 'class') continue;
    const read = async (): Promise<void> => {
      const loaded = loading.loaded.get(source.name);
      if (loaded) loaded.decorations = await reader.read(loaded, source.name);
    };
    if (loading.loaded.has(source.name)) await read().catch((error) => report.absorb(error, token));
    else loading.lazy.get(token!)?.push(read);
  }
}
