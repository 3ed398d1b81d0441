import type { Name } from '../model/definitions.js';
import type { Loaded } from '../model/plan/plan.js';
import type { Report } from '../model/report.js';
import { unfit } from './failures.js';
import type { Loader } from './loader.js';
import { isRefused, locateAll, type Request } from './locate-all.js';
import { fits } from './members.js';
import { inJest } from './runners.js';

export interface Loading {
  /** The value is a function for the name of a class or factory, and may be anything for that of an import. */
  loaded: Map<Name, Loaded>;
  /** For each lazy token, imports its classes into `loaded`. */
  lazy: Map<string, (() => Promise<void>)[]>;
}

/** Imports are bounded, since each holds a file open. */
const AT_ONCE = 256;

/** Finds and vets every name, then imports all that is not lazy. */
export async function loadAll(requests: readonly Request[], loader: Loader, report: Report): Promise<Loading> {
  const loading: Loading = { loaded: new Map(), lazy: new Map() };
  for (const { token, source } of requests) {
    const { name, kind } = source;
    const value = name.given;
    if (!value) continue;
    if (fits(value, kind)) loading.loaded.set(name, { value, members: [], access: [] });
    else report.attempt(() => unfit({ name, subject: `"${token}" is given` }, value, kind), token);
  }

  const eager: { token: string | undefined; load: () => Promise<void> }[] = [];
  for (const { token, source, lazy, located } of await locateAll(requests, loader.finder, report)) {
    const load = async (): Promise<void> => {
      loading.loaded.set(source.name, (await loader.load(located, source.kind)) as Loaded);
    };
    if (lazy) loading.lazy.set(token!, [...(loading.lazy.get(token!) ?? []), load]);
    else eager.push({ token, load });
  }
  if (isRefused(report)) return loading;

  const queue = eager.values();
  const worker = async (): Promise<void> => {
    for (const { token, load } of queue) await load().catch((error) => report.absorb(error, token));
  };
  // Jest cannot link two graphs that share a module at the same time.
  await Promise.all(Array.from({ length: inJest() ? 1 : Math.min(AT_ONCE, eager.length) }, worker));
  return loading;
}
