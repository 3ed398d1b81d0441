import type { Maker, Name } from '../model/definitions.js';
import type { Loaded, Plan } from '../model/plan/plan.js';
import type { Report } from '../model/report.js';
import { unfit } from './failures.js';
import type { Loader, Located } from './loader.js';
import { fits } from './members.js';
import { inJest } from './runners.js';

/** A class or factory that a token needs. */
export interface Request {
  token: string;
  source: Extract<Maker, { name: Name }>;
  lazy: boolean;
}

export interface Loading {
  loaded: Map<Name, Loaded>;
  preload: Plan['preload'];
  /** For each lazy token, imports its classes into `loaded`. */
  lazy: Map<string, (() => Promise<void>)[]>;
}

/** Imports are bounded, since each holds a file open. */
const AT_ONCE = 256;

/** Finds and vets every name, then imports the preloads in order and all that is not lazy. */
export async function loadAll(requests: Request[], preloads: Name[], loader: Loader, report: Report): Promise<Loading> {
  const loading: Loading = { loaded: new Map(), preload: [], lazy: new Map() };
  const locate = (name: Name, token?: string): Promise<Located | undefined> =>
    loader
      .locate(name, token === undefined ? 'preload names' : `"${token}" names`)
      .catch((error) => report.absorb(error, token));

  const modules: (Located | undefined)[] = [];
  for (const name of preloads) modules.push(await locate(name));
  const eager: { token: string; load: () => Promise<void> }[] = [];
  for (const { token, source, lazy } of requests) {
    const { name, kind } = source;
    if (name.given) {
      const value = name.given;
      if (fits(value, kind)) loading.loaded.set(name, { value, members: [], access: [] });
      else report.attempt(() => unfit({ name, subject: `"${token}" is given` }, value, kind), token);
      continue;
    }
    const located = await locate(name, token);
    if (!located) continue;
    const load = async (): Promise<void> => void loading.loaded.set(name, await loader.load(located, kind));
    if (lazy) loading.lazy.set(token, [...(loading.lazy.get(token) ?? []), load]);
    else eager.push({ token, load });
  }
  // A config that reaches for what it may not have gets to run nothing.
  if (report.problems.some(({ code }) => code === 'not-allowed')) return loading;

  for (const it of modules.filter((it) => it !== undefined)) {
    const module = await loader.preload(it).catch((error) => report.absorb(error));
    if (module) loading.preload.push({ name: it.name, module });
  }
  const queue = eager.values();
  const worker = async (): Promise<void> => {
    for (const { token, load } of queue) await load().catch((error) => report.absorb(error, token));
  };
  // Jest cannot link two graphs that share a module at the same time.
  await Promise.all(Array.from({ length: inJest() ? 1 : Math.min(AT_ONCE, eager.length) }, worker));
  return loading;
}
