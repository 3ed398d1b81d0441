import type { Finder } from '../loader/finding/finder.js';
import type { Loading } from '../loader/load-all.js';
import type { Declared } from '../model/declared.js';
import type { Callable } from '../model/definitions.js';
import { once } from '../model/groups.js';
import type { Report } from '../model/report.js';
import { failOn, problem, where, type Problem } from '../runtime/problem.js';
import { Sources } from '../sources/sources.js';
import type { ConfigDeclarations, NamedSource } from './config-declarations.js';
import { goesByParameters } from './consumer.js';
import { allConsumers, type BoundConfig } from './scan/bind-scanned.js';

// Node imports a module only once, but its source is read again at each reload. After an edit, a class could therefore be
// given the arguments of a newer version of itself. This file refuses that.

/** A class or function whose arguments go by the parameters that the plan has read. */
interface PlannedCall {
  token: string;
  source: NamedSource;
  declared: Declared;
  parameters: string;
}

/** The parameters that each class or function had when it was imported. */
const imported = new WeakMap<Callable, string>();

/** The parameters of a class or function as they are written, one on each line. */
function parametersOf(declared: Declared): string | undefined {
  if (!('signatures' in declared) || 'kind' in declared.signatures) return undefined;
  return declared.signatures.map(({ parameters }) => parameters.map((it) => it.spelling).join('\n')).join('\n;');
}

/** Leaves only the names and types, since an edited default does not change the arguments. */
const withoutDefaults = (parameters: string): string => parameters.replace(/ = .*| /g, '');

const differ = (one: string, other: string): boolean => withoutDefaults(one) !== withoutDefaults(other);

function changed({ token, source, declared }: PlannedCall, since: string, hint: string): Problem {
  const place = 'at' in declared && declared.at ? ` (${where(declared.at)})` : '';
  const message = `the parameters of "${token}"${place} have changed since ${since}`;
  return problem('unwired', message, source.at, { token, hint });
}

/** `now` has the parameters that its file declares at this moment. */
function problemsOf(planned: PlannedCall, value: Callable, now: string): Problem[] {
  const atImport = once(imported, value, () => now);
  if (!differ(atImport, planned.parameters)) return [];
  return differ(atImport, now)
    ? [changed(planned, 'its module was imported', 'Restart the process: a module is imported only once.')]
    : [changed(planned, 'the config was read', 'Reload the container, or restart the process.')];
}

/** A lazy binding is imported long after the plan, so its declaration is read again then. */
async function checkLazy(planned: PlannedCall, { loaded }: Loading, finder: Finder): Promise<void> {
  const { name, kind } = planned.source;
  const value = loaded.get(name)?.value;
  if (!value) return;
  const { groups } = await finder.locate(name, '');
  const now = parametersOf((await Sources.open()).reader().choose(groups, kind));
  failOn(problemsOf(planned, value, now ?? planned.parameters));
}

/** Reports each class or factory whose declared parameters differ from those that it had when it was imported. */
export function refuseStale(
  bound: BoundConfig,
  declarations: ConfigDeclarations,
  loading: Loading,
  finder: Finder,
  report: Report,
): void {
  for (const { binding, piece } of allConsumers(bound).filter(goesByParameters)) {
    const [{ token }, { source }] = [binding, piece];
    if (!('name' in source)) continue;
    const declared = declarations.of(source);
    const parameters = declared && parametersOf(declared);
    if (!declared || parameters === undefined) continue;
    const planned = { token, source, declared, parameters };
    const value = loading.loaded.get(source.name)?.value;
    if (value) report.include(problemsOf(planned, value, parameters));
    else loading.lazy.get(token)?.push(() => checkLazy(planned, loading, finder));
  }
}
