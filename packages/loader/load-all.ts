import type { Name, Loaded } from '../model/definitions.js';
import { append } from '../model/groups.js';
import type { Report } from '../model/report.js';
import { wrongKind } from './name-problems.js';
import { isRefused, locateAll, type LocatedRequest, type Request } from './finding/locate-all.js';
import { fits } from './importing/members.js';
import type { Loader } from './loader.js';

export interface Loading {
  /** The value is a function for the name of a class or factory, and may be anything for that of an import. */
  loaded: Map<Name, Loaded>;
  /** For each lazy token, imports its classes into `loaded`. */
  lazy: Map<string, (() => Promise<void>)[]>;
}

/** Locates every name and checks it against `allow`, then imports all that is not lazy, in order. */
export async function loadAll(requests: readonly Request[], loader: Loader, report: Report): Promise<Loading> {
  const loading: Loading = { loaded: new Map(), lazy: new Map() };
  for (const { token, source } of requests) {
    const { name, kind } = source;
    const value = name.given;
    if (!value) continue;
    if (fits(value, kind)) loading.loaded.set(name, { value, members: [], access: [] });
    else report.attempt(() => wrongKind({ name, subject: `"${token}" is given` }, value, kind), token);
  }

  const all = await locateAll(requests, loader.finder, report);
  const load = async ({ source, located }: LocatedRequest): Promise<void> => {
    loading.loaded.set(source.name, (await loader.load(located, source.kind)) as Loaded);
  };
  for (const request of all.filter(({ lazy }) => lazy)) {
    const loadLater = (): Promise<void> => {
      loader.modules.forgetFailures();
      return load(request);
    };
    append(loading.lazy, request.token!, loadLater);
  }
  if (isRefused(report)) return loading;

  const eager = all.filter(({ lazy }) => !lazy);
  await loader.run(eager.map(({ located }) => located));
  for (const request of eager) await load(request).catch((error) => report.absorb(error, request.token));
  return loading;
}
