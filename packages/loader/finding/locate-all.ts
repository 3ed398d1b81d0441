import type { Name } from '../../model/definitions.js';
import type { Report } from '../../model/report.js';
import type { ExportKind } from '../importing/members.js';
import type { Finder, Located } from './finder.js';

/** A class, factory or export that the wiring needs. */
export interface Request {
  /** The binding that needs it. A preload has none, and so cannot be lazy. */
  token?: string | undefined;
  source: { kind: ExportKind; name: Name };
  lazy: boolean;
  /** Begins each message about it. Default: `"token" names`. */
  subject?: string;
}

export interface LocatedRequest extends Request {
  located: Located;
}

/** Locates each request without importing it, and reports failures. A class that code supplied is skipped. */
export async function locateAll(
  requests: readonly Request[],
  finder: Finder,
  report: Report,
): Promise<LocatedRequest[]> {
  const found: LocatedRequest[] = [];
  for (const request of requests) {
    const { token, source, subject = token === undefined ? 'the config names' : `"${token}" names` } = request;
    if (source.name.given) continue;
    const located = await finder.locate(source.name, subject).catch((error) => report.absorb(error, token));
    if (located?.doubt) report.note({ message: located.doubt, at: source.name.at, token, warns: true });
    if (located) found.push({ ...request, located });
  }
  return found;
}

/** The same for the modules under `preload`. */
export async function locatePreloads(names: readonly Name[], finder: Finder, report: Report): Promise<Located[]> {
  const subject = 'preload names';
  const requests = names.map((name): Request => ({ source: { kind: 'import', name }, lazy: false, subject }));
  return (await locateAll(requests, finder, report)).map(({ located }) => located);
}

/** Whether `allow` has refused a name. If so, none of the config's modules is run. */
export const isRefused = (report: Report): boolean => report.problems.some(({ code }) => code === 'not-allowed');
